import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { basename, join } from "node:path";
import { lock, npm, REPOSITORY, run, temporaryFolder } from "../programs.ts";

const CACHE = join(REPOSITORY, ".cache", "tarballs");
const KEEP_MS = 60 * 60_000;
const SOURCES = [
  "lib",
  "deno",
  "scripts/npm",
  "cli.ts",
  "mod.ts",
  "package.json",
  "package-lock.json",
  ".gitignore",
  "LICENSE",
  "README.md",
];

/** The path of what `npm pack` makes of the checkout. It is kept until a source changes. */
export async function tarball(): Promise<string> {
  const hash = createHash("sha256");
  for (const path of SOURCES.flatMap(filesAt)) {
    hash.update(`${path}\0`).update(fs.readFileSync(join(REPOSITORY, path)));
  }
  const path = join(CACHE, `scuri-${hash.digest("hex").slice(0, 16)}.tgz`);
  using _lock = await lock(CACHE);
  if (fs.existsSync(path)) return path;

  fs.mkdirSync(CACHE, { recursive: true });
  for (const old of fs.readdirSync(CACHE).map((name) => join(CACHE, name))) {
    if (Date.now() - fs.statSync(old).mtimeMs > KEEP_MS) fs.rmSync(old);
  }
  // In a copy, which leaves the checkout as it is.
  using copy = temporaryFolder();
  for (const source of SOURCES) {
    fs.cpSync(join(REPOSITORY, source), join(copy.root, source), { recursive: true });
  }
  await npm(copy.root, "ci", "--include=dev", "--ignore-scripts");
  const name = (await npm(copy.root, "pack")).trim().split("\n").at(-1)!;
  fs.copyFileSync(join(copy.root, name), `${path}.part`);
  fs.renameSync(`${path}.part`, path);
  return path;
}

/** Puts the package's files in a folder. */
export async function unpackTarball(folder: string): Promise<void> {
  const path = await tarball();
  fs.mkdirSync(folder, { recursive: true });
  // GNU tar would take the drive of a Windows path for a host.
  await run("tar", ["-xzf", basename(path), "--strip-components=1", "-C", folder], { cwd: CACHE });
}

function filesAt(path: string): string[] {
  const full = join(REPOSITORY, path);
  return fs.statSync(full).isDirectory()
    ? fs.readdirSync(full).sort().flatMap((name) => filesAt(`${path}/${name}`))
    : [path];
}
