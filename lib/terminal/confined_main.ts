import { asksToVerify } from "./runtime.ts";

/**
 * Runs a command line in a standalone executable, and gives its exit code. Only a run that
 * verifies keeps the permission to start processes, and the others lose it before any config loads.
 */
export async function confinedMain(
  args: readonly string[],
  giveUpProcesses: () => void,
): Promise<number> {
  if (!await asksToVerify(args)) giveUpProcesses();
  const { main } = await import("./main.ts");
  return await main(args);
}
