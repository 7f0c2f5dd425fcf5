import { FileError, ScuriError } from "../errors.ts";

/** A file was to be created, or renamed, where one already is. */
export class FileAlreadyExistsError extends FileError {
  constructor(path: string) {
    super("The file already exists.", { path });
  }
}

/** A file that is not there was to be changed, renamed or deleted. */
export class FileDoesNotExistError extends FileError {
  constructor(path: string) {
    super("The file does not exist.", { path });
  }
}

/** A folder is where a file should be. */
export class PathIsFolderError extends FileError {
  constructor(path: string) {
    super("This is a folder, so it cannot be written as a file.", { path });
  }
}

/** A file is where a folder should be. */
export class PathIsFileError extends FileError {
  constructor(path: string) {
    super("This is a file, so it cannot be used as a folder.", { path });
  }
}

/** Two trees changed one file in different ways, and the merge strategy does not settle it. */
export class MergeConflictError extends FileError {
  constructor(path: string) {
    super("The two trees disagree on this file. Merge with MergeStrategy.Overwrite.", { path });
  }
}

/** The file is no longer what an edit was worked out from. */
export class FileChangedError extends FileError {
  constructor(path: string) {
    super("The file changed after it was read, and was left as it is. Run again.", { path });
  }
}

/** A write would land outside the project, through `..` or a symlink. */
export class OutsideProjectError extends FileError {
  constructor(path: string, destination: string = path) {
    const route = destination === path ? "This path is" : `This path leads to ${destination},`;
    super(`${route} outside the project. Choose a path inside it.`, { path });
  }
}

/** The operating system refused a read or a write. */
export class DiskError extends FileError {}

/** A signal stopped a commit, which was undone. */
export class InterruptedError extends ScuriError {
  /** The signal's name, such as `SIGINT`. */
  readonly signal: string;

  constructor(signal: string) {
    super(`Stopped by ${signal}. No file was changed.`);
    this.signal = signal;
  }
}
