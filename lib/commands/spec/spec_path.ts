import { UsageError } from "../../errors.ts";
import { isInside, join, relative } from "../../tree/path.ts";
import { commonFolder } from "../../workspace/folders_up.ts";
import { findLayout } from "../../workspace/project_layout.ts";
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
  const named = namer(workspace, sourcePath, settings);
  const usual = named(suffixOf(settings));
  if (settings.specSuffix !== undefined) return usual;
  const exists = (path: string): boolean => workspace.files.tree.exists(path);
  const existing = [usual, named(".test")].find(exists);
  if (existing !== undefined) return existing;
  const found = specPathsOf(workspace, sourcePath, settings);
  return found.find(exists) ?? found[0] ?? usual;
}

/** The paths at which the runner would find the spec of a source, best first. */
export function specPathsOf(
  workspace: Workspace,
  sourcePath: string,
  settings: Settings,
): string[] {
  try {
    return workspace.testing(sourcePath).found(namer(workspace, sourcePath, settings));
  } catch (error) {
    // A broken tsconfig ends only a run that goes on to compile the source.
    if (error instanceof UsageError) return [];
    throw error;
  }
}

function namer(
  workspace: Workspace,
  path: string,
  { specRoot }: Settings,
): (suffix: string) => string {
  const placed = specRoot === undefined ? path : mirrored(workspace, path, specRoot);
  return (suffix) => placed.replace(EXTENSION, (end) => suffix + end);
}

function mirrored(workspace: Workspace, sourcePath: string, specRoot: string): string {
  const { root, sourceRoot } = findLayout(workspace.files, sourcePath);
  // A spec root that several projects share keeps each project's path, so that none collide.
  const base = isInside(root, specRoot) && isInside(sourceRoot, sourcePath)
    ? sourceRoot
    : commonFolder(root, specRoot);
  return join(specRoot, relative(base, sourcePath));
}
