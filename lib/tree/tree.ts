import { type Action, foldActions } from "./action.ts";
import { decodeText, isUnmarkedUtf16, sameBytes, toBytes } from "./encoding.ts";
import type { Host, Listing } from "./host.ts";
import { mergeOverlays } from "./merge_overlays.ts";
import { MergeStrategy } from "./merge_strategy.ts";
import { Overlay } from "./overlay.ts";
import { join, resolve } from "./path.ts";
import {
  FileAlreadyExistsError,
  FileChangedError,
  FileDoesNotExistError,
  NotTextError,
  PathIsFolderError,
} from "./tree_errors.ts";
import { UpdateRecorder } from "./update_recorder.ts";

export type { Action, Host, Listing, UpdateRecorder };

/** A file, as a visitor or a file operator sees it. */
export interface FileEntry {
  readonly path: string;
  /** Read only when it is asked for. */
  readonly content: Uint8Array;
  /** The root of the file's tree. Path templates leave this part of the path alone. */
  readonly root?: string;
}

/**
 * Files with staged changes. Reads see the changes; nothing is written until `commit`.
 * Paths are absolute, or relative to `root`, and may use backslashes.
 *
 * @example
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * import { memoryTree } from "@scuri/cli";
 *
 * const tree = memoryTree();
 * tree.create("/draft.ts", "one");
 * tree.overwrite("/draft.ts", "two");
 * tree.rename("/draft.ts", "/final.ts");
 * deepStrictEqual(tree.actions.map(({ kind, path }) => [kind, path]), [["create", "/final.ts"]]);
 * ```
 */
export class Tree {
  #files: Overlay;
  #fork?: { readonly parent: Tree; readonly start: Overlay };

  constructor(host: Host) {
    this.#files = new Overlay(host);
  }

  /** The folder that relative paths, and rules for the whole tree, start from. */
  get root(): string {
    return this.#files.root;
  }

  /** The staged changes, folded: deletes, then renames, then writes in the order of staging. */
  get actions(): readonly Action[] {
    return foldActions(this.#files.base, this.#files.staged);
  }

  /** Whether a file is at the path. */
  exists(path: string): boolean {
    return this.#files.kind(this.#resolve(path)) === "file";
  }

  /** Whether a folder is at the path. */
  isFolder(path: string): boolean {
    return this.#files.kind(this.#resolve(path)) === "folder";
  }

  /** A copy of a file's bytes. */
  read(path: string): Uint8Array | undefined {
    const bytes = this.#files.read(this.#resolve(path));
    return bytes && toBytes(bytes);
  }

  /** A file's text without its BOM, from UTF-8, Windows-1252, or UTF-16 that has a BOM. */
  readText(path: string): string | undefined {
    path = this.#resolve(path);
    const bytes = this.#files.read(path);
    if (bytes && isUnmarkedUtf16(bytes)) throw new NotTextError(path);
    return bytes && decodeText(bytes);
  }

  /** A copy of the bytes that were at the path before any staged change. */
  readOriginal(path: string): Uint8Array | undefined {
    const bytes = this.#files.base.read(this.#resolve(path));
    return bytes && toBytes(bytes);
  }

  /** The sorted names in a folder; none if there is no such folder. */
  list(folder: string): Listing {
    return this.#files.list(this.#resolve(folder));
  }

  /** The path with its symlinks followed, as far as it exists. */
  realPath(path: string): string {
    return this.#files.realPath(this.#resolve(path));
  }

  /** Calls the visitor for each file under a folder, in order of name. Symlink loops are cut. */
  visit(visitor: (path: string, entry: FileEntry) => void, folder: string = this.root): void {
    for (const path of [...this.#walk(this.#resolve(folder), [])]) {
      if (!this.exists(path)) continue;
      let content: Uint8Array | undefined;
      const read = (): Uint8Array => content ??= toBytes(this.#existing(path));
      visitor(path, {
        path,
        root: this.root,
        get content(): Uint8Array {
          return read();
        },
      });
    }
  }

  /** Stages a new file. A string is written as UTF-8. */
  create(path: string, content: string | Uint8Array): void {
    path = this.#resolve(path);
    this.#checkFree(path);
    this.#files.set(path, { content: toBytes(content), written: true });
  }

  /** Stages new content for an existing file. To keep the file's encoding, use `beginUpdate`. */
  overwrite(path: string, content: string | Uint8Array): void {
    path = this.#resolve(path);
    this.#existing(path);
    this.#files.set(path, { content: toBytes(content), origin: this.#origin(path), written: true });
  }

  /** Stages a file's move to a path that is free. */
  rename(from: string, to: string): void {
    [from, to] = [this.#resolve(from), this.#resolve(to)];
    const content = this.#existing(from);
    if (from === to) return;
    this.#checkFree(to);
    this.#files.set(to, this.#files.staged.get(from) ?? { content, origin: from, written: false });
    this.#files.set(from, null);
  }

  /** Stages the removal of a file. */
  delete(path: string): void {
    path = this.#resolve(path);
    this.#existing(path);
    this.#files.set(path, null);
  }

  /** Starts a set of edits to a file's text. They take effect with `commitUpdate`. */
  beginUpdate(path: string): UpdateRecorder {
    path = this.#resolve(path);
    return new UpdateRecorder(path, toBytes(this.#existing(path)));
  }

  /** Stages a recorder's edits, if they change anything. The file must be as the recorder saw it. */
  commitUpdate(recorder: UpdateRecorder): void {
    const { path, original } = recorder;
    if (!sameBytes(this.#existing(path), original)) throw new FileChangedError(path);
    const edited = recorder.toBytes();
    if (!sameBytes(edited, original)) this.overwrite(path, edited);
  }

  /** A tree with the same files and actions, which from now on changes apart from this one. */
  branch(): Tree {
    const branch = new Tree(this.#files.base);
    branch.#files = this.#files.copy();
    branch.#fork = { parent: this, start: this.#files.copy() };
    return branch;
  }

  /**
   * Takes over another tree's changes; for a branch, those made since it branched. A file that the
   * two changed in different ways is a conflict. A merge that throws changes nothing.
   */
  merge(other: Tree, strategy: MergeStrategy = MergeStrategy.Default): void {
    const family = new Set([this, ...this.#forks().map(({ parent }) => parent)]);
    const fork = other.#forks().find(({ parent }) => family.has(parent));
    const start = fork?.start ?? new Overlay(other.#files.base);
    this.#files = mergeOverlays(this.#files, other.#files, start, strategy);
  }

  /** A tree that knows nothing of these files. Unlike `delete`, this never removes one from disk. */
  without(paths: Iterable<string>): Tree {
    const tree = new Tree(this.#files.base);
    tree.#files = this.#files.without([...paths].map((path) => this.#resolve(path)));
    return tree;
  }

  #forks(): { readonly parent: Tree; readonly start: Overlay }[] {
    return this.#fork ? [this.#fork, ...this.#fork.parent.#forks()] : [];
  }

  #resolve(path: string): string {
    return resolve(this.root, path);
  }

  #origin(path: string): string | undefined {
    const { staged } = this.#files;
    return staged.has(path) ? staged.get(path)?.origin : path;
  }

  #existing(path: string): Uint8Array {
    const content = this.#files.read(path);
    if (content !== undefined) return content;
    throw this.isFolder(path) ? new PathIsFolderError(path) : new FileDoesNotExistError(path);
  }

  #checkFree(path: string): void {
    if (this.exists(path)) throw new FileAlreadyExistsError(path);
    this.#files.checkRoomForFile(path);
  }

  *#walk(folder: string, above: readonly string[]): Generator<string> {
    const real = this.realPath(folder);
    if (above.includes(real)) return;
    const { files, folders } = this.list(folder);
    for (const name of files) yield join(folder, name);
    for (const name of folders) yield* this.#walk(join(folder, name), [...above, real]);
  }
}
