import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { writeText } from "../../bench/field/files.ts";
import { runProcess } from "../../bench/field/process.ts";
import { assertSucceeded } from "../runners/assertions.ts";

export const REPOSITORY = fileURLToPath(new URL("../../", import.meta.url));

const CACHE = join(REPOSITORY, ".cache", "tarballs");
const KEEP_MS = 60 * 60_000;
const SOURCES =
  /^(lib\/|deno\/|scripts\/npm\/|(cli|mod)\.ts$|package(-lock)?\.json$|\.gitignore$|LICENSE$)/;

/** A folder outside the checkout. Declare it with `using`. */
export function scratchFolder(files: Record<string, string> = {}) {
  const root = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "scuri-distribution-")));
  for (const [path, text] of Object.entries(files)) writeText(root, path, text);
  return { root, [Symbol.dispose]: () => fs.rmSync(root, { recursive: true }) };
}

/** Runs npm and expects it to succeed: on the machine's own Node, or on the one given. */
export async function npm(cwd: string, args: string[], node?: string) {
  const finished = await runProcess(
    Deno.build.os === "windows" ? "npm.cmd" : "npm",
    [...args, "--prefer-offline", "--no-audit", "--no-fund"],
    { cwd, env: node ? { PATH: dirname(node) + delimiter + Deno.env.get("PATH") } : {} },
  );
  assertSucceeded(finished);
  return finished;
}

/** What a commit of the checkout as it stands would hold, less the tests. */
export async function checkoutFiles() {
  const listed = await runProcess("git", ["ls-files", "-zco", "--exclude-standard"], {
    cwd: REPOSITORY,
  });
  assertSucceeded(listed);
  const paths = listed.stdout.split("\0").sort()
    .filter((path) => path && !path.startsWith("tests/") && fs.existsSync(join(REPOSITORY, path)));
  return Object.fromEntries(paths.map((p) => [p, fs.readFileSync(join(REPOSITORY, p), "utf8")]));
}

/** The path of what `npm pack` makes of the checkout. Test files share it until a source changes. */
export async function tarball() {
  const files = await checkoutFiles();
  const sources = Object.entries(files).filter(([path]) => SOURCES.test(path));
  const hash = createHash("sha256").update(JSON.stringify(sources)).digest("hex");
  const path = join(CACHE, `scuri-${hash.slice(0, 16)}.tgz`);
  fs.mkdirSync(CACHE, { recursive: true });
  using lock = await Deno.open(`${CACHE}.lock`, { create: true, write: true });
  await lock.lock(true);
  if (fs.existsSync(path)) return path;

  for (const old of fs.readdirSync(CACHE).map((name) => join(CACHE, name))) {
    if (Date.now() - fs.statSync(old).mtimeMs > KEEP_MS) fs.rmSync(old);
  }
  using clone = scratchFolder(files);
  await npm(clone.root, ["ci", "--include=dev", "--ignore-scripts"]);
  const { stdout } = await npm(clone.root, ["pack"]);
  fs.copyFileSync(join(clone.root, stdout.trim().split("\n").at(-1)!), `${path}.part`);
  fs.renameSync(`${path}.part`, path);
  return path;
}

/** Unpacks the tarball into a project's packages. It has no dependencies, so that is an install. */
export async function unpackInto(root: string, name = "@scuri/cli") {
  const cwd = join(root, "node_modules", name);
  fs.mkdirSync(cwd, { recursive: true });
  const args = ["-xzf", await tarball(), "--strip-components=1"];
  assertSucceeded(await runProcess("tar", args, { cwd }));
}
