import { type RunContext, warnInto } from "../../report.ts";
import { renderHelper } from "../../spec/render_helper.ts";
import { dirname, join, resolve } from "../../tree/path.ts";
import type { Rule } from "../../tree/rule.ts";
import type { Tree } from "../../tree/tree.ts";
import { missingFeatures } from "../../workspace/features.ts";
import { createFormatter } from "../../workspace/formatter.ts";
import { HELPER_NAME } from "../../workspace/helper_file.ts";
import type { RunnerName } from "../../workspace/project.ts";
import { Workspace } from "../../workspace/workspace.ts";
import { settingsReader } from "../settings.ts";
import { stageFile } from "../stage_file.ts";

export interface AutoSpyOptions {
  readonly for?: RunnerName;
  readonly path?: string;
  readonly legacy?: boolean;
  readonly force?: boolean;
  readonly format?: boolean;
  readonly config?: string;
}

/** Writes the autoSpy helper. One that differs from ours is replaced only with `force`. */
export function autospy(options: AutoSpyOptions, { cwd, report }: RunContext): Rule {
  return async (tree: Tree): Promise<Tree> => {
    const workspace = new Workspace(tree, warnInto(report), () => runner);
    const { files } = workspace;
    const settings = await settingsReader(files, options, cwd)(resolve(cwd, options.path ?? "."));
    const runner: RunnerName | undefined = settings.for ?? settings.framework;

    const folder = settings.path ?? workspace.project(join(cwd, HELPER_NAME)).sourceRoot;
    const path = folder.endsWith(".ts") && !tree.isFolder(folder)
      ? folder
      : join(folder, HELPER_NAME);
    const existing = tree.readText(path);
    const formatting = await createFormatter(files)(path, existing ?? "");
    const project = workspace.project(path);
    const rendered = renderHelper({
      runner: project.runner,
      legacy: settings.legacy ?? missingFeatures(project).includes("keyRemapping"),
      style: formatting.style,
    });
    const text = settings.format === false ? rendered : await formatting.format(rendered);

    if (existing !== undefined && existing !== text && !options.force) {
      report.errors.push({
        path,
        message: "The helper already exists. Use --force to replace it.",
      });
      return tree;
    }
    const root = files.workspaceRoot(cwd) ?? files.workspaceRoot(dirname(path)) ?? cwd;
    report.roots.add(root);
    stageFile(tree, root, path, text);
    return tree;
  };
}
