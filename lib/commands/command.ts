import type { RunContext } from "../report.ts";
import type { CommandSchema } from "../schema/schema.ts";
import type { Rule } from "../tree/rule.ts";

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
