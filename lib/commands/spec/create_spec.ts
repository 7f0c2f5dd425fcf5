import { renderSpec } from "../../spec/render_spec.ts";
import { assertWritable, stageFile } from "../stage_file.ts";
import { countTests } from "./count_tests.ts";
import type { PlannedJob } from "./job.ts";
import type { SpecRun } from "./spec_run.ts";

/** Writes a whole spec from the built-in templates, over the old one if there is one. */
export async function createSpec(run: SpecRun, job: PlannedJob): Promise<void> {
  const { sourcePath, specPath, root, plan, helper, settings } = job;
  assertWritable(run.tree, root, specPath);
  const { style, format } = await run.formatter(specPath, run.tree.readText(sourcePath) ?? "");
  const { runner } = run.workspace.project(sourcePath);
  const { text, usesHelper } = renderSpec(plan, {
    specPath,
    helperPath: helper.path,
    runner,
    style,
    setUpStyle: settings.style,
  });
  const formatted = settings.format === false ? text : await format(text);
  if (usesHelper) await helper.provide();
  stageFile(run.tree, root, specPath, formatted);
  countTests(run.report, specPath, plan.subjects.flatMap((subject) => subject.tests));
}
