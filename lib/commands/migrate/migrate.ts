import { UsageError } from "../../errors.ts";
import { type RunContext, warnInto } from "../../report.ts";
import { resolve } from "../../tree/path.ts";
import { callRule, type Rule } from "../../tree/rule.ts";
import type { Tree } from "../../tree/tree.ts";
import { ProjectFiles } from "../../workspace/project_files.ts";

export interface MigrateOptions {
  readonly paths?: readonly string[];
  readonly from?: string;
  readonly to?: string;
  readonly only?: string;
  readonly changes?: string;
  readonly config?: string;
}

/** Runs the versioned migrations that the options choose, and then the change tables. */
export function migrate(options: MigrateOptions, { cwd, report, progress }: RunContext): Rule {
  return async (tree: Tree): Promise<void> => {
    const { paths, changes, from, to, only } = options;
    if (paths !== undefined && changes === undefined) {
      throw new UsageError(`A path such as ${paths[0]} goes with --changes <folder>. Add that.`);
    }
    const files = new ProjectFiles(tree, warnInto(report));
    report.roots.add(files.workspaceRoot(cwd) ?? cwd);

    if (changes === undefined || (from ?? to ?? only) !== undefined) {
      const { chooseMigrations } = await import("./choose_migrations.ts");
      const { runMigrations } = await import("../../migrate/run_migrations.ts");
      const config = options.config && resolve(cwd, options.config);
      const chosen = chooseMigrations(options, files, cwd);
      await callRule(runMigrations(chosen, { cwd, report, config }), tree);
    }
    if (changes !== undefined) {
      const { applyChanges } = await import("../../migrate/apply_changes.ts");
      await callRule(applyChanges({ changes, paths, cwd, report, progress }), tree);
    }
  };
}
