import { isInside } from "../tree/path.ts";
import type { Tree } from "../tree/tree.ts";
import { OutsideProjectError, PathIsFolderError } from "../tree/tree_errors.ts";

/**
 * Refuses a path that is a folder, or that leaves `root` through `..` or a link. The commit checks
 * this too, but it would refuse the whole run, where this costs only the one file.
 */
export function assertWritable(tree: Tree, root: string, path: string): void {
  if (tree.isFolder(path)) throw new PathIsFolderError(path);
  const destination = tree.realPath(path);
  if (!isInside(tree.realPath(root), destination)) throw new OutsideProjectError(path, destination);
}

/** Stages a whole file, new or not, inside `root`. Text that is already there is no action. */
export function stageFile(tree: Tree, root: string, path: string, text: string): void {
  assertWritable(tree, root, path);
  if (!tree.exists(path)) tree.create(path, text);
  else if (tree.readText(path) !== text) tree.overwrite(path, text);
}
