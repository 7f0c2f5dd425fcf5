import { isDryRun } from "../commands/command.ts";
import { COMMANDS } from "../commands/command_list.ts";
import { ScuriError, UsageError } from "../errors.ts";
import { emptyReport } from "../report.ts";
import { InterruptedError } from "../tree/tree_errors.ts";
import { about } from "./about.ts";
import { overviewHelp } from "./help.ts";
import { parseInvocation } from "./invocation.ts";
import type { Outcome } from "./outcome.ts";
import { printJson } from "./print_json.ts";
import { printActions, printNotes } from "./print_text.ts";
import { askerOf, withAnswers } from "./prompts.ts";
import { processTerminal, type Terminal } from "./terminal.ts";

/** As a shell reports them: 128 and the signal's number. */
const EXIT_OF_SIGNAL: Readonly<Record<string, number>> = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 };

/** Runs a command line and gives its exit code. */
export async function main(
  args: readonly string[],
  terminal: Terminal = processTerminal(),
): Promise<number> {
  const report = emptyReport();
  // Until the flags are read, and in case they cannot be, go by how they look.
  let json = args.some((argument) => /^--json(=true)?$/.test(argument));
  let dryRun = false;
  try {
    const invocation = parseInvocation(args, COMMANDS);
    switch (invocation.kind) {
      case "version":
      case "help":
        terminal.out.write(`${about(invocation)}\n`);
        return 0;
      case "empty":
        terminal.err.write(`${overviewHelp(COMMANDS)}\n`);
        return 2;
      case "run": {
        const { command, options } = invocation;
        const { runOnDisk } = await import("./run_on_disk.ts");
        json = options.json === true;
        dryRun = isDryRun(options);
        const answered = await withAnswers(command.schema, options, askerOf(terminal));
        const changes = await runOnDisk(command, answered, terminal, report);
        print(terminal, json, { dryRun, changes, report });
        return report.errors.length > 0 ? 1 : 0;
      }
    }
  } catch (error) {
    // Nothing was written, so what the run had counted is not true.
    const errors = [...report.errors, describe(error)];
    const failed = { ...emptyReport(), warnings: report.warnings, errors };
    print(terminal, json, { dryRun, changes: [], report: failed });
    if (error instanceof InterruptedError) return EXIT_OF_SIGNAL[error.signal] ?? 1;
    return error instanceof UsageError ? 2 : 1;
  }
}

function print(terminal: Terminal, json: boolean, outcome: Outcome): void {
  (json ? printJson : printActions)(terminal, outcome);
  printNotes(terminal, outcome);
}

function describe(error: unknown): Outcome["report"]["errors"][number] {
  if (error instanceof ScuriError) return { ...error.place, message: error.message };
  return {
    message: `SCuri failed (${String(error)}). ` +
      "Please report it, with the output of a run under SCURI_DEBUG=1.",
    stack: error instanceof Error ? error.stack : undefined,
  };
}
