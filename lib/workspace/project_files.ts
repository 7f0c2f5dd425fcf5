import { type Place, ScuriError } from "../errors.ts";
import { dirname, join } from "../tree/path.ts";
import type { Tree } from "../tree/tree.ts";
import { foldersUp } from "./folders_up.ts";
import { isObject, type JsonObject, parseJson } from "./json.ts";
import { memoize } from "./memoize.ts";

export type Warn = (message: string, place?: Place) => void;

const WORKSPACE_MARKERS = ["package.json", "angular.json", "nx.json", "deno.json", "tsconfig.json"];

/**
 * The files that describe a project. Every source of a run asks about the same few folders, so
 * each folder is listed once and each manifest is parsed once.
 */
export class ProjectFiles {
  constructor(readonly tree: Tree, readonly warn: Warn) {}

  readonly #names = memoize((folder: string): ReadonlySet<string> => {
    try {
      const { files, folders } = this.tree.list(folder);
      return new Set([...files, ...folders.map((name) => `${name}/`)]);
    } catch (error) {
      // A folder above the project may be closed to this user. It then says nothing.
      if (error instanceof ScuriError) return new Set();
      throw error;
    }
  });

  /** Whether a folder holds a file, or with a trailing slash a folder, of this name. */
  has(folder: string, name: string): boolean {
    return this.#names(folder).has(name);
  }

  /** The files of a folder whose names match, as absolute paths. */
  matching(folder: string, pattern: RegExp): string[] {
    return [...this.#names(folder)]
      .filter((name) => !name.endsWith("/") && pattern.test(name))
      .sort()
      .map((name) => join(folder, name));
  }

  /** A manifest such as `package.json`. A broken one is reported and treated as absent. */
  readonly json: (path: string) => JsonObject | undefined = memoize((path: string) => {
    try {
      const text = this.tree.readText(path);
      const value = text === undefined ? undefined : parseJson(text, path);
      return isObject(value) ? value : undefined;
    } catch (error) {
      if (!(error instanceof ScuriError)) throw error;
      this.warn(`${error.message} Until then the file is ignored.`, error.place);
      return undefined;
    }
  });

  /** The manifest of this name in a folder, without touching the disk when it is not listed. */
  manifest(folder: string, name: string): JsonObject | undefined {
    return this.has(folder, name) ? this.json(join(folder, name)) : undefined;
  }

  /** The root of the Git repository around a folder. In a worktree `.git` is a file. */
  repositoryRoot(folder: string): string | undefined {
    return foldersUp(folder).find((above) => this.has(above, ".git/") || this.has(above, ".git"));
  }

  /** The folder that no write may leave: the repository, else the outermost package. */
  workspaceRoot(folder: string): string | undefined {
    return this.repositoryRoot(folder) ??
      foldersUp(folder).findLast((above) => WORKSPACE_MARKERS.some((n) => this.has(above, n)));
  }

  /** The folders from a file's own up to its workspace's root. */
  foldersAround(path: string): string[] {
    const folders = foldersUp(dirname(path));
    const root = this.workspaceRoot(folders[0]);
    return root === undefined ? folders : folders.slice(0, folders.indexOf(root) + 1);
  }
}
