import { FileError } from "../../errors.ts";
import type { SpecPlan } from "../../plan/spec_plan.ts";
import type { SpecTarget } from "../../spec/print/printer.ts";
import { renderSpec } from "../../spec/render_spec.ts";
import { planUpdate } from "../../spec/update/update.ts";
import { isBinary } from "../../tree/encoding.ts";
import { assertWritable } from "../stage_file.ts";
import { countTests } from "./count_tests.ts";
import type { PlannedJob } from "./job.ts";
import { originsOf } from "./origins_of.ts";
import type { SpecRun } from "./spec_run.ts";

const CONSENT = "Mend the source, or run --update --accept if that is meant.";

/** Gives the text of a new spec, before it is formatted. */
export type Renderer = (plan: SpecPlan, target: SpecTarget) => string | Promise<string>;

/** Brings an existing spec in step with its source. Nothing is staged unless all of it can be. */
export async function updateSpec(
  run: SpecRun,
  job: PlannedJob,
  renderer: Renderer = (plan, target) => renderSpec(plan, target).text,
): Promise<void> {
  const { tree, workspace, report } = run;
  const { sourcePath, specPath: path, root, plan, helper, settings } = job;
  if (isBinary(tree.read(path)!)) {
    throw new FileError("The spec is not text, so it is left as it is. Save it as UTF-8.", {
      path,
    });
  }
  const { runner } = workspace.project(sourcePath);
  const { style, format } = await run.formatter(path, tree.readText(sourcePath) ?? "");
  const update = await planUpdate(tree.readText(path)!, plan, {
    target: { specPath: path, helperPath: helper.path, runner, style },
    origins: originsOf(run, job),
    faults: run.faults.get(path) ?? [],
    accept: run.accepts,
    restore: run.restores,
    essential: run.checks,
    verified: run.verifies,
    passes: (titles) => job.passes?.(titles),
    chosen: job.choose?.(plan),
    async render(wanted, target): Promise<string> {
      run.doubted.add(path);
      const text = await renderer(wanted, target);
      // The spec's own habits beat the project's.
      const isUsual = (["indent", "quote", "semicolons"] as const).every((key) =>
        target.style[key] === style[key]
      );
      return settings.format !== false && isUsual ? await format(text) : text;
    },
  });
  const placed = ({ lineBefore, lineAfter }: typeof update.warnings[number]) => (
    { path, line: run.writes ? lineAfter : lineBefore }
  );
  for (const note of update.warnings) run.warn(note.message, placed(note));
  for (const note of update.changes) {
    const message = `${note.message}. ${CONSENT}`;
    if (run.checks) report.errors.push({ ...placed(note), message });
    else run.warn(message, placed(note));
  }
  if (update.rounds.length === 0) return;

  assertWritable(tree, root, path);
  if (update.usesHelper) await helper.provide();
  for (const edits of update.rounds) {
    const recorder = tree.beginUpdate(path);
    for (const { at, removes } of edits) if (removes > 0) recorder.remove(at, removes);
    for (const { at, text } of edits) recorder.insertLeft(at, text);
    tree.commitUpdate(recorder);
  }
  run.staleness.set(path, update);
  if (update.tests.length > 0) countTests(report, path, update.tests);
}
