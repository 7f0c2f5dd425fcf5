import { FileError } from "../../errors.ts";
import type { Report } from "../../report.ts";
import { suggestion } from "../../schema/validate.ts";
import { basename, dirname, isInside, join, relative, resolve } from "../../tree/path.ts";
import { foldersUp } from "../../workspace/folders_up.ts";
import { globMatcher, isGlob } from "../../workspace/glob.ts";
import { ignoreTest } from "../../workspace/ignore_files.ts";
import type { ProjectFiles } from "../../workspace/project_files.ts";
import { walk } from "../../workspace/walk.ts";
import { EXTENSION } from "./spec_path.ts";

/** What one path of the command line stands for. */
export type Expansion =
  | { readonly kind: "named"; readonly path: string }
  | { readonly kind: "found"; readonly paths: readonly string[] };

const EXTENSIONS = [".ts", ".tsx", ".mts", ".cts"];

/**
 * Reads an argument as a file, a folder, a file without its extension, and only then as a glob,
 * so that `[id]` in a real name is never a pattern.
 */
export function expandPath(
  files: ProjectFiles,
  cwd: string,
  argument: string,
  report: Report,
): Expansion {
  const found = expand(files, cwd, argument, report);
  return found.kind === "named"
    ? { ...found, path: whereItLies(files, found.path) }
    : { ...found, paths: found.paths.map((path) => whereItLies(files, path)) };
}

/**
 * Runners follow links, so a spec in a linked folder must import from where it really is. A link
 * that leaves the workspace is kept, and the write is refused later.
 */
function whereItLies(files: ProjectFiles, path: string): string {
  const folder = files.tree.realPath(dirname(path));
  const root = folder === dirname(path) ? undefined : files.workspaceRoot(dirname(path));
  if (root === undefined) return path;
  const realRoot = files.tree.realPath(root);
  return isInside(realRoot, folder) ? join(root, relative(realRoot, folder), basename(path)) : path;
}

function expand(files: ProjectFiles, cwd: string, argument: string, report: Report): Expansion {
  const { tree } = files;
  const path = resolve(cwd, argument);
  if (tree.exists(path)) return { kind: "named", path };
  if (tree.isFolder(path)) return { kind: "found", paths: typeScriptUnder(files, path, report) };

  const asSource = path.replace(/\.([cm]?)js(x?)$/, ".$1ts$2");
  const completed = [...EXTENSIONS.map((extension) => path + extension), asSource]
    .find((candidate) => tree.exists(candidate));
  if (completed !== undefined) return { kind: "named", path: completed };

  const base = foldersUp(dirname(path)).find((folder) => tree.isFolder(folder)) ?? cwd;
  const rest = relative(base, path);
  if (!isGlob(rest)) {
    const siblings = files.matching(dirname(path), EXTENSION).map((file) => basename(file));
    const hint = suggestion(basename(path), siblings) || " Check the path.";
    throw new FileError(`There is no such file or folder.${hint}`, { path });
  }
  // A glob may match folders too, as `libs/*/src` does.
  const matches = globMatcher([rest]);
  const takesFolders = !EXTENSION.test(rest);
  const paths = typeScriptUnder(files, base, report).filter((file) =>
    relative(base, file).split("/").some((_name, index, names) =>
      (takesFolders || index === names.length - 1) && matches(names.slice(0, index + 1).join("/"))
    )
  );
  if (paths.length > 0) return { kind: "found", paths };
  throw new FileError("No TypeScript file matches this glob. Check it.", {
    path: join(base, rest),
  });
}

function typeScriptUnder(files: ProjectFiles, root: string, report: Report): string[] {
  const isIgnored = ignoreTest(files, ".gitignore", root);
  const found = walk(files.tree, root, {
    enter: (folder) => !isIgnored(folder, "folder"),
    unreadable: (path, { message }) => report.errors.push({ path, message }),
  });
  return [...found].filter((path) =>
    EXTENSION.test(path) && !basename(path).startsWith(".") && !isIgnored(path, "file")
  );
}
