import { createSpec } from "./create_spec.ts";
import { type Job, type PlannedJob, templateOf } from "./job.ts";
import { mayWrite } from "./may_write.ts";
import { planJobs } from "./plan_jobs.ts";
import { provideExampleEnv } from "./provide_example_env.ts";
import type { SpecRun } from "./spec_run.ts";
import { warnOfUnrun } from "./warn_unrun.ts";

/** Takes every job through the stages: analyse, plan, write. */
export async function runJobs(run: SpecRun, jobs: readonly Job[]): Promise<void> {
  run.progress?.(0, jobs.length, jobs[0].sourcePath);
  // A broken tsconfig ends the run, so find out before any time is spent.
  for (const job of jobs) warnOfGaps(run, job);
  await planJobs(run, jobs, "test", async (job) => {
    run.report.roots.add(job.root);
    await write(run, job);
    await provideExampleEnv(run, job);
  });
  warnOfUnrun(run, jobs);
}

async function write(run: SpecRun, job: PlannedJob): Promise<void> {
  const template = templateOf(job);
  if (template !== undefined) {
    return (await import("./apply_template.ts")).applyTemplate(run, job, template, "all");
  }
  if (!mayWrite(run, job)) return;
  if (!job.settings.update || !run.tree.exists(job.specPath)) return createSpec(run, job);
  return (await import("./update_spec.ts")).updateSpec(run, job);
}

function warnOfGaps({ workspace, warn }: SpecRun, job: Job): void {
  const { tsconfig, root } = workspace.project(job.sourcePath);
  if (tsconfig !== undefined) return;
  warn("No tsconfig was found, so default compiler options are used.", { path: root });
}
