import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { UsageError } from "../../errors.ts";
import { decodeText } from "../../tree/encoding.ts";
import { basename, dirname, isInside, join, normalize, resolve } from "../../tree/path.ts";
import type { Tree } from "../../tree/tree.ts";
import { foldersUp } from "../../workspace/folders_up.ts";
import { memoize } from "../../workspace/memoize.ts";
import { EXTENSION } from "./spec_path.ts";

const VIEW = /\.(html?|svg)$/;
const TEMPLATE_URL = /\btemplateUrl\s*:\s*(['"`])(.+?)\1/g;

/**
 * Gives a test of whether a source, or the view that it names, differs from a Git ref. It asks the
 * repository that holds `path`. Untracked files differ, unless they are ignored.
 *
 * @throws {UsageError} if Git, the repository or the ref is missing.
 */
export function changedSince(
  tree: Tree,
  ref: string,
): (path: string) => (source: string) => boolean {
  const testIn = memoize((top: string) => {
    const changed = changedFiles(top, ref);
    const files = new Set(changed);
    const names = new Set(changed.map((path) => basename(path)));
    // Git names a submodule, and not the files in it.
    const folders = changed.filter((path) => tree.isFolder(path));
    const hasViews = changed.some((path) => VIEW.test(path));
    const differs = (path: string): boolean =>
      (names.has(basename(path)) && files.has(tree.realPath(path))) ||
      folders.some((folder) => isInside(folder, tree.realPath(path)));
    return (source: string): boolean =>
      differs(source) || (hasViews && viewsOf(tree, source).some(differs));
  });
  const topOf = memoize((folder: string): string => {
    const top = existsSync(folder) && git(folder, "rev-parse", "--show-toplevel");
    if (top) return tree.realPath(normalize(top.trim()));
    throw new UsageError(
      "--since needs a Git repository, and Git finds none that it may read here.",
      { path: folder },
    );
  });
  return (path) => testIn(topOf(foldersUp(path).find((each) => tree.isFolder(each)) ?? path));
}

function changedFiles(top: string, ref: string): string[] {
  const commit = !ref.startsWith("-") &&
    git(top, "rev-parse", "--verify", "--quiet", `${ref}^{commit}`)?.trim();
  if (!commit) {
    const isShallow = git(top, "rev-parse", "--is-shallow-repository")?.trim() === "true";
    throw new UsageError(
      isShallow
        ? `This clone is shallow, and lacks ${ref}. Fetch it, or clone with the whole history (fetch-depth: 0).`
        : `Git knows no commit, branch or tag ${ref}. Check --since, or fetch it.`,
    );
  }
  const lists = [
    git(
      top,
      "diff",
      "--name-only",
      "-z",
      "--no-renames",
      "--no-ext-diff",
      "--diff-filter=d",
      commit,
      "--",
    ),
    git(top, "ls-files", "--others", "--exclude-standard", "-z"),
  ];
  if (lists.includes(undefined)) {
    throw new UsageError(`Git cannot compare the files with ${ref}. Try git diff ${ref}.`);
  }
  return lists.join("").split("\0").filter((name) => name !== "").map((name) => join(top, name));
}

function viewsOf(tree: Tree, source: string): string[] {
  const bytes = EXTENSION.test(source) ? tree.read(source) : undefined;
  return [...(bytes ? decodeText(bytes) : "").matchAll(TEMPLATE_URL)]
    .map(([, , url]) => resolve(dirname(source), url));
}

/** What Git prints, or nothing if it fails. */
function git(cwd: string, ...args: string[]): string | undefined {
  const { error, status, stdout } = spawnSync("git", ["-c", "core.fsmonitor=false", ...args], {
    cwd,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  if (error) {
    throw new UsageError("--since needs Git, which cannot be started. Put it on the PATH.");
  }
  return status === 0 ? stdout : undefined;
}
