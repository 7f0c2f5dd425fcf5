import { FileError } from "../../errors.ts";
import { createPlanner } from "../../plan/planner.ts";
import { createSpec } from "./create_spec.ts";
import { customSpec, templateOf } from "./custom_spec.ts";
import { guarded } from "./guarded.ts";
import { helperSupply } from "./helper_supply.ts";
import { mayWrite } from "./may_write.ts";
import { provideVariables } from "./provide_example_env.ts";
import type { Job, SpecRun } from "./spec_run.ts";
import type { Task } from "./task.ts";

/** Plans every job with one planner, and hands each to the way of writing that it needs. */
export async function runJobs(run: SpecRun, jobs: readonly Job[]): Promise<void> {
  const { tree, workspace, report } = run;
  run.progress?.(0, jobs.length, jobs[0].sourcePath);
  // A broken tsconfig ends the run, so find out before any time is spent.
  for (const job of jobs) warnOfGaps(run, job);
  const helperOf = helperSupply(run);
  const planner = createPlanner({
    tree,
    workspace,
    paths: jobs.map((job) => job.sourcePath),
    recipes: (path: string) => [...run.settingsOfSource.get(path)?.recipes ?? []],
  });

  for (const [index, job] of jobs.entries()) {
    const { sourcePath: path, specPath, settings } = job;
    run.progress?.(index, jobs.length, path);
    await guarded(report, path, async () => {
      const result = await planner.plan(path);
      if (result.kind === "skip") {
        if (job.named) throw new FileError(`There is nothing to test: ${result.reason}.`);
        report.skipped.push({ path, reason: result.reason });
        return;
      }
      // A helper may have any name, and may have been written by an earlier run.
      if (!job.named && result.plan.subjects.some(({ outline }) => outline.name === "autoSpy")) {
        report.skipped.push({ path, reason: "it is the autoSpy helper" });
        return;
      }
      for (const warning of result.warnings) run.warn(warning, { path });
      report.roots.add(job.root);
      const updates = settings.update === true && tree.exists(specPath);
      await write(run, { ...job, plan: result.plan, helper: helperOf(job), updates });
      await provideVariables(run, job, result.plan);
    });
  }
}

async function write(run: SpecRun, task: Task): Promise<void> {
  const template = templateOf(task);
  if (template !== undefined) return customSpec(run, task, template);
  if (!mayWrite(run, task)) return;
  if (!task.updates) return createSpec(run, task);
  const { updateSpec } = await import("./update_spec.ts");
  return updateSpec(run, task);
}

function warnOfGaps({ workspace, warn }: SpecRun, job: Job): void {
  const { tsconfig, root } = workspace.project(job.sourcePath);
  if (tsconfig !== undefined) return;
  warn("No tsconfig was found, so default compiler options are used.", { path: root });
}
