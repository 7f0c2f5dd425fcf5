import { type RunContext, warnInto } from "../../report.ts";
import type { Tree } from "../../tree/tree.ts";
import { createFormatter, type Formatter } from "../../workspace/formatter.ts";
import type { Warn } from "../../workspace/project_files.ts";
import { Workspace } from "../../workspace/workspace.ts";
import { type Configurable, type Settings, settingsReader } from "../settings.ts";

export interface SpecOptions extends Configurable {
  readonly paths?: readonly string[];
  readonly name?: string;
  readonly check?: boolean;
  readonly dryRun?: boolean;
  readonly existingOnly?: boolean;
  readonly config?: string;
}

/** One source file of a run. */
export interface Job {
  readonly sourcePath: string;
  readonly specPath: string;
  /** The folder that its writes must stay in. */
  readonly root: string;
  /** Whether the user named this very file. Then it is an error to do nothing for it. */
  readonly named: boolean;
  readonly settings: Settings;
}

/** What the jobs of one run share. */
export interface SpecRun extends RunContext {
  readonly tree: Tree;
  readonly workspace: Workspace;
  readonly formatter: Formatter;
  readonly warn: Warn;
  /** False where what is staged will not reach the disk. */
  readonly writes: boolean;
  settingsIn(folder: string): Promise<Settings>;
  /** Filled as jobs are found, for the layers that cannot wait for a config to load. */
  readonly settingsOfSource: Map<string, Settings>;
  /** What each updated spec lacked, in words. */
  readonly staleness: Map<string, readonly string[]>;
}

export function startRun(tree: Tree, options: SpecOptions, context: RunContext): SpecRun {
  const warn = warnInto(context.report);
  const settingsOfSource = new Map<string, Settings>();
  const workspace = new Workspace(
    tree,
    warn,
    (path) => (settingsOfSource.get(path) ?? options).framework,
  );
  return {
    ...context,
    tree,
    workspace,
    warn,
    formatter: createFormatter(workspace.files),
    settingsIn: settingsReader(workspace.files, options, context.cwd),
    settingsOfSource,
    staleness: new Map(),
    writes: !options.check && !options.dryRun,
  };
}
