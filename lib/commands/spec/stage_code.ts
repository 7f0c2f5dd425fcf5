import type { CodeStyle } from "../../workspace/project.ts";
import { stageFile } from "../stage_file.ts";
import type { Job } from "./job.ts";
import type { SpecRun } from "./spec_run.ts";

/** Stages a file that a job's spec needs, in the project's style. */
export async function stageCode(
  { tree, formatter }: SpecRun,
  { sourcePath, root, settings }: Job,
  path: string,
  render: (style: CodeStyle) => string,
): Promise<void> {
  const { style, format } = await formatter(path, tree.readText(sourcePath) ?? "");
  const text = render(style);
  stageFile(tree, root, path, settings.format === false ? text : await format(text));
}
