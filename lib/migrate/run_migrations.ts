// @ts-types="@types/semver"
import semver from "semver";
import { FileError, ScuriError } from "../errors.ts";
import { callRule, type Rule } from "../tree/rule.ts";
import type { Tree } from "../tree/tree.ts";
import { firstLineOf } from "../workspace/config_file.ts";
import type { Migration, MigrationContext } from "./migrations.ts";

/** The migrations with `from` < version ≤ `to`, in order of version and then of the list. */
export function migrationsBetween(
  migrations: readonly Migration[],
  from: string,
  to: string,
): Migration[] {
  return migrations.filter(({ version }) => semver.gt(version, from) && semver.lte(version, to))
    .sort((a, b) => semver.compare(a.version, b.version));
}

/** Runs migrations in turn. If one throws, the tree holds nothing of any of them. */
export function runMigrations(migrations: readonly Migration[], context: MigrationContext): Rule {
  return async (tree: Tree): Promise<void> => {
    let work = tree.branch();
    for (const migration of migrations) {
      try {
        work = await callRule(migration.factory(context), work);
      } catch (error) {
        if (error instanceof ScuriError) throw error;
        const message = `The migration ${migration.name} failed (${firstLineOf(error)}). ` +
          "Nothing was changed. Please report it.";
        throw new FileError(message, {}, { cause: error });
      }
    }
    tree.merge(work);
  };
}
