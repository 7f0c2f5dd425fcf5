import { readdirSync, readFileSync, realpathSync, type Stats, statSync } from "node:fs";
import process from "node:process";
import type { Host, Listing } from "./host.ts";
import { join, normalize, resolve } from "./path.ts";
import { describeCode, systemCode, unlessRefused } from "./system_error.ts";
import { Tree } from "./tree.ts";
import { DiskError, FileChangedError } from "./tree_errors.ts";

const LARGEST_KEPT_FILE = 256 * 1024;
// Below the longest string that the runtime can make.
const LARGEST_FILE_MIB = 256;

/**
 * A tree over the disk, for one run: it reads lazily and remembers what it saw. Relative paths
 * start from `root`.
 *
 * @example
 * ```ts
 * import { strictEqual } from "node:assert";
 * import { existsSync } from "node:fs";
 * import { diskTree } from "@scuri/cli";
 *
 * const tree = diskTree();
 * tree.create("only-staged.txt", "text");
 * strictEqual(tree.readText("only-staged.txt"), "text");
 * strictEqual(existsSync("only-staged.txt"), false);
 * ```
 */
export function diskTree(root: string = "."): Tree {
  return new Tree(new DiskHost(resolve(process.cwd(), root)));
}

interface Seen {
  readonly kind?: "file" | "folder";
  readonly size?: number;
  readonly stamp?: string;
  wasRead?: boolean;
  content?: Uint8Array;
  realPath?: string;
}

/**
 * Every read of a file gives the same bytes, or fails, so a commit can tell that the file changed.
 * A project's own files are kept for that; packages and large files are known by their stamps.
 */
class DiskHost implements Host {
  readonly root: string;
  readonly #seen = new Map<string, Seen>();

  constructor(root: string) {
    this.root = root;
  }

  kind(path: string): "file" | "folder" | undefined {
    return this.#see(path).kind;
  }

  read(path: string): Uint8Array | undefined {
    const seen = this.#see(path);
    if (seen.kind !== "file" || seen.content) return seen.content;
    if ((seen.size ?? 0) > LARGEST_FILE_MIB * 1024 * 1024) {
      throw new DiskError(`Cannot be read: the file is over ${LARGEST_FILE_MIB} MiB.`, { path });
    }
    const content = reading(path, () => readFileSync(path));
    if (seen.wasRead && look(path).stamp !== seen.stamp) throw new FileChangedError(path);
    seen.wasRead = true;
    if (content.length <= LARGEST_KEPT_FILE && !path.includes("/node_modules/")) {
      seen.content = content;
    }
    return content;
  }

  list(folder: string): Listing {
    const listing: Listing = { files: [], folders: [] };
    if (this.kind(folder) !== "folder") return listing;
    for (const entry of reading(folder, () => readdirSync(folder, { withFileTypes: true }))) {
      const kind = kindOf(entry) ?? this.kind(join(folder, entry.name));
      if (kind) listing[`${kind}s`].push(entry.name);
    }
    return listing;
  }

  realPath(path: string): string {
    return this.#see(path).realPath ??= normalize(
      unlessRefused(() => realpathSync.native(path)) ?? path,
    );
  }

  #see(path: string): Seen {
    const seen = this.#seen.get(path) ?? look(path);
    this.#seen.set(path, seen);
    return seen;
  }
}

function look(path: string): Seen {
  if (path.includes("\0")) return {};
  const stats = unlessRefused(() => statSync(path, { throwIfNoEntry: false }));
  return stats
    ? {
      kind: kindOf(stats),
      size: stats.size,
      stamp: `${stats.ino} ${stats.size} ${stats.mtimeMs}`,
    }
    : {};
}

// A pipe or a device is neither, so that reading one cannot hang.
function kindOf(entry: Pick<Stats, "isFile" | "isDirectory">): "file" | "folder" | undefined {
  if (entry.isFile()) return "file";
  return entry.isDirectory() ? "folder" : undefined;
}

function reading<T>(path: string, read: () => T): T {
  try {
    return read();
  } catch (cause) {
    const code = systemCode(cause);
    if (code === undefined) throw cause;
    if (code === "ENOENT") throw new FileChangedError(path);
    throw new DiskError(`Cannot be read: ${describeCode(code)}.`, { path }, { cause });
  }
}
