import type { ScuriError } from "../errors.ts";
import { isInside } from "../tree/path.ts";
import { ignoreTest } from "../workspace/ignore_files.ts";
import type { ProjectFiles } from "../workspace/project_files.ts";
import { walk } from "../workspace/walk.ts";

/** The files under a folder, but for packages, hidden folders, what Git ignores and links out. */
export function ownFiles(
  files: ProjectFiles,
  folder: string,
  unreadable: (folder: string, error: ScuriError) => void,
): string[] {
  const { tree } = files;
  const isIgnored = ignoreTest(files, ".gitignore", folder);
  const root = tree.realPath(files.workspaceRoot(folder) ?? folder);
  const enter = (path: string): boolean =>
    !isIgnored(path, "folder") && isInside(root, tree.realPath(path));
  return [...walk(tree, folder, { enter, unreadable })].filter((path) => !isIgnored(path, "file"));
}
