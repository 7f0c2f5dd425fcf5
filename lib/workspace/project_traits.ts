import { type Feature, missingFeatures } from "./features.ts";
import type { Project } from "./project.ts";

/** What a plan depends on in a project, as plain data. */
export interface ProjectTraits extends Pick<Project, "sourceRoot" | "setsUpAngular"> {
  readonly lacks: readonly Feature[];
  /** Major versions. A package that the project does not have has none. */
  readonly angular?: number;
  readonly rxjs?: number;
  readonly hasZone: boolean;
  /** The test tsconfig's `types`, where it limits them. */
  readonly types?: readonly string[];
}

export function traitsOf(project: Project): ProjectTraits {
  const major = (name: string): number | undefined => {
    const version = Number.parseInt(project.packageVersion(name) ?? "");
    return Number.isNaN(version) ? undefined : version;
  };
  return {
    sourceRoot: project.sourceRoot,
    setsUpAngular: project.setsUpAngular,
    lacks: missingFeatures(project),
    angular: major("@angular/core"),
    rxjs: major("rxjs"),
    hasZone: project.packageVersion("zone.js") !== undefined,
    types: project.compilerOptions.types,
  };
}
