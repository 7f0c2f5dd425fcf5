import type { KnownClass } from "../../analysis/subject.ts";
import type { SpecPlan, Test } from "../../plan/spec_plan.ts";
import type { Sighting } from "./sighting.ts";

/** A plan to verify. */
export interface Candidacy {
  readonly specPath: string;
  /** Where the probe's module may go, so that the spec can import it. */
  readonly probePath: string;
  readonly plan: SpecPlan;
  readonly source: string;
  readonly classes: readonly KnownClass[];
  /** Whether a test is to be written. The others are left as they were planned. */
  wants(test: Test): boolean;
  /** A whole spec for a plan. */
  print(plan: SpecPlan): string;
}

/** One test in one run: what it saw, or why it failed. */
type Result = { readonly sighting: Sighting; readonly fault?: string };
export type Results = ReadonlyMap<string, Result>;

export function idOf(subject: number, test: number): string {
  return `probe ${subject}.${test}`;
}
