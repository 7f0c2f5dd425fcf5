import type { SpecPlan } from "../../plan/spec_plan.ts";
import { renderVariables } from "../../spec/render_example_env.ts";
import { basename } from "../../tree/path.ts";
import { stageFile } from "../stage_file.ts";
import type { Job, SpecRun } from "./spec_run.ts";

/** Stages the module of example environment variables, once, if the spec imports it. */
export async function provideVariables(run: SpecRun, job: Job, plan: SpecPlan): Promise<void> {
  const { tree } = run;
  const variables = plan.environment?.variables;
  if (!variables || tree.exists(variables.path)) return;
  if (!tree.readText(job.specPath)?.includes(`/${basename(variables.path).replace(/\.ts$/, "")}`)) {
    return;
  }
  const { style, format } = await run.formatter(
    variables.path,
    tree.readText(job.sourcePath) ?? "",
  );
  const text = renderVariables(variables, style);
  stageFile(
    tree,
    job.root,
    variables.path,
    job.settings.format === false ? text : await format(text),
  );
}
