import ts from "typescript";
import type { Project } from "../../workspace/project.ts";

/** Runners' own types say nothing about a subject, and are slow to load. */
const RUNNER_TYPES = /^(@types\/)?(jest|jasmine|jasminewd2|mocha|chai|vitest|cypress)(\/|$)/;

/** The options that decide which files a source brings in. */
export function loadingOptions({ compilerOptions: given }: Project): ts.CompilerOptions {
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
    preserveSymlinks: given.preserveSymlinks,
    resolveJsonModule: given.resolveJsonModule,
    noEmit: true,
    skipLibCheck: true,
  };
}

/** The other options that decide what a name means. */
export function checkingOptions(project: Project): ts.CompilerOptions & { types: string[] } {
  const given = project.compilerOptions;
  // TypeScript 6 turned `strict` on and automatic `types` off by default.
  const older = Number.parseInt(project.packageVersion("typescript") ?? "6") < 6;
  const strict = given.strict ?? !older;
  const types = [...given.types ?? (older ? ["node"] : []), ...project.globalTypes ?? []];
  return {
    types: [...new Set(types)].filter((name) => !RUNNER_TYPES.test(name)).sort(),
    experimentalDecorators: given.experimentalDecorators,
    exactOptionalPropertyTypes: given.exactOptionalPropertyTypes,
    strict,
    strictNullChecks: given.strictNullChecks ?? strict,
    noImplicitAny: given.noImplicitAny ?? strict,
    // Without it, the order of a union's members depends on which files were read first.
    stableTypeOrdering: true,
  };
}
