import { delimiter, dirname, isAbsolute, join } from "node:path";
import { stripVTControlCharacters } from "node:util";

/** How a process ended, and what it printed, without colour. */
export interface Finished {
  readonly code: number;
  readonly stdout: string;
  readonly stderr: string;
  /** Both streams, for messages. */
  readonly output: string;
}

export interface ProcessOptions {
  readonly cwd: string;
  readonly env?: Readonly<Record<string, string>>;
}

const LIMIT_MS = 20 * 60_000;

/** Runs a program to its end. Its folder leads the PATH, so that its children use the same one. */
export async function runProcess(
  program: string,
  args: readonly string[],
  { cwd, env }: ProcessOptions,
): Promise<Finished> {
  const folders = [...(isAbsolute(program) ? [dirname(program)] : []), Deno.env.get("PATH") ?? ""];
  const result = await new Deno.Command(program, {
    args: [...args],
    cwd,
    env: { PATH: folders.join(delimiter), NO_COLOR: "1", NG_CLI_ANALYTICS: "false", ...env },
    stdin: "null",
    signal: AbortSignal.timeout(LIMIT_MS),
  }).output();
  const stdout = stripVTControlCharacters(new TextDecoder().decode(result.stdout));
  const stderr = stripVTControlCharacters(new TextDecoder().decode(result.stderr));
  return { code: result.code, stdout, stderr, output: stdout + stderr };
}

/** Runs the command of a workspace's package, such as `@angular/cli` or `typescript`. */
export function runPackage(
  { root, node }: { readonly root: string; readonly node: string },
  name: string,
  args: readonly string[],
  { cwd = ".", env = {} }: Partial<ProcessOptions> = {},
): Promise<Finished> {
  const folder = join(root, "node_modules", name);
  const { bin } = JSON.parse(Deno.readTextFileSync(join(folder, "package.json")));
  const script = join(folder, typeof bin === "string" ? bin : Object.values<string>(bin)[0]);
  return runProcess(node, [script, ...args], { cwd: join(root, cwd), env });
}
