import { type Flip, type Hint, quiet } from "../interpreter/choice.ts";
import { VISIBLE } from "../interpreter/run.ts";
import { spyCalls } from "../interpreter/spy.ts";
import type { Value } from "../interpreter/value.ts";
import type { Trigger } from "../subject.ts";
import { type Attempt, type Player, withFlip } from "./attempt.ts";
import { Chooser, type Chosen } from "./chooser.ts";
import { explained } from "./contrast.ts";

/** Runs for the branches of one behaviour, and choices in one run. */
const MAX_RUNS = 40;
const MAX_CHOICES = 5;
/** Steps after which a behaviour that has a path tries no more. Few need a tenth of it. */
const MAX_EFFORT = 30_000;

/** What every test of a subject starts from: the choices and hints that let it be built. */
export interface Start {
  readonly flips: readonly Flip[];
  readonly hints: ReadonlyMap<string, Hint>;
}

/** Finds the tests of one subject. */
export class Explorer {
  readonly #chooser: Chooser;
  /** The hints that each member's plain call needs. Every hint costs a restart, so they are kept. */
  readonly #needs = new Map<string, ReadonlyMap<string, Hint>>();

  /** `behaviours` is how many share the budget for mutants. */
  constructor(readonly player: Player, behaviours: number) {
    this.#chooser = new Chooser(player, behaviours, (from, flips) => this.#vary(from, flips));
  }

  /** Tries a member's plain call, ahead of the tests that make it or that begin with it. */
  scout(trigger: Extract<Trigger, { member: unknown }>, start: Start): Attempt {
    const hints = new Map(start.hints);
    const attempt = this.player.attempt(trigger, start.flips, hints);
    // The other keys are about how a test takes the act's result.
    this.#needs.set(trigger.member.name, new Map([...hints].filter(([key]) => key.includes(":"))));
    return attempt;
  }

  /** The main path, then the others that are worth a test; or one dead path, if all are. */
  paths(trigger: Trigger, start: Start): Chosen[] {
    const made = new Set<string>();
    const attempts = this.#branches(trigger, start, made);
    const alive = attempts.filter(({ dead }) => !dead);
    const safe = alive.filter(({ scenario }) => !scenario.run.flow.risk);
    if (safe.length === 0) return [{ ...alive[0] ?? attempts[0], worth: "main" }];
    const main = trigger.kind === "construct"
      ? safe[0]
      : safe.reduce((best, each) => score(each) > score(best) ? each : best);
    const isPremature = (each: Attempt): boolean =>
      passesNothing(each) && !passesNothing(main) &&
      main.flips.some((flip) => flip.pick.kind === "after" && !each.flips.includes(flip));
    const natural = safe.filter((each) => !isPremature(each));
    const [first, ...others] = this.#chooser.choose(main, natural, made);
    return [
      first,
      ...others.map((other) => ({ ...other, conditions: explained(other, first, natural) })),
    ];
  }

  /** Tries the other sides of branches, breadth first. */
  #branches(trigger: Trigger, start: Start, made: Set<string>): Attempt[] {
    const { player } = this;
    const scouted = trigger.kind === "call" && !trigger.member.static &&
      this.#needs.get(trigger.member.name);
    const queue = [() => player.attempt(trigger, start.flips, new Map(scouted || start.hints))];
    const attempts: Attempt[] = [];
    const reached = new Set<string>();
    const effortBefore = player.effort;
    for (const play of queue) {
      const patience = attempts.some(({ dead }) => !dead) ? 1 : 3;
      if (player.effort - effortBefore > patience * MAX_EFFORT) break;
      const attempt = play();
      if (attempts.push(attempt) === MAX_RUNS) break;
      const { flips, scenario: { run } } = attempt;
      const known = reached.size;
      for (const place of [...run.reached, ...run.covered]) reached.add(place);
      if (attempt.dead) reached.add(attempt.dead);
      // What a first call sets up may take a further choice to make a difference.
      const isPrepared = flips.at(-1)?.pick.kind === "after";
      for (const { key, variation } of run.flips) {
        if (!variation && (isPrepared || attempts.length === 1)) reached.add(key);
      }
      const leadsOn = reached.size > known || attempts.length === 1;
      if (!leadsOn || flips.length - start.flips.length === MAX_CHOICES) continue;
      const broken = attempt.dead !== undefined || run.flow.risk !== undefined;
      const offered = run.flips.filter(({ repair, variation }) =>
        broken ? repair || !variation : !repair && !variation
      );
      // The cause of a crash is most likely the last thing that was read.
      for (const flip of broken ? offered.reverse().sort((a, b) => rank(a) - rank(b)) : offered) {
        const next = withFlip(flips, broken ? quiet(flip) : flip, made);
        if (next) queue.push(() => this.#vary(attempt, next));
      }
    }
    return attempts;
  }

  #vary({ scenario: { trigger, run } }: Attempt, flips: readonly Flip[]): Attempt {
    const { pick } = flips.at(-1)!;
    const needs = pick.kind === "after" ? this.#needs.get(pick.member) : undefined;
    return this.player.attempt(trigger, flips, new Map([...needs ?? [], ...run.hints]));
  }
}

/** Calling a member first is more natural than setting a field, and that than muting a double. */
function rank({ pick, repair }: Flip): number {
  return pick.kind === "after" ? 0 : repair ? 2 : 1;
}

/** A choice must gain more than one statement, or make the act's work visible. */
function score(attempt: Attempt): number {
  const { scenario: { run, error, listener }, flips } = attempt;
  const fails = error || listener?.failure || flips.some(({ pick }) => pick.kind === "fails");
  const statements = [...run.covered].filter((place) => !place.includes("=")).length;
  const flaw = fails ? 1000 : passesNothing(attempt) ? 1.5 : 0;
  return -flaw + statements + Number(run.covered.has(VISIBLE)) - flips.length * 1.1;
}

/** Whether a double is handed an `undefined` that the test has not chosen, as in `/owners/undefined`. */
function passesNothing({ scenario: { run }, flips }: Attempt): boolean {
  const isMissing = (value: Value): boolean =>
    value.kind === "primitive" && /\bundefined\b/.test(String(value.value));
  return !flips.some(({ pick }) => pick.kind === "value" && pick.value === undefined) &&
    spyCalls(run).some(({ acting, certain, args }) =>
      acting && certain &&
      args.some((arg) => isMissing(arg) || (arg.kind === "array" && arg.items.some(isMissing)))
    );
}
