import { UsageError } from "../errors.ts";
import { diskTree } from "../tree/disk_host.ts";
import { resolve } from "../tree/path.ts";
import { Tree } from "../tree/tree.ts";
import { hostOver } from "./layer.ts";

/** The files that a call works on. */
export interface Where {
  /** Read from this tree and stage changes in it. Without one, the call works on the disk. */
  readonly tree?: Tree;
  /** The folder that paths start from. By default, the tree's root or the working directory. */
  readonly cwd?: string;
}

/** A tree that is the call's alone, so that a call that fails leaves the caller's as it was. */
export function open({ tree, cwd = "." }: Where): { files: Tree; cwd: string } {
  const files = tree === undefined ? diskTree(cwd) : new Tree(hostOver(tree));
  const path = tree === undefined ? files.root : resolve(tree.root, cwd);
  if (!files.isFolder(path)) throw new UsageError("There is no such folder. Check cwd.", { path });
  return { files, cwd: path };
}
