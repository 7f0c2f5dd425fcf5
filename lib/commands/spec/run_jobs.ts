import type { Job, PlannedJob } from "./job.ts";
import { planJobs } from "./plan_jobs.ts";
import { findFaults, reportFaults } from "./spec_faults.ts";
import type { SpecRun } from "./spec_run.ts";
import { warnOfUnrun } from "./warn_unrun.ts";
import { writeSpec } from "./write_spec.ts";

/** Takes every job through the stages: analyse, plan, verify if asked, and write. */
export async function runJobs(run: SpecRun, jobs: readonly Job[]): Promise<void> {
  run.progress?.(0, jobs.length, jobs[0].sourcePath);
  // A broken tsconfig ends the run, so find out before any time is spent.
  for (const job of jobs) warnOfGaps(run, job);
  const updated = jobs.filter(({ settings, specPath }) =>
    settings.update && run.tree.exists(specPath)
  );
  findFaults(run, updated);
  if (run.verifies) {
    const planned: PlannedJob[] = [];
    await planJobs(run, jobs, "test", (job) => void planned.push(job));
    await (await import("./verify_jobs.ts")).verifyJobs(run, planned);
  } else await planJobs(run, jobs, "test", (job) => writeSpec(run, job));
  reportFaults(run, updated);
  warnOfUnrun(run, jobs);
}

function warnOfGaps({ workspace, warn }: SpecRun, job: Job): void {
  const { tsconfig, root } = workspace.project(job.sourcePath);
  if (tsconfig !== undefined) return;
  warn("No tsconfig was found, so default compiler options are used.", { path: root });
}
