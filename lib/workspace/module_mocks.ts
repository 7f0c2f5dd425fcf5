import type { Project } from "./project.ts";

/**
 * Whether a spec can count on a mock of a package. Jasmine has none, Jest has none for ES modules,
 * and Angular's Vitest builder shares loaded modules between specs.
 */
export function mocksModules({ runner, packageVersion }: Project): boolean {
  if (runner.name === "jest") return runner.globals && !runner.esModules;
  return runner.name === "vitest" && !(runner.dom && packageVersion("@angular/core"));
}
