import { toBytes } from "./encoding.ts";
import type { Host } from "./host.ts";
import { Overlay } from "./overlay.ts";
import { normalize, resolve } from "./path.ts";
import { Tree } from "./tree.ts";

/**
 * A tree over the given files, which count as already there and so are not among its actions.
 *
 * @example
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * import { memoryTree } from "@scuri/cli";
 *
 * const tree = memoryTree({ "/src/cart.ts": "export class Cart {}" });
 * deepStrictEqual(tree.list("/src"), { files: ["cart.ts"], folders: [] });
 * ```
 */
export function memoryTree(
  files: Readonly<Record<string, string | Uint8Array>> = {},
  root: string = "/",
): Tree {
  const host = new Overlay(emptyHost(normalize(root)));
  for (const [name, content] of Object.entries(files)) {
    const path = resolve(root, name);
    host.checkRoomForFile(path);
    host.set(path, { content: toBytes(content), written: true });
  }
  return new Tree(host);
}

function emptyHost(root: string): Host {
  return {
    root,
    kind: (path) => path === root ? "folder" : undefined,
    read: () => undefined,
    list: () => ({ files: [], folders: [] }),
    realPath: (path) => path,
  };
}
