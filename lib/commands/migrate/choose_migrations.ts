// @ts-types="@types/semver"
import semver from "semver";
import { UsageError } from "../../errors.ts";
import { declaredRange, OLD_PACKAGE } from "../../migrate/from_scuri_1/package_names.ts";
import { type Migration, MIGRATIONS } from "../../migrate/migrations.ts";
import { migrationsBetween } from "../../migrate/run_migrations.ts";
import { join } from "../../tree/path.ts";
import { VERSION } from "../../version.ts";
import type { ProjectFiles } from "../../workspace/project_files.ts";
import type { MigrateOptions } from "./migrate.ts";

/** The migrations that `--only`, or `--from` and `--to`, ask for. */
export function chooseMigrations(
  options: MigrateOptions,
  files: ProjectFiles,
  cwd: string,
): Migration[] {
  if (options.only !== undefined) {
    if ((options.from ?? options.to) !== undefined) {
      throw new UsageError(
        "--only runs one migration, whatever its version. Drop --from and --to.",
      );
    }
    const named = MIGRATIONS.filter(({ name }) => name === options.only);
    if (named.length > 0) return named;
    const names = MIGRATIONS.map(({ name }) => name).join(", ");
    throw new UsageError(`There is no migration ${options.only}. Choose from: ${names}.`);
  }
  const to = versionOf("--to", options.to ?? VERSION);
  const from = versionOf("--from", options.from ?? declaredVersion(files, cwd));
  if (semver.gt(from, to)) {
    throw new UsageError(`--from ${from} is later than --to ${to}. Migrations only go forwards.`);
  }
  return migrationsBetween(MIGRATIONS, from, to);
}

/** A version may leave out its last parts, or be copied from `package.json` with its `^`. */
function versionOf(flag: string, text: string): string {
  const bare = text.trim().replace(/^[v^~=]/, "");
  const version = semver.valid(/^\d+(\.\d+)?$/.test(bare) ? semver.coerce(bare) : bare);
  if (version !== null) return version;
  throw new UsageError(`${flag} must be a version such as 1.4.0, not ${JSON.stringify(text)}.`);
}

function declaredVersion(files: ProjectFiles, cwd: string): string {
  const range = files.foldersAround(join(cwd, "package.json"))
    .map((folder) => declaredRange(files.manifest(folder, "package.json"), OLD_PACKAGE))
    .find((found) => found !== undefined);
  const version = range !== undefined && semver.validRange(range) && semver.minVersion(range);
  if (version) return version.version;
  throw new UsageError(
    "No version of scuri is in package.json. Pass --from <version>, or --changes <folder>.",
  );
}
