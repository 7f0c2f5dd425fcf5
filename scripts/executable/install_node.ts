import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { join } from "node:path";
import { BuildError, lock, npm, REPOSITORY } from "../programs.ts";

const MANIFESTS = join(REPOSITORY, "scripts/executable/node");
const FOLDER = join(REPOSITORY, ".cache", "node");
const STAMP = join(FOLDER, "node_modules", ".installed");

/** Installs the locked Node for this system from npm, unless it is there, and gives its program. */
export async function installNode(): Promise<string> {
  const wanted = createHash("sha256").update(Deno.build.target)
    .update(fs.readFileSync(join(MANIFESTS, "package-lock.json"))).digest("hex");
  using _lock = await lock(FOLDER);
  const isCurrent = fs.existsSync(STAMP) && fs.readFileSync(STAMP, "utf8") === wanted;
  if (!isCurrent) {
    fs.cpSync(MANIFESTS, FOLDER, { recursive: true });
    await npm(FOLDER, "ci", "--include=optional", "--ignore-scripts");
  }
  const packages = join(FOLDER, "node_modules");
  const node = (fs.existsSync(packages) ? fs.readdirSync(packages) : [])
    .flatMap((name) => ["node", "node.exe"].map((file) => join(packages, name, "bin", file)))
    .find((path) => fs.existsSync(path));
  // npm passes over an optional package that it could not download.
  if (node === undefined) {
    throw new BuildError(
      `npm installed no Node for ${Deno.build.os} on ${Deno.build.arch}. ` +
        "It has none for this system, or its registry cannot be reached.",
    );
  }
  fs.writeFileSync(STAMP, wanted);
  return node;
}
