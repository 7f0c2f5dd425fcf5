import type { Staged, StagedFile } from "./action.ts";
import type { Host, Listing } from "./host.ts";
import { ancestors, basename, dirname, join } from "./path.ts";
import { PathIsFileError, PathIsFolderError } from "./tree_errors.ts";

/** A host as it will be once the staged files are written. */
export class Overlay implements Host {
  readonly base: Host;
  readonly #staged = new Map<string, StagedFile | null>();
  /** How many staged files each folder holds, at any depth. */
  readonly #folders = new Map<string, number>();

  constructor(base: Host) {
    this.base = base;
  }

  get root(): string {
    return this.base.root;
  }

  get staged(): Staged {
    return this.#staged;
  }

  kind(path: string): "file" | "folder" | undefined {
    if (this.#folders.has(path)) return "folder";
    const file = this.#staged.get(path);
    if (file === undefined) return this.base.kind(path);
    return file === null ? undefined : "file";
  }

  read(path: string): Uint8Array | undefined {
    const file = this.#staged.get(path);
    return file === undefined ? this.base.read(path) : file?.content;
  }

  list(folder: string): Listing {
    const listing = this.base.list(folder);
    const files = new Set(listing.files.filter((name) => !this.#staged.has(join(folder, name))));
    const folders = new Set(listing.folders);
    if (this.#folders.has(folder)) {
      const prefix = folder.endsWith("/") ? folder : `${folder}/`;
      for (const [path, file] of this.#staged) {
        if (file === null || !path.startsWith(prefix)) continue;
        const [name, below] = path.slice(prefix.length).split("/", 2);
        (below === undefined ? files : folders).add(name);
      }
    }
    return { files: [...files].sort(), folders: [...folders].sort() };
  }

  realPath(path: string): string {
    if (this.base.kind(path) !== undefined) return this.base.realPath(path);
    const folder = dirname(path);
    return folder === path ? path : join(this.realPath(folder), basename(path));
  }

  /** Throws if a folder is at the path, or a file is where one of its folders should be. */
  checkRoomForFile(path: string): void {
    if (this.kind(path) === "folder") throw new PathIsFolderError(path);
    for (const folder of ancestors(path)) {
      const kind = this.kind(folder);
      if (kind === "folder") return;
      if (kind === "file") throw new PathIsFileError(folder);
    }
  }

  /** Puts a file at the path, or with `null` takes it away. */
  set(path: string, file: StagedFile | null): void {
    const before = this.#staged.get(path) ? 1 : 0;
    const asInBase = file === null
      ? this.base.kind(path) !== "file"
      : file.origin === path && !file.written;
    if (asInBase) this.#staged.delete(path);
    else this.#staged.set(path, file);
    this.#count(path, (this.#staged.get(path) ? 1 : 0) - before);
  }

  /** An overlay with the same files, which later changes to this one do not reach. */
  copy(): Overlay {
    const copy = new Overlay(this.base);
    for (const [path, file] of this.#staged) copy.#staged.set(path, file);
    for (const [path, count] of this.#folders) copy.#folders.set(path, count);
    return copy;
  }

  /** An overlay in which these files never were, and whatever was done to them is forgotten. */
  without(paths: readonly string[]): Overlay {
    const hidden = new Set(paths);
    for (const path of paths) {
      const origin = this.#staged.get(path)?.origin;
      if (origin !== undefined && this.#staged.get(origin) === null) hidden.add(origin);
    }
    const base = new Overlay(this.base);
    for (const path of hidden) base.set(path, null);
    const rest = new Overlay(base);
    for (const [path, file] of this.#staged) if (!hidden.has(path)) rest.set(path, file);
    return rest;
  }

  #count(path: string, change: number): void {
    if (change === 0) return;
    for (const folder of ancestors(path)) {
      const count = (this.#folders.get(folder) ?? 0) + change;
      if (count === 0) this.#folders.delete(folder);
      else this.#folders.set(folder, count);
    }
  }
}
