/** What a trial tells of the specs that it ran. Paths in messages are relative to the project. */

export interface TestError {
  /** "AssertionError" for an expectation that failed, under every runner. */
  readonly name: string;
  readonly message: string;
  /** The line of the spec, when the stack passes through it. */
  readonly line?: number;
}

export interface TestOutcome {
  /** The titles of its `describe` blocks from the outermost, then its own. */
  readonly titles: readonly string[];
  /** A todo is skipped. A test may pass and still have escapes or unhandled errors. */
  readonly status: "passed" | "failed" | "skipped" | "hung" | "crashed";
  readonly error?: TestError;
  /** What the guard stopped, such as "opens a connection to localhost:5432". */
  readonly escapes: readonly string[];
  readonly unhandled: readonly string[];
  /** The branches with a probe that it ran, its hooks included. */
  readonly branches: readonly string[];
}

/** Why a spec has no tests. With "no-runner", no runner of the project would ever run it. */
export interface SpecFailure {
  readonly kind: "import" | "compile" | "crash" | "hang" | "no-runner";
  readonly message: string;
}

export interface SpecOutcome {
  readonly failure?: SpecFailure;
  readonly tests: readonly TestOutcome[];
  /** What the guard stopped outside any test, as when the spec was imported. */
  readonly escapes: readonly string[];
  /** Errors that are tied to no test. */
  readonly unhandled: readonly string[];
  /** The texts that were given to the global `__scuriRecord`, in order. */
  readonly records: readonly string[];
  /** The branches with a probe that ran outside any test. */
  readonly branches: readonly string[];
}

/** Lines and columns start at 1. */
export interface TypeProblem {
  readonly path: string;
  readonly line: number;
  readonly column: number;
  readonly message: string;
}

export function failedSpec(kind: SpecFailure["kind"], message: string): SpecOutcome {
  return {
    failure: { kind, message },
    tests: [],
    escapes: [],
    unhandled: [],
    records: [],
    branches: [],
  };
}
