import { type Held, STILL } from "../../analysis/trace.ts";
import { fingerprint } from "../../fingerprint.ts";
import { isMeaningful, type Openings } from "../../plan/sketch.ts";
import type { Test } from "../../plan/spec_plan.ts";
import { holding } from "../../plan/surroundings.ts";
import { sketched } from "../../plan/test_of_draft.ts";
import { todoTitle } from "../../plan/titles.ts";
import { asReason, demoted, type Verdict } from "../verdict.ts";
import { furtherClaims } from "./further_claims.ts";
import type { Source } from "./probe_plan.ts";
import type { Recorder } from "./recorder.ts";
import { Review } from "./review.ts";
import { reviseEnding } from "./revise_ending.ts";
import { agreed, at, type Sighting, valueOf } from "./sighting.ts";

/** What the runs showed of one test. */
export interface Evidence {
  /** What both runs saw. */
  readonly sighting: Sighting;
  /** What was seen with the clock or the random numbers changed. Empty if the test then failed. */
  readonly disturbed: readonly (readonly [Source, Sighting])[];
}

const HOLDS_STILL: Readonly<Record<Source, Held>> = {
  clock: { time: STILL.time },
  random: { random: STILL.random },
};

/** Two values can agree by luck, so a source that the subject itself reads is always held. */
const READS: Readonly<Record<Source, RegExp>> = {
  clock: /\bDate\.now\(|\bnew Date\b(?!\([^)])/,
  random: /\bMath\.random\(/,
};

/** A planned test as it stands before any run. */
export function untried({ openings, ...test }: Test): Verdict {
  const occasion = openings ? todoTitle(openings.sketch.occasion) : test.title;
  return { test, occasion, spare: openings?.spare, recorded: 0, corrected: 0 };
}

/** The test that the evidence supports: exact, corrected, a todo, or none. */
export function judge(
  test: Test & { readonly openings: Openings },
  { sighting, disturbed }: Evidence,
  recorder: Recorder,
  source: string,
): Verdict[] {
  const revise = (seen: Sighting, records: boolean): Verdict | string =>
    revised(
      test,
      new Review(test.openings.sketch, seen, records ? recorder : undefined),
      recorder,
      source,
    );
  const exact = revise(sighting, true);
  if (typeof exact === "string") return demoted(untried(test), asReason(exact, recorder.secrets));
  const said = (verdict: Verdict | string): string =>
    fingerprint(typeof verdict === "string" ? verdict : verdict.test);
  const held = disturbed.filter(([name, other]) =>
    (valueOf(at(sighting, "reads", name)) === "act" && READS[name].test(source)) ||
    said(revise(agreed(sighting, other), true)) !== said(exact)
  ).flatMap(([name]) => holding(HOLDS_STILL[name]));
  const plain = revise(disturbed.reduce((all, [, other]) => agreed(all, other), sighting), false);
  const isWorthIt = typeof plain !== "string" && (plain.test.meaningful || !plain.spare) &&
    (held.length > 0 || said(plain) !== said(exact));
  if (exact.spare && !exact.test.meaningful) return [];
  const samples = [...held, ...exact.test.samples];
  return [{ ...exact, test: { ...exact.test, samples }, fallback: isWorthIt ? plain : undefined }];
}

function revised(
  test: Test & { readonly openings: Openings },
  review: Review,
  recorder: Recorder,
  source: string,
): Verdict | string {
  const { openings } = test;
  const ended = reviseEnding(openings, review, recorder, source);
  if ("fault" in ended) return ended.fault;
  const claims = openings.sketch.claims.map((claim) => review.claim(claim));
  const checked = { ...openings.sketch, ...ended, claims };
  const further = furtherClaims(checked, openings, review);
  const sketch = { ...checked, claims: [...claims, ...further] };
  // Only a call can be expected to complete.
  if (
    !isMeaningful(sketch) &&
    (!sketch.act.does || sketch.act.does.kind === "assign" || sketch.ending.kind === "unsure")
  ) {
    return "nothing that it does is the same on every run";
  }
  const planned = untried(test);
  const { recorded, corrected } = review;
  return { ...planned, test: { ...planned.test, ...sketched(sketch) }, recorded, corrected };
}
