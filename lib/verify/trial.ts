import type { Workspace } from "../workspace/workspace.ts";
import { type Conditions, variationOf } from "./variation.ts";
import { failedSpec, type SpecOutcome, type TypeProblem } from "./spec_outcome.ts";
import { groupByTarget } from "./runners/runner_list.ts";
import { runToTheEnd } from "./run_to_the_end.ts";
import { Stage } from "./stage/stage.ts";
import { DEFAULT_LIMITS, type TimeLimits } from "./stage/watchdog.ts";
import { typeChecker } from "./type_checker.ts";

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

/** A scratch mirror of a workspace, in which specs are tried. All paths are the user's, absolute. */
export interface Trial {
  /** Puts files in the mirror, and nowhere else. */
  write(files: ReadonlyMap<string, string>): void;
  /** The errors in these specs, and in the other written files that they import. */
  typeCheck(specs: readonly string[]): Promise<TypeProblem[]>;
  /**
   * Runs these specs and no others, one run at a time, and gives each an outcome. Throws a
   * `ScuriError` if a runner cannot run even an empty spec.
   */
  run(
    specs: readonly string[],
    options?: { readonly conditions?: Conditions },
  ): Promise<Map<string, SpecOutcome>>;
  /** How many times a runner has been started. */
  readonly starts: number;
  close(): Promise<void>;
}

export async function openTrial(options: TrialOptions): Promise<Trial> {
  const { workspace, root, node, jestConfig, limits } = options;
  const stage = await Stage.open(root, node, { ...DEFAULT_LIMITS, ...limits });
  const check = typeChecker(workspace, stage.mirror);

  async function run(specs: readonly string[], conditions: Conditions) {
    const variation = variationOf(conditions, stage.mirror);
    const outcomes = new Map<string, SpecOutcome>();
    for (const group of groupByTarget(workspace, specs, jestConfig)) {
      const found = await runToTheEnd(
        { workspace, stage, variation, target: group.target },
        group.specs,
      );
      for (const [spec, outcome] of found) outcomes.set(spec, outcome);
    }
    const unplaced = failedSpec("no-runner", "No test runner is set up for its folder.");
    return new Map(specs.map((spec) => [spec, outcomes.get(spec) ?? unplaced]));
  }

  let queue: Promise<unknown> = Promise.resolve();
  return {
    write: (files) => files.forEach((text, path) => stage.mirror.write(path, text)),
    typeCheck: (specs) => Promise.resolve(specs).then(check),
    run(specs, { conditions = "plain" } = {}) {
      const outcomes = queue.then(() => run(specs, conditions));
      queue = outcomes.catch(() => {});
      return outcomes;
    },
    get starts(): number {
      return stage.starts;
    },
    close: () => stage.close(),
  };
}
