import { Analyser } from "../../analysis/analyser.ts";
import { FileError } from "../../errors.ts";
import { planSpec } from "../../plan/plan_spec.ts";
import { Recipes } from "../../plan/recipes/recipe_book.ts";
import { traitsOf } from "../../workspace/project_traits.ts";
import { guarded } from "./guarded.ts";
import { helperSupply } from "./helper_supply.ts";
import type { Job, PlannedJob } from "./job.ts";
import type { SpecRun } from "./spec_run.ts";
import { mannerOf } from "./test_manner.ts";

/** Analyses and plans each job in turn, and hands it on. `verb` is what the command would do. */
export async function planJobs(
  run: SpecRun,
  jobs: readonly Job[],
  verb: "test" | "update",
  next: (job: PlannedJob) => void | Promise<void>,
): Promise<void> {
  const { tree, workspace, report } = run;
  const helperOf = helperSupply(run);
  const analyser = new Analyser(tree, workspace, jobs.map((job) => job.sourcePath));
  for (const [index, job] of jobs.entries()) {
    const path = job.sourcePath;
    run.progress?.(index, jobs.length, path);
    await guarded(report, path, async () => {
      const { backend, callsOnly } = await mannerOf(run, job);
      const recipes = new Recipes(job.settings.recipes ?? [], backend);
      const facts = await analyser.analyse(path, recipes.standIns, run.verifies, callsOnly);
      if (facts.subjects.length === 0) {
        if (job.named) throw new FileError(`There is nothing to ${verb}: ${facts.skipReason}.`);
        report.skipped.push({ path, reason: facts.skipReason });
        return;
      }
      // A helper may have any name, and may have been written by an earlier run.
      if (!job.named && facts.subjects.some(({ outline }) => outline.name === "autoSpy")) {
        report.skipped.push({ path, reason: "it is the autoSpy helper" });
        return;
      }
      for (const warning of facts.warnings) run.warn(warning, { path });
      const plan = planSpec(facts, traitsOf(workspace.project(path)), recipes, run.verifies);
      await next({ ...job, plan, classes: facts.classes, helper: helperOf(job) });
    });
  }
}
