import { existsSync, mkdirSync, readFileSync, rmSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { readText } from "../files.ts";
import { type Finished, runProcess } from "../process.ts";
import type { RunContext, RunResults } from "./results.ts";

/** What a runner's results file holds, once read. Its paths may be absolute. */
export type Reported = Pick<RunResults, "tests" | "errors">;

/** Runs the command of an installed package, such as `@angular/cli` or `jest`. */
export function runPackage(
  { root, node }: RunContext,
  name: string,
  args: readonly string[],
  { cwd = ".", env = {} }: { cwd?: string; env?: Record<string, string> } = {},
): Promise<Finished> {
  const folder = join(root, "node_modules", name);
  if (!existsSync(folder)) throw new Error(`${folder}: missing. Install the workspace's packages.`);
  const { bin } = JSON.parse(readText(folder, "package.json"));
  const script = join(folder, typeof bin === "string" ? bin : Object.values<string>(bin)[0]);
  return runProcess(node, [script, ...args], { cwd: join(root, cwd), env });
}

/** A folder of the workspace for what the runners leave behind. */
export function cacheFolder(root: string): string {
  const folder = join(root, ".cache");
  mkdirSync(folder, { recursive: true });
  return folder;
}

/** Starts a runner that writes its results to the path that it is given, and reads them. */
export async function collect(
  root: string,
  start: (resultsPath: string) => Promise<Finished>,
  read: (json: string) => Reported = JSON.parse,
): Promise<RunResults> {
  const path = join(cacheFolder(root), "results.json");
  rmSync(path, { force: true });
  const { code, output } = await start(path);
  const { tests, errors }: Reported = existsSync(path) ? read(readFileSync(path, "utf8")) : {
    tests: [],
    errors: [{ file: undefined, message: `the runner exited ${code}:\n${output}` }],
  };
  const local = (file: string): string => relative(root, resolve(root, file)).replaceAll("\\", "/");
  return {
    tests: tests.map((test) => ({
      ...test,
      file: local(test.file),
      message: stripVTControlCharacters(test.message),
    })),
    errors: errors.map(({ file, message }) => ({
      file: file && local(file),
      message: stripVTControlCharacters(message),
    })),
    ok: code === 0,
    output,
  };
}
