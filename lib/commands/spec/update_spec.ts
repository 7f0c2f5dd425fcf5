import { FileError } from "../../errors.ts";
import { Origins } from "../../spec/update/read/origins.ts";
import { planUpdate } from "../../spec/update/update.ts";
import { isBinary } from "../../tree/encoding.ts";
import { join } from "../../tree/path.ts";
import { resolveModule } from "../../workspace/module_resolution.ts";
import type { Project } from "../../workspace/project.ts";
import { assertWritable } from "../stage_file.ts";
import { countTests } from "./count_tests.ts";
import type { Job, PlannedJob } from "./job.ts";
import type { SpecRun } from "./spec_run.ts";

/** The usual names of the files that prepare every test of a project. */
const SETUP_FILE =
  /^(test|(vi)?test[-.]?(setup|providers)|setup[-.]?(jest|vitest|tests?)|jest\.setup)\.ts$/;

const originsByProject = new WeakMap<Project, Origins>();

/** Brings an existing spec in step with its source. Nothing is staged unless all of it can be. */
export async function updateSpec(run: SpecRun, job: PlannedJob): Promise<void> {
  const { tree, workspace, report } = run;
  const { sourcePath, specPath, root, plan, helper } = job;
  if (isBinary(tree.read(specPath)!)) {
    throw new FileError("The spec is not text, so it is left as it is. Save it as UTF-8.", {
      path: specPath,
    });
  }
  const text = tree.readText(specPath)!;
  const project = workspace.project(sourcePath);
  const { style } = await run.formatter(specPath, tree.readText(sourcePath) ?? "");
  const target = { specPath, helperPath: helper.path, runner: project.runner, style };
  const update = planUpdate(text, plan, target, originsOf(run, job));
  for (const { message, lineBefore, lineAfter } of update.warnings) {
    run.warn(message, { path: specPath, line: run.writes ? lineAfter : lineBefore });
  }
  if (update.rounds.length === 0) return;

  assertWritable(tree, root, specPath);
  if (update.usesHelper) await helper.provide();
  for (const edits of update.rounds) {
    const recorder = tree.beginUpdate(specPath);
    for (const { at, removes } of edits) if (removes > 0) recorder.remove(at, removes);
    for (const { at, text } of edits) recorder.insertLeft(at, text);
    tree.commitUpdate(recorder);
  }
  run.staleness.set(specPath, update.reasons);
  if (update.tests.length > 0) countTests(report, specPath, update.tests);
}

/** Follows the imports of a job's existing spec. A project's jobs share what it has read. */
export function originsOf({ tree, workspace }: SpecRun, { sourcePath, root }: Job): Origins {
  const project = workspace.project(sourcePath);
  const origins = originsByProject.get(project) ?? new Origins({
    readText: (path) => tree.readText(path),
    list: (folder) => tree.list(folder).files,
    resolve: (specifier, from) => resolveModule(workspace.files, project, specifier, from),
    setupFiles: () => [
      ...[project.root, project.sourceRoot].flatMap((folder) =>
        tree.list(folder).files.filter((name) => SETUP_FILE.test(name)).map((name) =>
          join(folder, name)
        )
      ),
      ...[
        ...(tree.readText(join(root, "angular.json")) ?? "").matchAll(
          /"providersFile":\s*"(.+?)"/g,
        ),
      ]
        .map(([, path]) => join(root, path)),
    ],
  });
  originsByProject.set(project, origins);
  return origins;
}
