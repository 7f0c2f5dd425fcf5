import type { ChangesOptions } from "../migrate/apply_changes.ts";
import type { Rule } from "../tree/rule.ts";

/**
 * A rule that applies a folder of change tables to TypeScript, templates and SCSS, as
 * `scuri migrate --changes` does. A table that fails its schema throws a `UsageError`.
 *
 * @example
 * ```ts
 * import { strictEqual } from "node:assert";
 * import { applyChanges, callRule, memoryTree } from "@scuri/cli";
 *
 * const changes = [{ name: "Tab", replaceWith: "Page" }];
 * const tree = memoryTree({
 *   "/changes/classes.json": JSON.stringify({ changes }),
 *   "/src/app.ts": 'import { Tab } from "ui";',
 * });
 * await callRule(applyChanges({ changes: "changes", report: { errors: [], warnings: [] } }), tree);
 * strictEqual(tree.readText("/src/app.ts"), 'import { Page } from "ui";');
 * ```
 */
export function applyChanges(options: ChangesOptions): Rule {
  return async () => (await import("../migrate/apply_changes.ts")).applyChanges(options);
}
