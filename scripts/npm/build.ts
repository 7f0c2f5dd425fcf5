/**
 * Builds the npm package into dist/. npm runs this under Node, from the root, as the `prepare`
 * script: for `npm pack`, and for an install from a Git URL.
 */
import { copyFileSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { collectionFiles } from "../../lib/angular_cli/collection_files.ts";
import { bundle, SCHEMATICS_ENTRY } from "./bundle.ts";
import { declarations } from "./declarations.ts";
import { notices } from "./notices.ts";

const DIST = "dist";
const TABLE_SCHEMAS = "lib/migrate/schemas";

function writeAll(folder: string, files: Readonly<Record<string, string>>): void {
  for (const [name, text] of Object.entries(files)) {
    const path = join(DIST, folder, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  }
}

function copySchemas(): void {
  const tables = readdirSync(TABLE_SCHEMAS).map((name) => join(TABLE_SCHEMAS, name));
  mkdirSync(join(DIST, "schemas"));
  for (const path of ["lib/commands/config.schema.json", ...tables]) {
    copyFileSync(path, join(DIST, "schemas", basename(path)));
  }
}

rmSync(DIST, { recursive: true, force: true });
const packages = await bundle(DIST);
writeAll(".", { "THIRD-PARTY-NOTICES.txt": notices(packages) });
writeAll("types", declarations("mod.ts"));
writeAll("schematics", collectionFiles(`../${SCHEMATICS_ENTRY}.js`));
copySchemas();
