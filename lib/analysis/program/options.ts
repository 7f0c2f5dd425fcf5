import ts from "typescript";
import type { Project } from "../../workspace/project.ts";

/** Runners' own types say nothing about a subject, and are slow to load. */
const RUNNER_TYPES = /^(@types\/)?(jest|jasmine|jasminewd2|mocha|chai|vitest|cypress)(\/|$)/;

/** The options that decide what a name means. Projects that agree on them share a program. */
export function analysisOptions(project: Project): ts.CompilerOptions {
  const given = project.compilerOptions;
  // TypeScript 6 turned `strict` on and automatic `types` off by default.
  const older = Number.parseInt(project.packageVersion("typescript") ?? "6") < 6;
  const strict = given.strict ?? !older;
  return {
    target: given.target,
    module: given.module,
    moduleResolution: given.moduleResolution,
    customConditions: given.customConditions,
    lib: given.lib,
    jsx: given.jsx ?? ts.JsxEmit.Preserve,
    baseUrl: given.baseUrl,
    paths: given.paths,
    pathsBasePath: given.pathsBasePath,
    rootDirs: given.rootDirs,
    typeRoots: given.typeRoots,
    types: (given.types ?? (older ? ["node"] : [])).filter((name) => !RUNNER_TYPES.test(name)),
    preserveSymlinks: given.preserveSymlinks,
    resolveJsonModule: given.resolveJsonModule,
    experimentalDecorators: given.experimentalDecorators,
    exactOptionalPropertyTypes: given.exactOptionalPropertyTypes,
    strict,
    strictNullChecks: given.strictNullChecks ?? strict,
    noImplicitAny: given.noImplicitAny ?? strict,
    // Without it, the order of a union's members depends on which files were read first.
    stableTypeOrdering: true,
    noEmit: true,
    skipLibCheck: true,
  };
}
