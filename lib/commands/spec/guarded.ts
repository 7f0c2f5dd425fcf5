import { ScuriError, UsageError } from "../../errors.ts";
import type { Report } from "../../report.ts";
import { firstLineOf } from "../../workspace/config_file.ts";

/** Runs the work for one path. Whatever fails is reported for it; only a `UsageError` ends the run. */
export async function guarded(
  report: Report,
  path: string,
  work: () => void | Promise<void>,
): Promise<void> {
  try {
    await work();
  } catch (error) {
    if (error instanceof UsageError) throw error;
    if (error instanceof ScuriError) {
      report.errors.push({
        ...error.place,
        path: error.place.path ?? path,
        message: error.message,
      });
      return;
    }
    const message = `SCuri failed on this file (${firstLineOf(error)}). ` +
      "Please report it, with the output of a run under SCURI_DEBUG=1.";
    report.errors.push({ path, message, stack: error instanceof Error ? error.stack : undefined });
  }
}
