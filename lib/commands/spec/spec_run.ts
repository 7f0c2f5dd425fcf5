import type { TypeFault } from "../../analysis/program/type_faults.ts";
import { UsageError } from "../../errors.ts";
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
  readonly verify?: boolean;
  readonly accept?: boolean;
  readonly restore?: boolean;
  readonly since?: string;
  readonly dryRun?: boolean;
  readonly existingOnly?: boolean;
  readonly config?: string;
}

/** What the jobs of one run share. */
export interface SpecRun extends RunContext {
  readonly tree: Tree;
  readonly workspace: Workspace;
  readonly formatter: Formatter;
  readonly warn: Warn;
  /** False where what is staged will not reach the disk. */
  readonly writes: boolean;
  /** Whether the new tests are run. Only a flag can say so, never a config. */
  readonly verifies: boolean;
  readonly checks: boolean;
  /** Whether our tests may be replaced where behaviour has changed. A flag too. */
  readonly accepts: boolean;
  /** Whether the tests that a person deleted are written again. */
  readonly restores: boolean;
  settingsIn(folder: string): Promise<Settings>;
  /** Filled as jobs are found, for the layers that cannot wait for a config to load. */
  readonly settingsOfSource: Map<string, Settings>;
  /** What each updated spec lacked, in words. */
  readonly staleness: Map<string, { readonly reasons: readonly string[]; readonly line?: number }>;
  /** The specs whose own tests had to be compared with new ones. */
  readonly doubted: Set<string>;
  /** The type errors of the specs as the run found them, as far as they have been asked for. */
  readonly faults: Map<string, readonly TypeFault[]>;
}

/** The paths that a command is given. `name` is how SCuri 1.x took one. */
export function pathsOf({ paths = [], name }: SpecOptions, command: string): string[] {
  const all = name === undefined ? [...paths] : [...paths, name];
  if (all.length > 0) return all;
  const example = `scuri ${command} src/cart.ts`;
  throw new UsageError(`Name a source file, a folder or a glob, as in: ${example}`);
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
    verifies: options.verify === true,
    checks: options.check === true,
    accepts: options.accept === true,
    restores: options.restore === true,
    doubted: new Set(),
    faults: new Map(),
    writes: !options.check && !options.dryRun,
  };
}
