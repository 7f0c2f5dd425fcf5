import type { Flip, Hint } from "../interpreter/choice.ts";
import { Dead, type Premises, Restart, Run, Thrown, VISIBLE } from "../interpreter/run.ts";
import { MODELS } from "../models/model_list.ts";
import type { Trigger } from "../subject.ts";
import { Scenario, type Stage } from "./scenario.ts";

/** Runs for one behaviour, choices in one run, and paths that are kept. */
const MAX_RUNS = 40;
const MAX_CHOICES = 5;
const MAX_PATHS = 8;
const MAX_RESTARTS = 150;
/** Steps after which a behaviour that has a path tries no more. Few need a tenth of it. */
const MAX_EFFORT = 30_000;

/** A scenario that was played with some choices. */
export interface Attempt {
  readonly scenario: Scenario;
  readonly flips: readonly Flip[];
  readonly dead?: string;
  /** What sets it apart from the main path, where that is not simply its choices. */
  readonly conditions?: readonly string[];
}

/** What every test of a subject starts from: the choices and hints that let it be built. */
export interface Start {
  readonly flips: readonly Flip[];
  readonly hints: ReadonlyMap<string, Hint>;
}

export class Explorer {
  /** The steps of all runs so far. */
  #effort = 0;
  /** The hints that each member's plain call needs. Every hint costs a restart, so they are kept. */
  readonly #needs = new Map<string, ReadonlyMap<string, Hint>>();

  constructor(readonly premises: Premises, readonly stage: Stage) {}

  attempt(trigger: Trigger, flips: readonly Flip[], hints: Map<string, Hint>): Attempt {
    const choices = new Map(flips.map(({ key, pick }) => [key, pick]));
    for (let restarts = 0;; restarts++) {
      const scenario = new Scenario(
        new Run(this.premises, MODELS, choices, hints),
        this.stage,
        trigger,
      );
      try {
        if (this.premises.refusal) throw new Dead(this.premises.refusal);
        scenario.play();
        return { scenario, flips };
      } catch (signal) {
        if (signal instanceof Restart && restarts < MAX_RESTARTS) continue;
        return { scenario, flips, dead: reasonOf(signal) };
      } finally {
        this.#effort += scenario.run.steps;
      }
    }
  }

  /** Tries a member's plain call, ahead of the tests that make it or that begin with it. */
  scout(trigger: Extract<Trigger, { member: unknown }>, start: Start): Attempt {
    const hints = new Map(start.hints);
    const attempt = this.attempt(trigger, start.flips, hints);
    // The other keys are about how a test takes the act's result.
    this.#needs.set(trigger.member.name, new Map([...hints].filter(([key]) => key.includes(":"))));
    return attempt;
  }

  #withNeedsOf(member: string, hints: ReadonlyMap<string, Hint>): ReadonlyMap<string, Hint> {
    return new Map([...this.#needs.get(member) ?? [], ...hints]);
  }

  /** The main path, then the other sides of its branches; or one dead path, if all are. */
  paths(trigger: Trigger, start: Start): Attempt[] {
    const attempts: Attempt[] = [];
    const scouted = trigger.kind === "call" && !trigger.member.static &&
      this.#needs.get(trigger.member.name);
    const queue = [{ flips: start.flips, hints: scouted || start.hints }];
    const queued = new Set<string>();
    const reached = new Set<string>();
    const effortBefore = this.#effort;
    for (const { flips, hints: inherited } of queue) {
      const patience = attempts.some(({ dead }) => !dead) ? 1 : 3;
      if (this.#effort - effortBefore > patience * MAX_EFFORT) break;
      const hints = new Map(inherited);
      const attempt = this.attempt(trigger, flips, hints);
      if (attempts.push(attempt) === MAX_RUNS) break;
      const { run } = attempt.scenario;
      const known = reached.size;
      for (const place of [...run.reached, ...run.covered]) reached.add(place);
      if (attempt.dead) reached.add(attempt.dead);
      const leadsOn = reached.size > known || attempts.length === 1;
      if (!leadsOn || flips.length - start.flips.length === MAX_CHOICES) continue;
      const broken = attempt.dead !== undefined || run.flow.risk !== undefined;
      // The cause of a crash is most likely the last thing that was read.
      const offered = broken
        ? run.flips.toReversed().sort((a, b) => rank(a) - rank(b))
        : run.flips.filter(({ repair }) => !repair);
      for (const flip of offered) {
        if (run.choices.has(flip.key) && flip.pick.kind !== "value") continue;
        const next = [
          ...flips.filter(({ key }) => key !== flip.key),
          broken ? { ...flip, label: "" } : flip,
        ];
        const name = next.map(({ key, label, pick }) =>
          `${key}=${pick.kind}:${"value" in pick ? pick.value : label}`
        ).sort().join();
        if (queued.size === queued.add(name).size) continue;
        const first = flip.pick.kind === "after" && flip.pick.member;
        queue.push({ flips: next, hints: first ? this.#withNeedsOf(first, hints) : hints });
      }
    }
    return select(attempts);
  }
}

/** Calling a member first is more natural than setting a field, and that than muting a double. */
function rank({ pick, repair }: Flip): number {
  return pick.kind === "after" ? 0 : repair ? 2 : 1;
}

function reasonOf(signal: unknown): string {
  if (signal instanceof Dead) return signal.reason;
  if (signal instanceof Restart || signal instanceof RangeError) {
    return "its code is too intricate to follow";
  }
  if (signal instanceof Thrown) return "it throws where a test cannot catch it";
  throw signal;
}

function select(attempts: readonly Attempt[]): Attempt[] {
  const alive = attempts.filter(({ dead }) => !dead);
  const safe = alive.filter(({ scenario }) => !scenario.run.flow.risk);
  const usable = safe.length > 0 ? safe : alive.slice(0, 1);
  if (usable.length === 0) return [attempts[0]];
  const score = ({ scenario: { run, error, listener }, flips }: Attempt): number => {
    const fails = error || listener?.failure || flips.some(({ pick }) => pick.kind === "fails");
    const statements = [...run.covered].filter((place) => !place.includes("=")).length;
    // A choice must gain more than one statement, or make the act's work visible.
    return (fails ? -1000 : 0) + statements + Number(run.covered.has(VISIBLE)) - flips.length * 1.1;
  };
  const constructs = usable[0].scenario.trigger.kind === "construct";
  const main = constructs
    ? usable[0]
    : usable.reduce((best, each) => score(each) > score(best) ? each : best);
  const covered = new Set(main.scenario.run.covered);
  const others = usable.filter(({ scenario }) => {
    const known = covered.size;
    for (const place of scenario.run.covered) covered.add(place);
    return covered.size > known;
  });
  return [main, ...others.map((other) => contrasted(other, main))].slice(0, MAX_PATHS);
}

const NEGATIONS: Readonly<Record<string, string>> = {
  is: "is not",
  returns: "does not return",
  emits: "does not emit",
  has: "does not have",
  contains: "does not contain",
  starts: "does not start",
  ends: "does not end",
};

/** A path that only lacks a choice of the main path is named by the opposite of that choice. */
function contrasted(attempt: Attempt, main: Attempt): Attempt {
  const labels = (each: Attempt): string[] =>
    each.flips.map(({ label }) => label).filter((label) => label);
  const own = labels(attempt);
  if (!own.every((label) => labels(main).includes(label))) {
    return { ...attempt, conditions: own.filter((label) => !labels(main).includes(label)) };
  }
  const lacking = labels(main).find((label) => !own.includes(label));
  const opposite = lacking?.replace(
    /(?<= )(is|returns|emits|has|contains|starts|ends)(?= )/,
    (verb) => NEGATIONS[verb],
  )
    .replace(/is not (true|false)$/, (_, value) => `is ${value === "false"}`);
  return opposite && opposite !== lacking ? { ...attempt, conditions: [opposite] } : attempt;
}
