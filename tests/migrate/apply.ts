import { applyChanges, type ChangesReport } from "../../lib/migrate/apply_changes.ts";
import { callRule } from "../../lib/tree/rule.ts";
import { type Files, treeOf } from "../workspace/in_memory.ts";

export type Changes = Record<string, unknown[]>;

export function tableFiles(changes: Changes): Record<string, string> {
  return Object.fromEntries(
    Object.entries(changes).map(([name, list]) => [
      `changes/${name}.json`,
      JSON.stringify({ changes: list }, undefined, 2),
    ]),
  );
}

/** Applies tables to files in memory. Notes read `file:line:column: message`. */
export async function apply(changes: Changes, files: Files, paths?: string[]) {
  const tree = treeOf({ ...tableFiles(changes), ...files });
  const report: ChangesReport = { errors: [], warnings: [] };
  await callRule(applyChanges({ changes: "changes", paths, report }), tree);
  return {
    tree,
    changed: tree.actions.map(({ path }) => path.replace("/app/", "")).sort(),
    errors: report.errors.map(noteText),
    warnings: report.warnings.map(noteText),
  };
}

export function noteText({ path, line, column, message }: ChangesReport["errors"][number]) {
  return `${[path?.replace("/app/", ""), line, column].filter(Boolean).join(":")}: ${message}`;
}

/** Splits a text in which `«old→new»` marks each change into its states before and after. */
export function states(marked: string) {
  const change = /«([^→]*)→([^»]*)»/g;
  return { before: marked.replace(change, "$1"), after: marked.replace(change, "$2") };
}
