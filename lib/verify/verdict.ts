import { isLeftBehind, leftBehind } from "../plan/left_behind.ts";
import type { SpecPlan, SubjectPlan, Test } from "../plan/spec_plan.ts";
import { EMPTY_TEST } from "../plan/test_of_draft.ts";
import { withDistinctTitles } from "../plan/titles.ts";
import type { Secrets } from "./probing/secrets.ts";
import type { SpecOutcome, TestOutcome } from "./trial.ts";

const MAX_REASON = 140;

/** One test, as verifying has left it so far. */
export interface Verdict {
  readonly test: Test;
  /** Its title, should it become a todo. */
  readonly occasion: string;
  /** Whether it is dropped, and no todo, if it fails. */
  readonly spare?: boolean;
  readonly recorded: number;
  readonly corrected: number;
  /** The same test without what was recorded, should this one fail. */
  readonly fallback?: Verdict;
}

/** A plan whose tests are being verified. */
export interface Verdicts {
  readonly plan: SpecPlan;
  /** In the order of the plan's subjects. */
  readonly subjects: readonly (readonly Verdict[])[];
}

/** What is left of a test that cannot pass. */
export function demoted({ test, occasion, spare }: Verdict, todo: string): Verdict[] {
  if (spare) return [];
  const { member, group, builds } = test;
  const head = { title: occasion, occasion: test.occasion, member, group, builds };
  const left = { ...EMPTY_TEST, ...head, meaningful: false, todo };
  return [{ test: left, occasion, recorded: 0, corrected: 0 }];
}

/** The plan that the verdicts add up to. Its tests stand in their order. */
export function planOf({ plan, subjects }: Verdicts): SpecPlan {
  const planned = plan.subjects.map((subject, index): SubjectPlan => {
    const tests = withDistinctTitles(subjects[index].map(({ test }) => test));
    return { ...subject, tests, isolation: isolationOf(subject, tests) };
  });
  // A spec of todos imports nothing, so that it loads even where its subject does not.
  const runs = planned.some(({ tests }) => tests.some(({ todo }) => todo === undefined));
  return { ...plan, subjects: planned, environment: runs ? plan.environment : undefined };
}

function isolationOf({ isolation }: SubjectPlan, tests: readonly Test[]): SubjectPlan["isolation"] {
  if (tests.every(({ todo }) => todo !== undefined)) return [];
  return [...isolation.filter((each) => !isLeftBehind(each)), ...leftBehind(tests)];
}

/** Why no test of a spec can pass. */
export function faultOfSpec({ failure, escapes }: SpecOutcome): string | undefined {
  if (escapes.length > 0) return `importing it ${escapes[0]}`;
  if (!failure) return undefined;
  const what = {
    import: "the runner cannot import it",
    compile: "the runner cannot compile it",
    crash: "it crashes the runner",
    hang: "it hangs as it loads",
    "no-runner": "no runner runs it",
  };
  return `${what[failure.kind]}: ${failure.message}`;
}

/** Why a test that was meant to run did not pass cleanly. */
export function faultOfTest(outcome: TestOutcome | undefined): string | undefined {
  if (!outcome || outcome.status === "skipped") return "the runner did not run it";
  const { status, error, escapes, unhandled } = outcome;
  if (escapes.length > 0) return `it ${escapes[0]}`;
  if (status === "hung") return "it does not end";
  if (status === "crashed") return `it crashes the runner${error ? `: ${error.message}` : ""}`;
  if (status === "failed") {
    const isExpectation = error?.name === "AssertionError";
    return isExpectation
      ? `it fails: ${error.message}`
      : `it throws ${error?.name}: ${error?.message}`;
  }
  return unhandled.length > 0 ? `it leaves an unhandled error: ${unhandled[0]}` : undefined;
}

/** A fault as the reason of a todo, which is one short line of the spec. */
export function asReason(fault: string, secrets: Secrets): string {
  const text = secrets.split(fault).join("…").replace(/\s*\n\s*at [^]*/, "").replace(/\s+/g, " ")
    .trim();
  return text.length > MAX_REASON ? `${text.slice(0, MAX_REASON - 1).trimEnd()}…` : text;
}
