export interface TestResult {
  /** The spec, relative to the workspace. */
  readonly file: string;
  /** The title of the outermost `describe`. */
  readonly suite: string;
  readonly title: string;
  /** A skipped test counts as a todo, which is how Jasmine writes one. */
  readonly status: "passed" | "failed" | "todo";
  readonly message: string;
}

/** A failure outside any test: an unhandled error, or a spec that does not load. */
export interface RunError {
  readonly file: string | undefined;
  readonly message: string;
}

export interface RunResults {
  readonly tests: readonly TestResult[];
  readonly errors: readonly RunError[];
  /** Whether every runner that was started exited with 0. */
  readonly ok: boolean;
  readonly output: string;
}

/** Where and with what a runner is started. */
export interface RunContext {
  readonly root: string;
  /** The Node executable. */
  readonly node: string;
  /** A Jest config that runs every spec, in place of each project's own. */
  readonly jestConfig?: string;
}

export function mergeResults(runs: readonly RunResults[]): RunResults {
  return {
    tests: runs.flatMap((run) => run.tests),
    errors: runs.flatMap((run) => run.errors),
    ok: runs.every((run) => run.ok),
    output: runs.map((run) => run.output).join("\n"),
  };
}
