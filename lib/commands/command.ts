import type { Rule } from "../tree/rule.ts";
import type { Report } from "./report.ts";
import type { CommandSchema } from "./schema.ts";

/** What a front end gives to a command besides its options. */
export interface RunContext {
  /** The absolute folder that the paths in the options start from. */
  readonly cwd: string;
  /** The command fills this in as its rule runs. */
  readonly report: Report;
  /** Called before each file of a run. `done` counts the files already handled. */
  progress?(done: number, total: number, path: string): void;
}

/** Options that have passed their command's schema. */
export type Options = Readonly<Record<string, unknown>>;

export interface Command {
  readonly name: string;
  readonly schema: CommandSchema;
  /** Loads the command's code, which help and usage errors do without. */
  load(): Promise<(options: Options, context: RunContext) => Rule>;
}

/** Whether a front end must leave the disk alone, whatever the command has staged. */
export function isDryRun(options: Options): boolean {
  return options.dryRun === true || options.check === true;
}
