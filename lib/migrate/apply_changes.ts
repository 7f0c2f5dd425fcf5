import { FileError, type Place, type ScuriError } from "../errors.ts";
import { isInside, resolve } from "../tree/path.ts";
import type { Rule } from "../tree/rule.ts";
import type { Tree } from "../tree/tree.ts";
import { OutsideProjectError } from "../tree/tree_errors.ts";
import { ProjectFiles, type Warn } from "../workspace/project_files.ts";
import { editFinder } from "./changes/file_edits.ts";
import { findTargets } from "./changes/find_targets.ts";
import { readTables } from "./changes/read_tables.ts";
import { stageEdits } from "./findings.ts";
import { placeFinder } from "./place_finder.ts";
import type { UserFile } from "./unparsable.ts";

/** What `applyChanges` has to say. It adds to these lists as it runs. Paths are absolute. */
export interface ChangesReport {
  /** The files that could not be read or parsed, which are left as they are. */
  readonly errors: (Place & { readonly message: string })[];
  /** The entries that were skipped, and the places that need a person. */
  readonly warnings: (Place & { readonly message: string })[];
}

/** What `applyChanges` applies, and to which files. */
export interface ChangesOptions {
  /** The folder of change tables. Like every file, it is read through the tree. */
  readonly changes: string;
  /** The files, folders or globs to change. By default, all of `cwd`. */
  readonly paths?: readonly string[];
  /** The folder that relative paths start from. By default, the tree's root. */
  readonly cwd?: string;
  /** Takes the errors and warnings of the run. */
  readonly report: ChangesReport;
  /** Called before each file. `done` counts the files already handled. */
  progress?(done: number, total: number, path: string): void;
}

/**
 * A rule that applies a folder of change tables (`classes.json`, `selectors.json`, `inputs.json`,
 * `outputs.json`, `theme-props.json`) to TypeScript, templates and SCSS. Every byte outside the
 * changed names stays. A table that fails its schema throws a `UsageError` before any edit.
 *
 * @example
 * ```ts
 * import { deepStrictEqual, strictEqual } from "node:assert";
 * import { memoryTree } from "../tree/memory_host.ts";
 * import { callRule } from "../tree/rule.ts";
 * import { applyChanges } from "./apply_changes.ts";
 *
 * const changes = [{ type: "component", selector: "ui-tab", replaceWith: "ui-page" }];
 * const tree = memoryTree({
 *   "/changes/selectors.json": JSON.stringify({ changes }),
 *   "/src/app.html": "<ui-tab-bar><ui-tab /></ui-tab-bar>",
 * });
 * const report = { errors: [], warnings: [] };
 * await callRule(applyChanges({ changes: "changes", paths: ["src"], report }), tree);
 * strictEqual(tree.readText("/src/app.html"), "<ui-tab-bar><ui-page /></ui-tab-bar>");
 * deepStrictEqual(report, { errors: [], warnings: [] });
 * ```
 */
export function applyChanges({ changes, paths, cwd, report, progress }: ChangesOptions): Rule {
  const warn: Warn = (message, place) => report.warnings.push({ ...place, message });
  const fail = ({ place, message }: ScuriError): void => {
    report.errors.push({ ...place, message });
  };
  const guarded = async (work: () => void | Promise<void>): Promise<void> => {
    try {
      await work();
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      fail(error);
    }
  };

  return async (tree: Tree): Promise<void> => {
    const base = resolve(tree.root, cwd ?? ".");
    const tables = readTables(tree, resolve(base, changes), warn);
    const project = new ProjectFiles(tree, warn);
    const root = tree.realPath(project.workspaceRoot(base) ?? base);
    const files: UserFile[] = [];
    for (const path of findTargets(project, base, paths ?? ["."], fail)) {
      await guarded(() => void files.push({ path, text: tree.readText(path) ?? "" }));
    }

    // Imports are resolved against the files as they were, so the edits wait in a branch.
    const edited = tree.branch();
    const findEdits = editFinder(tree, tables, files, warn);
    for (const [done, file] of files.entries()) {
      progress?.(done, files.length, file.path);
      await guarded(async () => {
        const { edits, notes } = await findEdits(file);
        if (edits.length + notes.length === 0) return;
        const destination = tree.realPath(file.path);
        if (!isInside(root, destination)) throw new OutsideProjectError(file.path, destination);
        stageEdits(edited, file.path, edits);
        const placeOf = placeFinder(file);
        for (const { offset, message } of notes) warn(message, placeOf(offset));
      });
    }
    tree.merge(edited);
  };
}
