import { fileURLToPath } from "node:url";
import { UsageError } from "../errors.ts";
import { diskTree } from "./disk_host.ts";
import { memoryTree } from "./memory_host.ts";
import { basename, relative, resolve } from "./path.ts";
import { callRule, type Rule } from "./rule.ts";
import { chain } from "./rule_combinators.ts";
import type { Tree } from "./tree.ts";

/** Makes a tree of new files, to be merged into `target`. */
export type Source = (target: Tree) => Tree | Promise<Tree>;

/**
 * A source with no files.
 *
 * @example
 * ```ts
 * import { strictEqual } from "node:assert";
 * import { empty, memoryTree } from "@scuri/cli";
 *
 * const tree = await empty()(memoryTree({ "/a.txt": "text" }));
 * strictEqual(tree.exists("/a.txt"), false);
 * ```
 */
export function empty(): Source {
  return (target) => memoryTree({}, target.root);
}

/**
 * A source that gives a branch of the tree, so that it can be used many times.
 *
 * @example
 * ```ts
 * import { strictEqual } from "node:assert";
 * import { callRule, memoryTree, mergeWith, source } from "@scuri/cli";
 *
 * const files = memoryTree();
 * files.create("/a.txt", "text");
 * const tree = await callRule(mergeWith(source(files)), memoryTree());
 * strictEqual(tree.readText("/a.txt"), "text");
 * ```
 */
export function source(tree: Tree): Source {
  return () => tree.branch();
}

/**
 * A source that creates, at the root, the files of a folder, or one file. A path is read from the
 * target tree. A `file:` URL, such as `new URL("./files", import.meta.url)`, is read from disk.
 *
 * @example
 * ```ts
 * import { strictEqual } from "node:assert";
 * import { callRule, memoryTree, mergeWith, url } from "@scuri/cli";
 *
 * const project = memoryTree({ "/tools/files/docs/a.md": "text" });
 * const tree = await callRule(mergeWith(url("./tools/files")), project);
 * strictEqual(tree.readText("/docs/a.md"), "text");
 * ```
 */
export function url(location: string | URL): Source {
  return (target) => {
    const isUrl = location instanceof URL || /^[a-z][a-z\d+.-]+:\/\//i.test(location);
    const from = isUrl ? diskTree() : target;
    const path = resolve(from.root, isUrl ? localPath(new URL(location)) : location);
    const files = memoryTree({}, target.root);
    const single = from.read(path);
    if (single !== undefined) files.create(basename(path), single);
    else if (from.isFolder(path)) {
      from.visit((file, { content }) => files.create(relative(path, file), content), path);
    } else throw new UsageError("There is no such file or folder.", { path });
    return files;
  };
}

/**
 * A source that runs rules on another source's files.
 *
 * @example
 * ```ts
 * import { strictEqual } from "node:assert";
 * import { apply, callRule, memoryTree, mergeWith, move, url } from "@scuri/cli";
 *
 * const files = apply(url("/tools"), [move("src")]);
 * const tree = await callRule(mergeWith(files), memoryTree({ "/tools/a.ts": "text" }));
 * strictEqual(tree.readText("/src/a.ts"), "text");
 * ```
 */
export function apply(from: Source, rules: readonly Rule[]): Source {
  return async (target) => callRule(chain(rules), await from(target));
}

function localPath(location: URL): string {
  if (location.protocol === "file:") return fileURLToPath(location);
  throw new UsageError(`Cannot read ${location.href}. Give a path or a file: URL.`);
}
