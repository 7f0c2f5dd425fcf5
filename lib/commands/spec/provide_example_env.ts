import { renderExampleEnv } from "../../spec/render_example_env.ts";
import { basename } from "../../tree/path.ts";
import type { PlannedJob } from "./job.ts";
import type { SpecRun } from "./spec_run.ts";
import { stageCode } from "./stage_code.ts";

/** Stages the module of example environment variables, once, if the spec imports it. */
export async function provideExampleEnv(run: SpecRun, job: PlannedJob): Promise<void> {
  const { tree } = run;
  const variables = job.plan.environment?.variables;
  if (!variables || tree.exists(variables.path)) return;
  if (!tree.readText(job.specPath)?.includes(`/${basename(variables.path).replace(/\.ts$/, "")}`)) {
    return;
  }
  await stageCode(run, job, variables.path, (style) => renderExampleEnv(variables, style));
}
