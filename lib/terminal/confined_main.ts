import { whyProcesses } from "./runtime.ts";
import { processTerminal } from "./terminal.ts";

/**
 * Runs a command line in a standalone executable, and gives its exit code. Only a run that
 * verifies keeps the permission to start processes, and the others lose it before any config loads:
 * at once, or with `--since` when Git has answered.
 */
export async function confinedMain(
  args: readonly string[],
  giveUpProcesses: () => void,
): Promise<number> {
  const reason = await whyProcesses(args);
  if (!reason) giveUpProcesses();
  const { main } = await import("./main.ts");
  return await main(args, { ...processTerminal(), ...reason === "since" && { giveUpProcesses } });
}
