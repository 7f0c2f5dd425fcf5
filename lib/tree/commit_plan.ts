import { lstatSync, readFileSync, realpathSync, statSync } from "node:fs";
import process from "node:process";
import type { Action } from "./action.ts";
import { sameBytes } from "./encoding.ts";
import { ancestors, basename, dirname, isInside, join, normalize, relative } from "./path.ts";
import { describeCode, systemCode, unlessRefused } from "./system_error.ts";
import type { Tree } from "./tree.ts";
import {
  DiskError,
  FileAlreadyExistsError,
  FileChangedError,
  OutsideProjectError,
  PathIsFileError,
} from "./tree_errors.ts";

const LONGEST_NAME_BYTES = 255;

/** An action, with the places on disk that it really touches. */
export interface PlannedAction {
  readonly action: Action;
  /** The action's path with symlinks followed. */
  readonly path: string;
  /** Where the file ends up: `path`, unless it is renamed. */
  readonly to: string;
  /** The nearest existing folder of `path`, which holds the lock and the temporary files. */
  readonly folder: string;
  /** The same for `to`. */
  readonly toFolder: string;
}

/** Checks a tree's actions against the disk as it is now, and writes nothing. */
export function planCommit(tree: Tree, roots: readonly string[]): PlannedAction[] {
  const planner = new Planner(tree, roots.map(followLinks));
  return tree.actions.map((action) => {
    try {
      return planner.plan(action);
    } catch (error) {
      throw writeFailure(error, action.path);
    }
  });
}

/** For a dry run, which cannot find out by trying: throws for a folder that the user cannot write. */
export function checkWritable(plan: readonly PlannedAction[]): void {
  for (const { action, folder, toFolder } of plan) {
    if (isSurelyReadOnly(folder) || isSurelyReadOnly(toFolder)) {
      throw new DiskError(cannotWrite("EACCES"), { path: action.path });
    }
  }
}

/** A system error as one of ours, which names the file. Any other error is returned as it is. */
export function writeFailure(cause: unknown, path: string): unknown {
  const code = systemCode(cause);
  if (code === undefined) return cause;
  return new DiskError(cannotWrite(code), { path }, { cause });
}

function cannotWrite(code: string): string {
  return `Cannot be written: ${describeCode(code)}. No file was changed.`;
}

class Planner {
  readonly #tree: Tree;
  readonly #roots: readonly string[];
  /** Whether a file will be at a path once the actions so far are done. */
  readonly #present = new Map<string, boolean>();
  /** The path by which the tree knows each place that it touches. */
  readonly #names = new Map<string, string>();

  constructor(tree: Tree, roots: readonly string[]) {
    this.#tree = tree;
    this.#roots = roots;
  }

  plan(action: Action): PlannedAction {
    // An overwrite goes through a symlink. The other actions are about the link itself.
    const path = this.#locate(action.path, action.kind === "overwrite");
    const to = action.kind === "rename" ? this.#locate(action.to, false) : path;
    if (action.kind === "create") this.#checkFree(action.path, path);
    else this.#checkUnchanged(action.path, path);
    if (action.kind === "rename") this.#checkFree(action.to, to);
    this.#present.set(path, false).set(to, action.kind !== "delete");
    return { action, path, to, folder: nearestFolder(path), toFolder: nearestFolder(to) };
  }

  #locate(name: string, throughLink: boolean): string {
    checkName(name);
    const own = join(followLinks(dirname(name)), basename(name));
    const path = throughLink && !this.#present.has(own) ? followLinks(own) : own;
    if (!this.#roots.some((root) => isInside(root, path))) {
      throw new OutsideProjectError(name, path);
    }
    const other = this.#names.get(path) ?? name;
    if (other !== name) {
      const message =
        `This is the same file as ${other}, through a symlink. Name only one of them.`;
      throw new DiskError(message, { path: name });
    }
    this.#names.set(path, name);
    return path;
  }

  #checkFree(name: string, path: string): void {
    if (this.#present.get(path) ?? entryAt(path)) throw new FileAlreadyExistsError(name);
    for (const folder of ancestors(path)) {
      const entry = entryAt(folder);
      if (entry === "folder") return;
      if (this.#present.get(folder) ?? entry) throw new PathIsFileError(folder);
    }
  }

  #checkUnchanged(name: string, path: string): void {
    if (this.#present.has(path)) return;
    const now = entryAt(path) === "other" ? readFileSync(path) : undefined;
    if (!sameBytes(now, this.#tree.readOriginal(name))) throw new FileChangedError(name);
  }
}

function checkName(path: string): void {
  if (path.includes("\0")) {
    throw new DiskError("A file name cannot hold a NUL character.", { path });
  }
  const encoder = new TextEncoder();
  if (path.split("/").some((name) => encoder.encode(name).length > LONGEST_NAME_BYTES)) {
    throw new DiskError(cannotWrite("ENAMETOOLONG"), { path });
  }
}

function entryAt(path: string): "folder" | "other" | undefined {
  const stats = unlessRefused(() => lstatSync(path, { throwIfNoEntry: false }));
  return stats && (stats.isDirectory() ? "folder" : "other");
}

function followLinks(path: string): string {
  for (const start of [path, ...ancestors(path)]) {
    const real = unlessRefused(() => realpathSync.native(start));
    if (real !== undefined) return join(normalize(real), relative(start, path));
  }
  return path;
}

function nearestFolder(path: string): string {
  return [...ancestors(path)].find((above) => entryAt(above) === "folder") ?? dirname(path);
}

// Deno's `access` ignores groups and root, so it would refuse folders that can be written.
function isSurelyReadOnly(folder: string): boolean {
  const { mode, uid: owner } = statSync(folder);
  const user = userId();
  if (user === undefined || user === 0) return false;
  return (mode & (user === owner ? 0o200 : 0o022)) === 0;
}

function userId(): number | undefined {
  try {
    return process.getuid?.();
  } catch (error) {
    if (error instanceof Error && error.name === "NotCapable") return undefined;
    throw error;
  }
}
