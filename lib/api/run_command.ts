import { isDryRun } from "../commands/command.ts";
import type { Place } from "../errors.ts";
import { emptyReport } from "../report.ts";
import { commit } from "../tree/commit.ts";
import { callRule } from "../tree/rule.ts";
import type { Action } from "../tree/tree.ts";
import { checkOptions, commandNamed } from "./check_options.ts";
import { replay } from "./layer.ts";
import { open, type Where } from "./where.ts";

/** An error or a warning, and the place that it is about. */
export interface Note extends Place {
  /** The cause and the remedy, on one line. */
  readonly message: string;
}

/** What a command did. Paths are absolute. */
export interface RunResult {
  /** The changes that it made, or under `dryRun` would make. */
  readonly actions: readonly Action[];
  /** The files that it refused. The command line exits 1 when there are any. */
  readonly errors: readonly Note[];
  /** What the user should know, though it stopped nothing. */
  readonly warnings: readonly Note[];
  /** The files that it passed over. */
  readonly skipped: readonly { readonly path: string; readonly reason: string }[];
  /** The tests that it could not arrange. */
  readonly todos: readonly {
    readonly path: string;
    readonly test: string;
    readonly reason: string;
  }[];
  /** Under `verify`: the tests that ran and passed, the values recorded, the predictions corrected. */
  readonly verified?: {
    readonly tests: number;
    readonly recorded: number;
    readonly corrected: number;
    /** For the specs that a person wrote: their sources' branches, and how many the suite runs. */
    readonly branches?: { readonly total: number; readonly before: number; readonly after: number };
  };
}

/** Where a command runs, and its own options under their camelCase names. */
export interface CommandOptions extends Where {
  /** Do everything but change the disk or the tree. */
  readonly dryRun?: boolean;
  readonly [option: string]: unknown;
}

/**
 * Runs a command of the command line, whose plain arguments are the option `paths`. A file that is
 * refused is listed in `errors`, and the others are written. Wrong options, config or templates
 * throw a `UsageError`, and nothing is written.
 *
 * @example
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * import { memoryTree, runCommand } from "@scuri/cli";
 *
 * const tree = memoryTree({ "/package.json": "{}" });
 * await runCommand("autospy", { tree, for: "jest", path: "testing" });
 * deepStrictEqual(tree.list("/testing").files, ["auto-spy.ts"]);
 * ```
 */
export async function runCommand(name: string, options: CommandOptions = {}): Promise<RunResult> {
  const { tree, cwd: _cwd, dryRun: _dryRun, ...own } = options;
  const command = commandNamed(name);
  const checked = checkOptions(command, own);
  const { files, cwd } = open(options);
  const report = emptyReport();
  const done = await callRule((await command.load())(checked, { cwd, report }), files);
  const { actions } = done;
  const dryRun = Boolean(options.dryRun) || isDryRun(checked);
  if (tree === undefined) {
    await commit(done, { root: report.roots.size > 0 ? [...report.roots] : cwd, dryRun });
  } else if (!dryRun) replay(actions, tree);
  const { errors, warnings, skipped, todos, verified } = report;
  return { actions, errors, warnings, skipped, todos, ...verified && { verified } };
}
