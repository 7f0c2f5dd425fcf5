import { stamped } from "../../spec/record/stamp.ts";
import type { PlannedJob } from "./job.ts";
import { originsOf } from "./origins_of.ts";
import type { SpecRun } from "./spec_run.ts";

/** The text of a new spec, with the comment by which an update knows what is ours. */
export function withRecord(run: SpecRun, job: PlannedJob, text: string): string {
  const { specPath, plan, settings } = job;
  const style = settings.style === "builder" ? undefined : settings.style;
  return stamped(text, specPath, plan, originsOf(run, job), { style, verified: run.verifies });
}
