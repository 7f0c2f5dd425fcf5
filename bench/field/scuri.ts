import { delimiter, dirname, isAbsolute } from "node:path";
import { fileURLToPath } from "node:url";
import { type Finished, runProcess } from "./process.ts";

const CLI = fileURLToPath(new URL("../../cli.ts", import.meta.url));
const CONFIG = fileURLToPath(new URL("../../deno.json", import.meta.url));

/** What `scuri spec --json` prints. */
export interface ScuriReport {
  readonly actions: readonly { readonly kind: string; readonly path: string }[];
  readonly skipped: readonly { readonly path: string; readonly reason: string }[];
  readonly errors: readonly { readonly path: string; readonly message: string }[];
  readonly todos: readonly {
    readonly path: string;
    readonly test: string;
    readonly reason: string;
  }[];
  readonly verified?: Readonly<Record<"tests" | "recorded" | "corrected" | "todos", number>>;
}

/** Runs this checkout's command line in a folder. */
export function runScuri(cwd: string, args: readonly string[], node?: string): Promise<Finished> {
  // `--verify` takes the first Node on the PATH.
  const env = node && isAbsolute(node)
    ? { PATH: dirname(node) + delimiter + Deno.env.get("PATH") }
    : undefined;
  return runProcess(Deno.execPath(), ["run", "-A", "--config", CONFIG, CLI, ...args], { cwd, env });
}

/** Runs `scuri spec` and returns its report. A run that prints none has crashed, and throws. */
export async function generateSpecs(
  cwd: string,
  args: readonly string[],
  node?: string,
): Promise<ScuriReport> {
  return reportOf(await runScuri(cwd, ["spec", ...args, "--json"], node));
}

export function reportOf(finished: Finished): ScuriReport {
  try {
    return JSON.parse(finished.stdout);
  } catch (cause) {
    throw new Error(`scuri exited ${finished.code} with no report:\n${finished.output}`, { cause });
  }
}
