import type { Outline } from "../analysis/outline.ts";
import { emptyReport, warnInto } from "../report.ts";
import { resolve } from "../tree/path.ts";
import { FileDoesNotExistError } from "../tree/tree_errors.ts";
import type { Note } from "./run_command.ts";
import { open, type Where } from "./where.ts";

/** What a source file holds. */
export interface Analysis {
  /** The exported classes and functions that a spec would test, in the file's order. */
  readonly subjects: readonly Outline[];
  /** What made the answer less certain, such as an import whose types are missing. */
  readonly warnings: readonly Note[];
}

/**
 * Reads a source file with the TypeScript compiler, without running it. A file that is missing or
 * has a syntax error throws a `FileError`.
 *
 * @example
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * import { analyse, memoryTree } from "@scuri/cli";
 *
 * const tree = memoryTree({
 *   "/cart.ts": "export class Cart { constructor(private tax: number) {} total() { return 1; } }",
 * });
 * const { subjects: [cart] } = await analyse("cart.ts", { tree });
 * deepStrictEqual(cart.dependencies.map(({ name }) => name), ["tax"]);
 * deepStrictEqual(cart.members.map(({ name }) => name), ["total"]);
 * ```
 */
export async function analyse(path: string, where: Where = {}): Promise<Analysis> {
  const { files: tree, cwd } = open(where);
  const source = resolve(cwd, path);
  if (!tree.exists(source)) throw new FileDoesNotExistError(source);
  const { Analyser } = await import("../analysis/analyser.ts");
  const { Recipes } = await import("../plan/recipes/recipe_book.ts");
  const { Workspace } = await import("../workspace/workspace.ts");
  const report = emptyReport();
  const warn = warnInto(report);
  // An outline is the same under every runner, so a project need not have one.
  const workspace = new Workspace(tree, warn, () => "vitest");
  const facts = await new Analyser(tree, workspace, [source])
    .analyse(source, new Recipes([]).standIns, false, true);
  const subjects = facts.subjects.map(({ outline }) => outline);
  for (const message of subjects.length > 0 ? facts.warnings : []) warn(message, { path: source });
  return { subjects, warnings: report.warnings };
}
