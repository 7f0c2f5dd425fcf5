import { isBefore } from "../version.ts";
import type { Project } from "./project.ts";

/** What a spec uses where it can, by the first release that has it. */
const SINCE = {
  /** `[K in keyof T as …]`, which the helper's types need. */
  keyRemapping: ["typescript", "4.1"],
  /** `import { type A, b }`. */
  typeModifiers: ["typescript", "4.5"],
  /** Standalone pipes, and `NgIf` and its kin among `imports`. */
  standalone: ["@angular/core", "14.1"],
  standaloneByDefault: ["@angular/core", "19.0"],
  /** `inject()` in a constructor or a field. */
  inject: ["@angular/core", "14.0"],
  runInInjectionContext: ["@angular/core", "15.1"],
  /** `toBeInstanceOf`, `resolveTo`, and a matcher in the place of any part of an expected value. */
  jasmineMatchers: ["@types/jasmine", "3.5"],
} as const;

export type Feature = keyof typeof SINCE;

/** The features that a project's packages are too old for. One of unknown version has them all. */
export function missingFeatures(project: Pick<Project, "packageVersion">): Feature[] {
  return (Object.keys(SINCE) as Feature[]).filter((feature) => {
    const [name, first] = SINCE[feature];
    const version = project.packageVersion(name);
    return version !== undefined && isBefore(version, first);
  });
}
