import { FileError, UsageError } from "../../errors.ts";
import { createPlanner } from "../../plan/planner.ts";
import type { RunContext } from "../../report.ts";
import type { Rule } from "../../tree/rule.ts";
import type { Tree } from "../../tree/tree.ts";
import { customSpec, templateOf } from "../spec/custom_spec.ts";
import { findJobs } from "../spec/find_jobs.ts";
import { guarded } from "../spec/guarded.ts";
import { helperSupply } from "../spec/helper_supply.ts";
import { type SpecOptions, startRun } from "../spec/spec_run.ts";

/** Adds to existing specs at their markers. Unlike `spec --update`, it does nothing else. */
export function updateCustom(options: SpecOptions, context: RunContext): Rule {
  return async (tree: Tree): Promise<void> => {
    const paths = [...options.paths ?? [], ...(options.name === undefined ? [] : [options.name])];
    if (paths.length === 0) {
      throw new UsageError(
        "Name a source file, a folder or a glob, as in: scuri update-custom src/cart.ts",
      );
    }
    const run = startRun(tree, options, context);
    const jobs = await findJobs(run, paths);
    if (jobs.length === 0) return;
    if (!jobs.some(({ settings }) => settings.classTemplate ?? settings.functionTemplate)) {
      throw new UsageError("update-custom needs --class-template, or classTemplate in the config.");
    }
    const helperOf = helperSupply(run);
    const planner = createPlanner({
      tree,
      workspace: run.workspace,
      paths: jobs.map((job) => job.sourcePath),
      recipes: (path) => run.settingsOfSource.get(path)?.recipes ?? [],
    });
    for (const [index, job] of jobs.entries()) {
      const path = job.sourcePath;
      const passOver = (reason: string): void => {
        if (job.named) throw new FileError(`There is nothing to update: ${reason}.`);
        run.report.skipped.push({ path, reason });
      };
      run.progress?.(index, jobs.length, path);
      await guarded(run.report, path, async () => {
        const result = await planner.plan(path);
        if (result.kind === "skip") return passOver(result.reason);
        const task = { ...job, plan: result.plan, helper: helperOf(job), updates: true };
        const template = templateOf(task);
        if (template === undefined) return passOver("no template is set for its kind of export");
        run.report.roots.add(job.root);
        await customSpec(run, task, template, "markers");
      });
    }
  };
}
