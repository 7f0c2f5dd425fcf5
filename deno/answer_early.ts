/**
 * Answers `--version` and `--help`, and exits. An entry point imports this first: Deno starts its
 * Node layer when the first `node:` or npm module runs, and that costs as much as Deno's own start.
 * So nothing that this imports may use either. The npm bundle leaves this file out.
 */
import { COMMANDS } from "../lib/commands/command_list.ts";
import { UsageError } from "../lib/errors.ts";
import { about } from "../lib/terminal/about.ts";
import { parseInvocation } from "../lib/terminal/invocation.ts";
import { IS_COMMAND } from "./is_command.ts";

function answer(): string | undefined {
  try {
    const invocation = parseInvocation(Deno.args, COMMANDS);
    return invocation.kind === "version" || invocation.kind === "help"
      ? about(invocation)
      : undefined;
  } catch (error) {
    // The front end reports wrong usage.
    if (error instanceof UsageError) return undefined;
    throw error;
  }
}

const text = IS_COMMAND ? answer() : undefined;
if (text !== undefined) {
  console.log(text);
  Deno.exit(0);
}
