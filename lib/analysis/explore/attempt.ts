import type { Flip, Hint } from "../interpreter/choice.ts";
import type { Mutant } from "../interpreter/mutation.ts";
import { Dead, type Premises, Restart, Run, Thrown } from "../interpreter/run.ts";
import { MODELS } from "../models/model_list.ts";
import type { Trigger } from "../subject.ts";
import { Scenario, type Stage } from "./scenario.ts";

const MAX_RESTARTS = 150;

/** A scenario that was played with some choices. */
export interface Attempt {
  readonly scenario: Scenario;
  readonly flips: readonly Flip[];
  readonly dead?: string;
}

/** Plays the scenarios of one subject. */
export class Player {
  /** The steps of all runs so far. */
  effort = 0;

  constructor(readonly premises: Premises, readonly stage: Stage) {}

  /** Adds to `hints` what the samples turn out to need. */
  attempt(trigger: Trigger, flips: readonly Flip[], hints: Map<string, Hint>): Attempt {
    for (let restarts = 0;; restarts++) {
      const { scenario, signal } = this.#play(trigger, this.#run(this.premises, flips, hints));
      if (signal instanceof Restart && restarts < MAX_RESTARTS) continue;
      return { scenario, flips, dead: signal && reasonOf(signal) };
    }
  }

  /** The same test on broken code. It teaches nothing about the real code or its samples. */
  replay({ scenario: original, flips }: Attempt, mutant: Mutant): Attempt {
    const { trigger, run } = original;
    const changedState = new Set(this.premises.changedState);
    const apart = { ...this.premises, changedState, uses: () => {} };
    const broken = this.#run(apart, flips, new Map(run.hints));
    broken.mutant = mutant;
    // A mutant may loop where its original does not.
    broken.maxSteps = Math.min(broken.maxSteps, 3 * run.steps + 500);
    const { scenario, signal } = this.#play(trigger, broken, original);
    return { scenario, flips, dead: signal && reasonOf(signal) };
  }

  #run(premises: Premises, flips: readonly Flip[], hints: Map<string, Hint>): Run {
    return new Run(premises, MODELS, new Map(flips.map(({ key, pick }) => [key, pick])), hints);
  }

  #play(trigger: Trigger, run: Run, original?: Scenario): { scenario: Scenario; signal?: object } {
    const scenario = new Scenario(run, this.stage, trigger, original);
    try {
      if (this.premises.refusal) throw new Dead(this.premises.refusal);
      scenario.play();
      return { scenario };
    } catch (signal) {
      return { scenario, signal: signal as object };
    } finally {
      this.effort += run.steps;
    }
  }
}

function reasonOf(signal: unknown): string {
  if (signal instanceof Dead) return signal.reason;
  if (signal instanceof Restart || signal instanceof RangeError) {
    return "its code is too intricate to follow";
  }
  if (signal instanceof Thrown) return "it throws where a test cannot catch it";
  throw signal;
}

/** The choices of a run with one more, or nothing if a run with those has been made. */
export function withFlip(
  flips: readonly Flip[],
  flip: Flip,
  made: Set<string>,
): Flip[] | undefined {
  if (!("value" in flip.pick) && flips.some(({ key }) => key === flip.key)) return undefined;
  const next = [...flips.filter(({ key }) => key !== flip.key), flip];
  const name = next.map(({ key, label, aside, pick }) =>
    `${key}=${pick.kind}:${
      "handed" in pick || "path" in pick || "control" in pick
        ? JSON.stringify(pick)
        : "value" in pick
        ? pick.value
        : label || aside
    }`
  ).sort().join();
  return made.size < made.add(name).size ? next : undefined;
}
