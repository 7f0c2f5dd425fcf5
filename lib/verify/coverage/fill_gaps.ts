import type { SpecPlan, Test } from "../../plan/spec_plan.ts";
import type { Confirmed } from "../confirming/confirm_specs.ts";
import type { Mending } from "../confirming/mending.ts";
import { faultOfSpec, faultOfTest, type Verdict, type Verdicts } from "../verdict.ts";
import { chooseTests, type Offer } from "./choose_tests.ts";
import type { SuiteCoverage } from "./suite_coverage.ts";

/** A test that may join a person's spec. The mark outlasts what verifying makes of the test. */
type Marked = Test & { readonly offered?: boolean };

/** A plan with each test on offer to a person's spec. */
export function offering(plan: SpecPlan): SpecPlan {
  const subjects = plan.subjects.map((subject) => ({
    ...subject,
    tests: subject.tests.map((test): Marked => ({ ...test, offered: true })),
  }));
  return { ...plan, subjects };
}

/** The tests of a plan that are still on offer, and expect something. */
export function offeredIn({ subjects }: SpecPlan): Test[] {
  return subjects.flatMap(({ tests }): readonly Marked[] => tests)
    .filter(({ offered, meaningful, todo }) => offered && meaningful && todo === undefined);
}

export interface Filled<Key> {
  readonly confirmed: ReadonlyMap<Key, Confirmed>;
  /** How many branches the chosen tests add. */
  readonly gained: number;
  /** The specs that gain nothing because the new tests disturb their own, each with how. */
  readonly disturbed: ReadonlyMap<Key, string>;
}

/**
 * Confirms plans, and withdraws from those with `gaps` each test that runs no branch of its own.
 * What is left runs again, since its place in the spec may differ, until every test has earned it.
 */
export async function fillGaps<Key>(
  suite: SuiteCoverage,
  judged: ReadonlyMap<Key, Verdicts>,
  gaps: ReadonlyMap<Key, ReadonlySet<string>>,
  confirm: (open: ReadonlyMap<Key, Verdicts>) => Promise<Map<Key, Confirmed>>,
): Promise<Filled<Key>> {
  const confirmed = new Map<Key, Confirmed>();
  const disturbed = new Map<Key, string>();
  for (let open = judged, isFirst = true;; isFirst = false) {
    for (const [key, each] of await confirm(open)) confirmed.set(key, each);
    const offers = [...gaps].flatMap(([key, wanted]): Offer<Verdict>[] => {
      const { look } = confirmed.get(key) ?? {};
      // The test that disturbs may be one that is not chosen anyway.
      const harm = look && harmDone(suite, look);
      if (harm && !isFirst) disturbed.set(key, harm);
      return [...disturbed.has(key) ? [] : look?.passed ?? []].map(([item, { branches }]) => {
        const gains = branches.filter((branch) => !suite.covered.has(branch));
        return { item, gains, own: gains.filter((branch) => wanted.has(branch)) };
      });
    });
    const chosen = chooseTests(offers);
    open = new Map([...confirmed].flatMap(([key, { verdicts, plan, look }]) => {
      if (!gaps.has(key)) return [];
      const kept = verdicts.subjects.flat().filter((verdict) => chosen.has(verdict));
      const isSettled = offeredIn(plan).length === kept.length &&
        (kept.length === 0 || !harmDone(suite, look!));
      return isSettled ? [] : [[key, narrowed(verdicts, chosen)]];
    }));
    if (open.size > 0) continue;
    const gains = offers.filter(({ item }) => chosen.has(item)).flatMap((offer) => offer.gains);
    return { confirmed, gained: new Set(gains).size, disturbed };
  }
}

function narrowed({ plan, subjects }: Verdicts, chosen: ReadonlySet<Verdict>): Verdicts {
  const withdrawn = (verdict: Verdict): Verdict => {
    const test: Marked = { ...verdict.test, offered: false };
    return { ...verdict, test };
  };
  return {
    plan,
    subjects: subjects.map((list) => list.map((each) => chosen.has(each) ? each : withdrawn(each))),
  };
}

/** What went wrong in a spec with new tests, that did not without them. */
function harmDone(suite: SuiteCoverage, { spec: { path }, ran }: Mending): string | undefined {
  if (!ran) return undefined;
  const before = suite.outcomeOf(path)!;
  const broken = ran.tests.find((test) => suite.passes(path, test.titles) && faultOfTest(test));
  if (broken) return `"${broken.titles.at(-1)}" no longer passes`;
  if (ran.unhandled.length > before.unhandled.length) return "it leaves an unhandled error";
  return faultOfSpec(before) ? undefined : faultOfSpec(ran);
}
