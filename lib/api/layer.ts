import type { Action } from "../tree/action.ts";
import type { Host } from "../tree/host.ts";
import type { Tree } from "../tree/tree.ts";

/** What takes actions: a tree of ours, or one of the Angular CLI. */
export interface Writable {
  create(path: string, content: Uint8Array): void;
  overwrite(path: string, content: Uint8Array): void;
  rename(from: string, to: string): void;
  delete(path: string): void;
}

/** A tree as the host of another, whose actions are then only its own. */
export function hostOver(tree: Tree): Host {
  return {
    root: tree.root,
    kind: (path) => tree.exists(path) ? "file" : tree.isFolder(path) ? "folder" : undefined,
    read: (path) => tree.read(path),
    list: (folder) => tree.list(folder),
    realPath: (path) => tree.realPath(path),
  };
}

/** Carries out a tree's actions on what lies under it. */
export function replay(actions: readonly Action[], target: Writable): void {
  for (const action of actions) {
    if (action.kind === "rename") target.rename(action.path, action.to);
    else if (action.kind === "delete") target.delete(action.path);
    else target[action.kind](action.path, action.content);
  }
}
