import { FileError, UsageError } from "../../errors.ts";
import type { RunContext } from "../../report.ts";
import type { Rule } from "../../tree/rule.ts";
import type { Tree } from "../../tree/tree.ts";
import { applyTemplate } from "../spec/apply_template.ts";
import { findJobs } from "../spec/find_jobs.ts";
import { templateOf } from "../spec/job.ts";
import { planJobs } from "../spec/plan_jobs.ts";
import { pathsOf, type SpecOptions, startRun } from "../spec/spec_run.ts";

/** Adds to existing specs at their markers. Unlike `spec --update`, it does nothing else. */
export function updateCustom(options: SpecOptions, context: RunContext): Rule {
  return async (tree: Tree): Promise<void> => {
    const paths = pathsOf(options, "update-custom");
    const run = startRun(tree, options, context);
    const jobs = await findJobs(run, paths);
    if (jobs.length === 0) return;
    if (!jobs.some(({ settings }) => settings.classTemplate ?? settings.functionTemplate)) {
      throw new UsageError("update-custom needs --class-template, or classTemplate in the config.");
    }
    await planJobs(run, jobs, "update", async (job) => {
      const template = templateOf(job);
      const reason = "no template is set for its kind of export";
      if (template !== undefined) {
        run.report.roots.add(job.root);
        await applyTemplate(run, job, template, "markers");
      } else if (job.named) throw new FileError(`There is nothing to update: ${reason}.`);
      else run.report.skipped.push({ path: job.sourcePath, reason });
    });
  };
}
