import type { SpecPlan } from "../../plan/spec_plan.ts";
import type { Secrets } from "../probing/secrets.ts";
import type { Trial } from "../trial.ts";
import { planOf, type Verdicts } from "../verdict.ts";
import { Mending, type Rehearsed } from "./mending.ts";

/** After so many runs or type checks, a spec that still has a fault is given up. */
const MAX_RUNS = 3;
const MAX_LOOKS = 12;

/** What the writing of some plans would leave in the project. */
export interface Rehearsal<Key> {
  readonly files: ReadonlyMap<string, string>;
  /** A plan that changes no spec has none. */
  readonly specs: ReadonlyMap<Key, Rehearsed>;
}

export interface Confirmed {
  readonly verdicts: Verdicts;
  /** What they add up to. */
  readonly plan: SpecPlan;
  /** The last look at its text. Absent where there was nothing to run. */
  readonly look?: Mending;
}

/** Type-checks and runs the final text of each plan, and mends the plan until its tests pass. */
export async function confirmSpecs<Key>(
  trial: Trial,
  judged: ReadonlyMap<Key, Verdicts>,
  secrets: Secrets,
  rehearse: (plans: ReadonlyMap<Key, SpecPlan>) => Promise<Rehearsal<Key>>,
): Promise<Map<Key, Confirmed>> {
  const confirmed = new Map<Key, Confirmed>();
  let open = new Map(judged);
  // Specs whose types are sound wait for the others, so that all share one run.
  const sound = new Map<Key, Mending>();
  for (let looks = 1, runs = 0; open.size > 0; looks++) {
    const plans = new Map([...open].map(([key, verdicts]) => [key, planOf(verdicts)]));
    const { files, specs } = await rehearse(plans);
    trial.write(files);
    const problems = await trial.typeCheck([...specs.values()].map(({ path }) => path));
    const next = new Map<Key, Verdicts>();
    const reopen = (key: Key, look: Mending, isLast: boolean): boolean => {
      if (look.mended && isLast) look.giveUp("it does not pass reliably");
      if (look.mended && isLast) {
        confirmed.set(key, { verdicts: look.mended, plan: planOf(look.mended) });
      } else if (look.mended) next.set(key, look.mended);
      return look.mended !== undefined;
    };
    const paths = new Set([...specs.values()].map(({ path }) => path));
    for (const [key, verdicts] of open) {
      confirmed.set(key, { verdicts, plan: plans.get(key)! });
      const spec = specs.get(key);
      if (!spec) continue;
      const look = new Mending(verdicts, spec, secrets);
      // A fault in the helper is one of each spec that imports it.
      const isOwn = (path: string): boolean =>
        path === spec.path || (!paths.has(path) && imports(spec.text, path));
      for (const problem of problems) if (isOwn(problem.path)) look.typeProblem(problem);
      if (reopen(key, look, looks >= MAX_LOOKS)) continue;
      // A runner that checks no types runs a person's spec in spite of its type errors.
      if (look.foreign.length > 0 && spec.before === undefined) {
        confirmed.set(key, { verdicts, plan: plans.get(key)!, look });
      } else if (look.ours.length > 0 || spec.mixed) sound.set(key, look);
    }
    if (next.size === 0 && sound.size > 0) {
      const outcomes = await trial.run([...sound.values()].map(({ spec }) => spec.path));
      runs++;
      for (const [key, look] of sound) {
        look.outcome(outcomes.get(look.spec.path)!);
        if (!reopen(key, look, runs >= MAX_RUNS)) {
          confirmed.set(key, { ...confirmed.get(key)!, look });
        }
      }
      sound.clear();
    }
    open = next;
  }
  return confirmed;
}

function imports(text: string, path: string): boolean {
  return text.includes(path.replace(/^.*(?=\/)|\.\w+$/g, ""));
}
