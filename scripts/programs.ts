import { mkdirSync, mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const REPOSITORY: string = fileURLToPath(new URL("../", import.meta.url));

/** A step of a build failed for a reason outside our code, which the message gives. */
export class BuildError extends Error {}

/** Runs a program, and gives what it printed on its standard output. */
export async function run(
  program: string,
  args: readonly string[],
  options: Pick<Deno.CommandOptions, "cwd" | "env"> = {},
): Promise<string> {
  const command = new Deno.Command(program, { ...options, args: [...args], stdin: "null" });
  let finished: Deno.CommandOutput;
  try {
    finished = await command.output();
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
    throw new BuildError(`${program} is needed for this build, and is not on the PATH.`);
  }
  const [out, err] = [finished.stdout, finished.stderr].map((b) => new TextDecoder().decode(b));
  if (finished.success) return out;
  throw new BuildError(`${[program, ...args].join(" ")} failed:\n${out}${err}`.trimEnd());
}

export function npm(cwd: string, ...args: string[]): Promise<string> {
  const program = Deno.build.os === "windows" ? "npm.cmd" : "npm";
  return run(program, [...args, "--prefer-offline", "--no-audit", "--no-fund"], { cwd });
}

/** A folder outside the checkout. Declare it with `using`. */
export function temporaryFolder(): Disposable & { readonly root: string } {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "scuri-build-")));
  return { root, [Symbol.dispose]: () => rmSync(root, { recursive: true }) };
}

/** Waits until no other process works on a path. The system frees the lock if this one is killed. */
export async function lock(path: string): Promise<Disposable> {
  mkdirSync(dirname(path), { recursive: true });
  const file = await Deno.open(`${path}.lock`, { create: true, write: true });
  await file.lock(true);
  return file;
}
