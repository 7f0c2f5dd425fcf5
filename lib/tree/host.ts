/** The sorted names in a folder. */
export interface Listing {
  files: string[];
  folders: string[];
}

/** The files under a tree, which only reads them. Paths are absolute and normalized. */
export interface Host {
  /** The folder that relative paths, and visits of the whole tree, start from. */
  readonly root: string;
  /** What is at the path, following symlinks. */
  kind(path: string): "file" | "folder" | undefined;
  /** A file's bytes, which the caller must not change; `undefined` for anything else. */
  read(path: string): Uint8Array | undefined;
  /** The names in a folder, in any order; none for anything else. */
  list(folder: string): Listing;
  /** The path of an existing file or folder with its symlinks followed. */
  realPath(path: string): string;
}
