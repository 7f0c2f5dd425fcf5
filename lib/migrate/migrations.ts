import type { RunContext } from "../report.ts";
import type { Rule } from "../tree/rule.ts";

/** What a migration gets: the folder that it was started in, and the report that it fills in. */
export interface MigrationContext extends Pick<RunContext, "cwd" | "report"> {
  /** A config file that the search would not find, as an absolute path. */
  readonly config?: string;
}

export interface Migration {
  readonly name: string;
  /** The version of SCuri that made it necessary. */
  readonly version: string;
  readonly description: string;
  /** Running the rule on a project that has been migrated changes nothing. */
  factory(context: MigrationContext): Rule;
}

/** Every migration. `scuri migrate` and the package's `ng-update` collection both read this. */
export const MIGRATIONS: readonly Migration[] = [
  {
    name: "from-scuri-1",
    version: "2.0.0",
    description: "Move a project from scuri 1.x to @scuri/cli.",
    factory: (context) => async () =>
      (await import("./from_scuri_1/from_scuri_1.ts")).fromScuri1(context),
  },
];
