import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { writeText } from "../../bench/field/files.ts";
import { runProcess } from "../../bench/field/process.ts";
import { REPOSITORY } from "../../scripts/programs.ts";
import { tarball, unpackTarball } from "../../scripts/npm/tarball.ts";
import { assertSucceeded } from "../runners/assertions.ts";

export { REPOSITORY, tarball };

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

/** Unpacks the tarball into a project's packages. It has no dependencies, so that is an install. */
export async function unpackInto(root: string, name = "@scuri/cli") {
  await unpackTarball(join(root, "node_modules", name));
}
