import ts from "typescript";
import { dirname, normalize, resolve } from "../tree/path.ts";
import type { Project } from "./project.ts";
import type { ProjectFiles } from "./project_files.ts";

/** The TypeScript file that an import in `from` leads to, under a project's options. */
export function resolveModule(
  files: ProjectFiles,
  project: Project,
  specifier: string,
  from: string,
): string | undefined {
  const { resolvedModule } = ts.resolveModuleName(specifier, from, project.compilerOptions, {
    fileExists: (path) => files.tree.exists(path),
    readFile: (path) => files.tree.readText(path),
  });
  return resolvedModule && normalize(resolvedModule.resolvedFileName);
}

/** Where the tsconfig's `paths` send a specifier, whether or not a file is there. */
export function aliasTarget(project: Project, specifier: string): string | undefined {
  const { paths = {}, pathsBasePath } = project.compilerOptions;
  const base = [project.compilerOptions["baseUrl" as string], pathsBasePath]
    .find((folder) => typeof folder === "string") ?? dirname(project.tsconfig ?? project.root);
  if (Object.hasOwn(paths, specifier)) return resolve(base, paths[specifier][0]);
  const [match] = Object.keys(paths)
    .map((pattern) => ({ pattern, ends: pattern.split("*") }))
    .filter(({ ends }) =>
      ends.length === 2 && specifier.startsWith(ends[0]) && specifier.endsWith(ends[1])
    )
    .sort((a, b) => b.ends[0].length - a.ends[0].length);
  if (match === undefined) return undefined;
  const middle = specifier.slice(match.ends[0].length, specifier.length - match.ends[1].length);
  return resolve(base, paths[match.pattern][0].replace("*", () => middle));
}
