import { FileError, ScuriError } from "../errors.ts";

/**
 * A file was to be created, or renamed, where one already is.
 *
 * @example
 * ```ts
 * import { throws } from "node:assert";
 * import { FileAlreadyExistsError, memoryTree } from "@scuri/cli";
 *
 * throws(() => memoryTree({ "/a": "" }).create("/a", ""), FileAlreadyExistsError);
 * ```
 */
export class FileAlreadyExistsError extends FileError {
  constructor(path: string) {
    super("The file already exists.", { path });
  }
}

/**
 * A file that is not there was to be changed, renamed or deleted.
 *
 * @example
 * ```ts
 * import { throws } from "node:assert";
 * import { FileDoesNotExistError, memoryTree } from "@scuri/cli";
 *
 * throws(() => memoryTree().overwrite("/a", ""), FileDoesNotExistError);
 * ```
 */
export class FileDoesNotExistError extends FileError {
  constructor(path: string) {
    super("The file does not exist.", { path });
  }
}

/**
 * A folder is where a file should be.
 *
 * @example
 * ```ts
 * import { throws } from "node:assert";
 * import { memoryTree, PathIsFolderError } from "@scuri/cli";
 *
 * throws(() => memoryTree({ "/a/b": "" }).create("/a", ""), PathIsFolderError);
 * ```
 */
export class PathIsFolderError extends FileError {
  constructor(path: string) {
    super("This is a folder, so it cannot be written as a file.", { path });
  }
}

/**
 * A file is where a folder should be.
 *
 * @example
 * ```ts
 * import { throws } from "node:assert";
 * import { memoryTree, PathIsFileError } from "@scuri/cli";
 *
 * throws(() => memoryTree({ "/a": "" }).create("/a/b", ""), PathIsFileError);
 * ```
 */
export class PathIsFileError extends FileError {
  constructor(path: string) {
    super("This is a file, so it cannot be used as a folder.", { path });
  }
}

/**
 * Two trees changed one file in different ways, and the merge strategy does not settle it.
 *
 * @example
 * ```ts
 * import { throws } from "node:assert";
 * import { memoryTree, MergeConflictError } from "@scuri/cli";
 *
 * const other = memoryTree();
 * other.create("/a", "new");
 * throws(() => memoryTree({ "/a": "old" }).merge(other), MergeConflictError);
 * ```
 */
export class MergeConflictError extends FileError {
  constructor(path: string) {
    super("The two trees disagree on this file. Merge with MergeStrategy.Overwrite.", { path });
  }
}

/**
 * The file is no longer what an edit was worked out from.
 *
 * @example
 * ```ts
 * import { throws } from "node:assert";
 * import { FileChangedError, memoryTree } from "@scuri/cli";
 *
 * const tree = memoryTree({ "/a": "old" });
 * const recorder = tree.beginUpdate("/a");
 * tree.overwrite("/a", "new");
 * throws(() => tree.commitUpdate(recorder), FileChangedError);
 * ```
 */
export class FileChangedError extends FileError {
  constructor(path: string) {
    super("The file changed after it was read, and was left as it is. Run again.", { path });
  }
}

/**
 * A write would land outside the project, through `..` or a symlink.
 *
 * @example
 * ```ts
 * import { rejects } from "node:assert";
 * import { commit, diskTree, OutsideProjectError } from "@scuri/cli";
 *
 * const tree = diskTree();
 * tree.create("../a.txt", "");
 * await rejects(commit(tree, { root: ".", dryRun: true }), OutsideProjectError);
 * ```
 */
export class OutsideProjectError extends FileError {
  constructor(path: string, destination: string = path) {
    const route = destination === path ? "This path is" : `This path leads to ${destination},`;
    super(`${route} outside the project. Choose a path inside it.`, { path });
  }
}

/**
 * The operating system refused a read or a write.
 *
 * @example
 * ```ts
 * import { rejects } from "node:assert";
 * import { commit, DiskError, diskTree } from "@scuri/cli";
 *
 * const tree = diskTree();
 * tree.create("a".repeat(300), "");
 * await rejects(commit(tree, { root: ".", dryRun: true }), DiskError);
 * ```
 */
export class DiskError extends FileError {}

/**
 * A signal stopped a commit, which was undone.
 *
 * @example
 * ```ts
 * import { strictEqual } from "node:assert";
 * import { InterruptedError } from "@scuri/cli";
 *
 * const exitCode = (error: unknown) => error instanceof InterruptedError ? 130 : 1;
 * strictEqual(exitCode(new InterruptedError("SIGINT")), 130);
 * ```
 */
export class InterruptedError extends ScuriError {
  /** The signal's name, such as `SIGINT`. */
  readonly signal: string;

  constructor(signal: string) {
    super(`Stopped by ${signal}. No file was changed.`);
    this.signal = signal;
  }
}

/** A file that should be text is not, or does not say how it is encoded. */
export class NotTextError extends FileError {
  constructor(path: string) {
    super("This is binary data, or UTF-16 without a byte-order mark. Save it as UTF-8.", { path });
  }
}
