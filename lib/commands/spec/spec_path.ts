import { isInside, join, relative } from "../../tree/path.ts";
import { commonFolder } from "../../workspace/folders_up.ts";
import type { Workspace } from "../../workspace/workspace.ts";
import type { Settings } from "../settings.ts";

/** The extension of a TypeScript source. */
export const EXTENSION = /\.(tsx|[cm]?ts)$/;

/** The suffix of specs, which the user may write as `test`, `.test` or `.test.ts`. */
export function suffixOf({ specSuffix = ".spec" }: Settings): string {
  return specSuffix.replace(EXTENSION, "").replace(/^(?![._-])/, ".");
}

/** Where the spec of a source is, or will be. It keeps the source's extension. */
export function specPathOf(workspace: Workspace, sourcePath: string, settings: Settings): string {
  const placed = settings.specRoot === undefined
    ? sourcePath
    : mirrored(workspace, sourcePath, settings.specRoot);
  const named = (suffix: string): string => placed.replace(EXTENSION, (end) => suffix + end);
  const path = named(suffixOf(settings));
  if (settings.specSuffix !== undefined || workspace.files.tree.exists(path)) return path;
  return workspace.files.tree.exists(named(".test")) ? named(".test") : path;
}

function mirrored(workspace: Workspace, sourcePath: string, specRoot: string): string {
  const { root, sourceRoot } = workspace.project(sourcePath);
  // A spec root that several projects share keeps each project's path, so that none collide.
  const base = isInside(root, specRoot) && isInside(sourceRoot, sourcePath)
    ? sourceRoot
    : commonFolder(root, specRoot);
  return join(specRoot, relative(base, sourcePath));
}
