import type { Place } from "./errors.ts";

/** What a run has to say besides its actions. Paths are absolute; front ends shorten them. */
export interface Report {
  readonly skipped: { readonly path: string; readonly reason: string }[];
  /** `stack` is set only for a fault of ours. */
  readonly errors: (Place & { readonly message: string; readonly stack?: string })[];
  readonly warnings: (Place & { readonly message: string })[];
  readonly todos: { readonly path: string; readonly test: string; readonly reason: string }[];
  /** Each spec that the run writes tests into. */
  readonly specs: SpecCount[];
  /** The workspaces that the run works in. No write may leave them. */
  readonly roots: Set<string>;
  /** Present when the run verified its tests. */
  verified?: Verification;
}

/** What running the new tests came to. */
export interface Verification {
  /** The tests that were written, and passed as they are written. */
  tests: number;
  /** The values that only the run could give. */
  recorded: number;
  /** The predictions that the run refuted. */
  corrected: number;
  /** Of the sources whose specs a person wrote: their branches, and how many the suite runs. */
  branches?: { readonly total: number; readonly before: number; readonly after: number };
}

export interface SpecCount {
  readonly path: string;
  /** The tests written, without the todos. */
  readonly tests: number;
  /** How many of them only check that the code runs to its end. */
  readonly shallow: number;
  /** How many of those test a member, so that a run might find more for them to expect. */
  readonly weak?: number;
}

/** What a front end gives to a command besides its options. */
export interface RunContext {
  /** The absolute folder that the paths in the options start from. */
  readonly cwd: string;
  /** The command fills this in as its rule runs. */
  readonly report: Report;
  /** Called before each file of a run. `done` counts the files already handled. */
  progress?(done: number, total: number, path: string): void;
  /** Called as a slow stage begins. */
  announce?(stage: string): void;
  /** Called once `--since` has asked Git, and before any config loads. */
  doneWithGit?(): void;
}

export function emptyReport(): Report {
  return { skipped: [], errors: [], warnings: [], todos: [], specs: [], roots: new Set() };
}

/** Adds warnings to a report. One that many sources share is added once. */
export function warnInto(report: Report): (message: string, place?: Place) => void {
  const seen = new Set<string>();
  return (message, place = {}) => {
    const key = JSON.stringify([message, place.path, place.line, place.column]);
    if (!seen.has(key)) report.warnings.push({ ...place, message });
    seen.add(key);
  };
}
