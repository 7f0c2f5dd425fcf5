import { createSpec } from "./create_spec.ts";
import { type PlannedJob, templateOf } from "./job.ts";
import { mayWrite } from "./may_write.ts";
import { provideExampleEnv } from "./provide_example_env.ts";
import type { SpecRun } from "./spec_run.ts";
import { withRecord } from "./with_record.ts";

/** Stages a job's spec in the way that it needs, with the files that the spec imports. */
export async function writeSpec(run: SpecRun, job: PlannedJob): Promise<void> {
  const template = templateOf(job);
  run.report.roots.add(job.root);
  if (template !== undefined) {
    await (await import("./apply_template.ts")).applyTemplate(run, job, template, "all");
  } else if (job.settings.update && run.tree.exists(job.specPath)) {
    await (await import("./update_spec.ts")).updateSpec(run, job);
  } else if (mayWrite(run, job)) {
    await createSpec(run, job);
    run.tree.overwrite(job.specPath, withRecord(run, job, run.tree.readText(job.specPath)!));
  }
  await provideExampleEnv(run, job);
}
