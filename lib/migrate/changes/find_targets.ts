import { FileError, type ScuriError } from "../../errors.ts";
import { ancestors, relative, resolve } from "../../tree/path.ts";
import { globMatcher, isGlob } from "../../workspace/glob.ts";
import type { ProjectFiles } from "../../workspace/project_files.ts";
import { ownFiles } from "../own_files.ts";

export const TYPESCRIPT = /\.(?:[cm]?ts|tsx)$/i;
export const TEMPLATE = /\.(?:html?|svg)$/i;
export const SASS = /\.s[ac]ss$/i;

/** The sources, templates and styles that some files, folders or globs stand for, each once. */
export function findTargets(
  files: ProjectFiles,
  cwd: string,
  paths: readonly string[],
  fail: (error: ScuriError) => void,
): string[] {
  const { tree } = files;
  const under = (folder: string): string[] =>
    ownFiles(files, folder, (_folder, error) => fail(error)).filter(isTarget);
  const refuse = (path: string, message: string): string[] => {
    fail(new FileError(message, { path }));
    return [];
  };

  const found = paths.map((path) => resolve(cwd, path)).flatMap((path) => {
    if (tree.isFolder(path)) return under(path);
    if (tree.exists(path)) {
      return isTarget(path) ? [path] : refuse(path, "Tables apply to TypeScript, HTML and SCSS.");
    }
    const base = [...ancestors(path)].find((folder) => tree.isFolder(folder)) ?? cwd;
    const glob = relative(base, path);
    if (!isGlob(glob)) return refuse(path, "There is no such file or folder. Check the path.");
    const matches = globMatcher([glob, `${glob}/**`]);
    const matched = under(base).filter((file) => matches(relative(base, file)));
    return matched.length > 0 ? matched : refuse(path, "No file matches this glob. Check it.");
  });
  // A link and its target are one file, which must not be edited twice.
  const byRealPath = new Map<string, string>();
  for (const path of found) {
    const real = tree.realPath(path);
    if (real === path || !byRealPath.has(real)) byRealPath.set(real, path);
  }
  return [...byRealPath.values()];
}

function isTarget(path: string): boolean {
  return [TYPESCRIPT, TEMPLATE, SASS].some((kind) => kind.test(path));
}
