import { ScuriError } from "../errors.ts";
import { memoize } from "../workspace/memoize.ts";
import type { Project } from "../workspace/project.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { importedFiles } from "./imported_files.ts";
import { runToTheEnd } from "./run_to_the_end.ts";
import { groupByTarget } from "./runners/runner_list.ts";
import { failedSpec, type SpecOutcome, type TypeProblem } from "./spec_outcome.ts";
import { Stage } from "./stage/stage.ts";
import { DEFAULT_LIMITS, type TimeLimits } from "./stage/watchdog.ts";
import { typeChecker } from "./type_checker.ts";
import { type Conditions, variationOf } from "./variation.ts";

export type { Conditions } from "./variation.ts";
export type {
  SpecFailure,
  SpecOutcome,
  TestError,
  TestOutcome,
  TypeProblem,
} from "./spec_outcome.ts";

export interface TrialOptions {
  /** It says which runner a spec is for, so a chosen framework comes with it. */
  readonly workspace: Workspace;
  /** The folder to mirror. It holds every spec, and all that they import besides packages. */
  readonly root: string;
  /** The Node that runs the runners, in place of the one on the PATH. */
  readonly node?: string;
  /** A Jest config that runs every spec, in place of each project's own runner. */
  readonly jestConfig?: string;
  readonly limits?: Partial<TimeLimits>;
}

export interface RunOptions {
  readonly conditions?: Conditions;
  readonly tolerant?: boolean;
  /** A time zone for a plain run. Changing only that keeps the runner's caches. */
  readonly timeZone?: string;
  /** False to run the tests of a spec as they are written, whatever the conditions. */
  readonly shuffles?: boolean;
  /** Files that hold another text for this run alone. */
  readonly files?: ReadonlyMap<string, string>;
}

/** A scratch mirror of a workspace, in which specs are tried. All paths are the user's, absolute. */
export interface Trial {
  /** Puts files in the mirror, and nowhere else. */
  write(files: ReadonlyMap<string, string>): void;
  /** The errors in these specs, and in the other written files that they import. */
  typeCheck(specs: readonly string[]): Promise<TypeProblem[]>;
  /**
   * Runs these specs and no others, one run at a time, and gives each an outcome. Throws a
   * `ScuriError` if a runner cannot run even an empty spec; if `tolerant`, its specs have no runner.
   */
  run(
    specs: readonly string[],
    options?: RunOptions,
  ): Promise<Map<string, SpecOutcome>>;
  /** The user's specs that import any of these files, however indirectly. */
  specsImporting(paths: readonly string[]): string[];
  /** How many times a runner has been started. */
  readonly starts: number;
  close(): Promise<void>;
}

export async function openTrial(options: TrialOptions): Promise<Trial> {
  const { workspace, root, node, jestConfig, limits } = options;
  const stage = await Stage.open(root, node, { ...DEFAULT_LIMITS, ...limits });
  const check = typeChecker(workspace, stage.mirror);

  async function run(
    specs: readonly string[],
    { conditions = "plain", tolerant, shuffles, timeZone }: RunOptions,
  ) {
    const variation = variationOf(conditions, stage.mirror, shuffles);
    const outcomes = new Map<string, SpecOutcome>();
    for (const group of groupByTarget(workspace, specs, jestConfig)) {
      const found = await runToTheEnd(
        { workspace, stage, variation, timeZone, target: group.target },
        group.specs,
      ).catch((error) => {
        if (!tolerant || !(error instanceof ScuriError)) throw error;
        return group.specs.map((spec) => [spec, failedSpec("no-runner", error.message)] as const);
      });
      for (const [spec, outcome] of found) outcomes.set(spec, outcome);
    }
    const unplaced = failedSpec("no-runner", "No test runner is set up for its folder.");
    return new Map(specs.map((spec) => [spec, outcomes.get(spec) ?? unplaced]));
  }

  let queue: Promise<unknown> = Promise.resolve();
  return {
    write: (files) => files.forEach((text, path) => stage.mirror.write(path, text)),
    typeCheck: (specs) => Promise.resolve(specs).then(check),
    run(specs, runOptions = {}) {
      const outcomes = queue.then(() =>
        stage.mirror.holding(runOptions.files ?? new Map(), () => run(specs, runOptions))
      );
      queue = outcomes.catch(() => {});
      return outcomes;
    },
    specsImporting(paths: readonly string[]): string[] {
      const importsIn = memoize((project: Project) =>
        importedFiles(stage.mirror, project.compilerOptions)
      );
      return paths.length === 0 ? [] : stage.mirror.specs.filter((spec) => {
        const imported = importsIn(workspace.project(spec))(spec);
        return paths.some((path) => imported.has(path));
      });
    },
    get starts(): number {
      return stage.starts;
    },
    close: () => stage.close(),
  };
}
