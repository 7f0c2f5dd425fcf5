import { FileError } from "../../errors.ts";
import { parse } from "../../spec/update/read/origins.ts";
import { SpecFile } from "../../spec/update/read/spec_file.ts";
import { isScript } from "../../spec/user_templates/script.ts";
import { type Filling, templateData } from "../../spec/user_templates/template_data.ts";
import {
  outputName,
  readTemplateFiles,
  type TemplateFile,
} from "../../spec/user_templates/template_files.ts";
import { findPlaceholders } from "../../templating/path_template.ts";
import { TemplateError } from "../../templating/template_errors.ts";
import { basename, dirname, join } from "../../tree/path.ts";
import { memoize } from "../../workspace/memoize.ts";
import { assertWritable } from "../stage_file.ts";
import type { PlannedJob } from "./job.ts";
import { originsOf } from "./origins_of.ts";
import { provideExampleEnv } from "./provide_example_env.ts";
import { findFaults, reportFaults } from "./spec_faults.ts";
import { EXTENSION } from "./spec_path.ts";
import type { SpecRun } from "./spec_run.ts";
import {
  filled,
  isMaintained,
  type Output,
  stageCreation,
  stageMarkerUpdate,
  type Staging,
} from "./template_outputs.ts";
import { type Renderer, updateSpec } from "./update_spec.ts";

/** What the sources of one run share. */
interface Memory {
  read(template: string): TemplateFile[];
  /** The source of each file written so far. */
  readonly owners: Map<string, string>;
}

const memories = new WeakMap<SpecRun, Memory>();

/** Writes what a template gives for one source: all of its files, or none. */
export async function applyTemplate(
  run: SpecRun,
  job: PlannedJob,
  template: string,
  scope: "all" | "markers",
): Promise<void> {
  const { tree, report } = run;
  const { sourcePath, named, settings } = job;
  const memory = memories.get(run) ??
    { read: memoize((path: string) => readTemplateFiles(tree, path)), owners: new Map() };
  memories.set(run, memory);
  const files = memory.read(template);
  const passOver = (reason: string, error: FileError): void => {
    if (named) throw error;
    report.skipped.push({ path: sourcePath, reason });
  };
  if (!named && files.some((file) => isOutputOf(file, sourcePath))) {
    report.skipped.push({ path: sourcePath, reason: "it was written from a template" });
    return;
  }

  const outputs = await outputsOf(run, job, files, memory.owners);
  const own = outputs.filter(({ file }) => !file.shared);
  const spec = own.find(({ path }) => /[._-]\w*(?:spec|test)\.\w+$/.test(path)) ?? own[0];
  const existing = own.find(({ path }) => tree.exists(path));
  const updates = scope === "markers" || settings.update === true;
  if (existing && !updates && !settings.force) {
    const remedy = "Use --update to add what it lacks, or --force to overwrite it.";
    const what = existing === spec ? "spec" : "file";
    return passOver(
      "it already has a spec",
      new FileError(`The ${what} already exists. ${remedy}`, { path: existing.path }),
    );
  }
  if (!existing && scope === "markers") {
    const error = new FileError("There is no such spec. Create it with scuri spec.", {
      path: spec.path,
    });
    return passOver("it has no spec", error);
  }

  const stagings: Staging[] = [];
  let lacksMarkers = false;
  for (const output of outputs) {
    if (tree.exists(output.path) && (updates || !settings.force)) {
      const staging = updates && isScript(output.path) ? stageMarkerUpdate(run, output) : undefined;
      if (staging) stagings.push(staging);
      else lacksMarkers ||= output === spec && isScript(output.path);
    } else if (scope === "all") stagings.push(await stageCreation(run, job, output));
  }
  if (scope === "markers" && stagings.length === 0) {
    const message =
      "Neither this spec nor its template has a scuri:template: comment. Use scuri spec --update.";
    return passOver("it has no update template", new FileError(message, { path: spec.path }));
  }
  if (lacksMarkers && scope === "all") await updateUnmarked(run, job, spec);
  if (stagings.some(({ usesHelper }) => usesHelper)) await job.helper.provide();
  for (const { stage } of stagings) stage();
  await provideExampleEnv(run, { ...job, specPath: spec.path });
  for (const { path } of own) memory.owners.set(path, sourcePath);
}

/** Updates a spec as any other. What is ours in it is compared with what its template gives now. */
async function updateUnmarked(run: SpecRun, job: PlannedJob, spec: Output): Promise<void> {
  const { file, path } = spec;
  const own = { ...job, specPath: path };
  // The run has type-checked only the specs whose names it could know.
  const unchecked = path === job.specPath ? [] : [own];
  findFaults(run, unchecked);
  const render: Renderer = (plan, target) =>
    filled(spec.anew(plan, target), file.content as string).imported().whole;
  await updateSpec(run, own, isMaintained(file) ? render : undefined);
  reportFaults(run, unchecked);
}

async function outputsOf(
  run: SpecRun,
  job: PlannedJob,
  files: readonly TemplateFile[],
  owners: ReadonlyMap<string, string>,
): Promise<Output[]> {
  const { tree, workspace, formatter, cwd } = run;
  const { sourcePath, specPath, plan, helper, root } = job;
  const sourceText = tree.readText(sourcePath) ?? "";
  const origins = originsOf(run, job);
  const shared = {
    cwd,
    helperPath: helper.path,
    setUpStyle: job.settings.style,
    runner: workspace.project(sourcePath).runner,
    source: parse(sourcePath, sourceText),
    specFileName: basename(specPath),
  };
  const { style } = await formatter(specPath, sourceText);
  const usual = templateData(plan, { ...shared, specPath, style });

  const outputs: Output[] = [];
  for (const file of files) {
    const path = join(dirname(specPath), outputName(file, { ...usual.data }));
    if (path === sourcePath) {
      throw new TemplateError("This name would overwrite the source. Add a suffix such as .spec.", {
        path: file.path,
      });
    }
    const twin = outputs.find((output) => output.path === path);
    if (twin !== undefined) {
      throw new TemplateError(`This writes the same file as ${twin.file.name}. Rename one.`, {
        path: file.path,
      });
    }
    const owner = owners.get(path);
    if (owner !== undefined) {
      throw new FileError(
        `Its spec would also be that of ${
          basename(owner)
        }. Put __fileName__ in the template's name.`,
      );
    }
    assertWritable(tree, root, path);
    const formatting = await formatter(path, sourceText);
    const fill: Output["fill"] = (existing): Filling =>
      existing === undefined && path === specPath
        ? usual
        : templateData(plan, { ...shared, specPath: path, style: formatting.style }, existing);
    const read = (text: string): SpecFile => new SpecFile(path, text, origins);
    const anew: Output["anew"] = (other, target) => ({
      ...output,
      plan: other,
      formatting: { ...formatting, style: target.style },
      fill: () => templateData(other, { ...shared, ...target }),
    });
    const output: Output = { file, path, plan, sourceText, formatting, fill, read, anew };
    outputs.push(output);
  }
  return outputs;
}

/** Whether a file has an ending that the template gives, as a page object's `.po.ts` is. */
function isOutputOf({ name }: TemplateFile, path: string): boolean {
  const last = findPlaceholders(basename(name)).at(-1);
  if (last === undefined) return basename(name) === basename(path);
  const ending = basename(name).slice(last.end);
  return ending.replace(EXTENSION, "") !== "" && path.endsWith(ending);
}
