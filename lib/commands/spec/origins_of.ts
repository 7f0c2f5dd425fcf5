import type ts from "typescript";
import { Origins } from "../../spec/update/read/origins.ts";
import { join } from "../../tree/path.ts";
import { resolveModule } from "../../workspace/module_resolution.ts";
import type { Project } from "../../workspace/project.ts";
import type { Job } from "./job.ts";
import type { SpecRun } from "./spec_run.ts";

/** The usual names of the files that prepare every test of a project. */
const SETUP_FILE =
  /^(test|(vi)?test[-.]?(setup|providers)|setup[-.]?(jest|vitest|tests?)|jest\.setup)\.ts$/;

/** Jobs come folder by folder, so a project that has had its turn is rarely asked about again. */
const KEPT_PROJECTS = 4;

/** What a run has read. In a monorepo, each project reaches most files of the others. */
const readings = new WeakMap<
  SpecRun["workspace"],
  { readonly recent: Map<Project, Origins>; readonly parsed: Map<string, ts.SourceFile> }
>();

/** Follows the imports of a job's existing spec. A project's jobs share what it has read. */
export function originsOf({ tree, workspace }: SpecRun, { sourcePath, root }: Job): Origins {
  const project = workspace.project(sourcePath);
  if (!readings.has(workspace)) readings.set(workspace, { recent: new Map(), parsed: new Map() });
  const { recent, parsed } = readings.get(workspace)!;
  const origins = recent.get(project) ?? new Origins({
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
  }, parsed);
  recent.delete(project);
  recent.set(project, origins);
  if (recent.size > KEPT_PROJECTS) recent.delete(recent.keys().next().value!);
  return origins;
}
