import ignore from "ignore";
import { dirname, join, relative } from "../tree/path.ts";
import { foldersUp } from "./folders_up.ts";
import { memoize } from "./memoize.ts";
import type { ProjectFiles } from "./project_files.ts";

export type IgnoreTest = (path: string, kind: "file" | "folder") => boolean;

/**
 * Applies files such as `.gitignore`, from a path's folder up to its repository's root. The
 * nearest rule that speaks of the path decides. A file that ignores `asked` itself is set aside,
 * because the user named that folder.
 */
export function ignoreTest(files: ProjectFiles, name: string, asked?: string): IgnoreTest {
  const rulesIn = memoize((folder: string) => {
    const rules = ignore({ ignorecase: false, allowRelativePaths: true })
      .add(files.tree.readText(join(folder, name)) ?? "");
    const setAside = asked !== undefined && foldersUp(asked).slice(1).includes(folder) &&
      rules.ignores(`${relative(folder, asked)}/`);
    return setAside ? undefined : rules;
  });
  const ruledFolders = memoize((folder: string) => {
    const folders = foldersUp(folder);
    const root = files.repositoryRoot(folder);
    return folders.slice(0, root === undefined ? undefined : folders.indexOf(root) + 1)
      .filter((above) => files.has(above, name));
  });
  return (path, kind) => {
    for (const folder of ruledFolders(dirname(path))) {
      const verdict = rulesIn(folder)?.test(relative(folder, path) + (kind === "file" ? "" : "/"));
      if (verdict?.ignored || verdict?.unignored) return verdict.ignored;
    }
    return false;
  };
}
