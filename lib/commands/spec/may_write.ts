import { FileError } from "../../errors.ts";
import type { Job } from "./job.ts";
import type { SpecRun } from "./spec_run.ts";

/** Whether a job may write its spec. One that exists is an error for a named source. */
export function mayWrite(run: SpecRun, { sourcePath, specPath, settings, named }: Job): boolean {
  if (settings.update || settings.force || !run.tree.exists(specPath)) return true;
  if (named) {
    throw new FileError(
      "The spec already exists. Use --update to add what it lacks, or --force to overwrite it.",
      { path: specPath },
    );
  }
  run.report.skipped.push({ path: sourcePath, reason: "it already has a spec" });
  return false;
}
