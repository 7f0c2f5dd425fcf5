import type { Finished } from "../../bench/field/process.ts";
import type { Channel } from "../../lib/terminal/terminal.ts";

/** Runs a command line in this process, which spares each run but the first its start-up. */
export async function scuriInProcess(cwd: string, args: readonly string[]): Promise<Finished> {
  const { main } = await import("../../lib/terminal/main.ts");
  const printed = { stdout: "", stderr: "" };
  const [out, err] = (["stdout", "stderr"] as const).map((name): Channel => ({
    write: (text) => void (printed[name] += text),
    interactive: false,
    coloured: false,
    columns: 80,
  }));
  const code = await main(args, { cwd, out, err, debug: false });
  return { code, ...printed, output: printed.stdout + printed.stderr };
}
