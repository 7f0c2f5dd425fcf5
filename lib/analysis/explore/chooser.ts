import type { Flip } from "../interpreter/choice.ts";
import { infects, type Mutant, mutantsAt } from "../interpreter/mutation.ts";
import { VISIBLE } from "../interpreter/run.ts";
import type { Sight } from "../page_facts.ts";
import type { Trace } from "../trace.ts";
import { type Attempt, type Player, withFlip } from "./attempt.ts";
import { FINDING, Findings } from "./run_findings.ts";

/** The budget for mutants, in the interpreter's steps: for a subject, and for one behaviour. */
const SUBJECT_BUDGET = 150_000;
const MAX_BUDGET = 30_000;
/** A mutant that this many tests could not kill most likely changes nothing that can be seen. */
const MAX_TRIALS = 12;
const MAX_TESTS = 14;
const MAX_SPARES = 4;

/** An attempt that is to be a test. */
export interface Chosen extends Attempt {
  readonly worth: Trace["worth"];
  /** The findings that it must expect in order to kill its mutants. */
  readonly telling?: ReadonlySet<string>;
  /** The findings that it need not expect, as an earlier test expects the same. */
  readonly repeats?: ReadonlySet<string>;
  /** What sets it apart from the main path. */
  readonly conditions?: readonly string[];
  /** Whether it kills a mutant or runs code that no earlier test of the subject does. */
  readonly adds?: boolean;
  /** What it is to expect of its page. */
  readonly sights?: readonly Sight[];
}

/** An attempt, as held against mutants. */
interface Entry {
  readonly attempt: Attempt;
  readonly findings: Findings;
  /** The mutants that it was first to kill, each with the findings that would show it. */
  readonly kills: Map<Mutant, string[]>;
  /** Whether it is the first to make some survivor go wrong, which only a real run could show. */
  infectsAnew: boolean;
  worth?: Trace["worth"];
  adds?: boolean;
}

/** Lets mutants choose the tests of a subject, their samples and their expectations. */
export class Chooser {
  /** What is left of the budget, and how many behaviours are still to share it. */
  #left = SUBJECT_BUDGET;
  #behaviours: number;
  readonly #killed = new Set<Mutant>();
  readonly #trials = new Map<Mutant, number>();
  readonly #covered = new Set<string>();
  #limit = 0;

  constructor(
    readonly player: Player,
    behaviours: number,
    readonly vary: (from: Attempt, flips: readonly Flip[]) => Attempt,
  ) {
    this.#behaviours = behaviours;
  }

  /** The tests of one behaviour, `main` first. `made` names the choices that `paths` have tried. */
  choose(main: Attempt, paths: readonly Attempt[], made: Set<string>): Chosen[] {
    const before = this.player.effort;
    this.#limit = before + Math.min(MAX_BUDGET, this.#left / Math.max(this.#behaviours--, 1));
    const kept: Entry[] = [];
    const covered = new Set<string>();
    for (const attempt of new Set([main, ...paths])) {
      this.#consider(this.#enter(attempt), kept, this.#isSpent(attempt) ? covered : this.#covered);
      for (const place of attempt.scenario.run.covered) covered.add(place);
    }
    this.#hunt(kept, made);
    this.#left -= this.player.effort - before;
    return kept.map((entry, index) => chosen(entry, kept.slice(0, index)));
  }

  /** Whether there is too little left for a run like this one. */
  #isSpent({ scenario }: Attempt): boolean {
    return this.player.effort + scenario.run.steps > this.#limit;
  }

  /** Varies the tests, one choice at a time, for as long as some mutant of theirs survives. */
  #hunt(kept: Entry[], made: Set<string>): void {
    const queue = [...kept];
    for (const from of queue) {
      const { run } = from.attempt.scenario;
      let base = from;
      for (const flip of new Set(run.flips.filter((each) => each.variation || !each.repair))) {
        const hasSurvivors = kept.some(({ attempt }) => this.#alive(attempt).length > 0);
        if (!hasSurvivors || this.#isSpent(from.attempt)) return;
        // A choice that is no condition may make a test better, in the place of adding one.
        const refines = !flip.label &&
          base.attempt.flips.every(({ key }) => key !== flip.key);
        const { attempt: parent } = refines ? base : from;
        const next = withFlip(parent.flips, flip, made);
        const attempt = next && this.vary(parent, next);
        if (!attempt || attempt.dead || attempt.scenario.run.flow.risk) continue;
        const entry = this.#enter(attempt);
        if (refines && kept.includes(base) && this.#supersedes(entry, base)) {
          base = kept[kept.indexOf(base)] = entry;
          queue.push(entry);
        } else if (this.#consider(entry, kept, this.#covered)) queue.push(entry);
        // What a first call sets up may only show with a further choice.
        else if (flip.pick.kind === "after" && from.worth === "main") queue.push(entry);
      }
    }
  }

  #alive({ scenario: { run } }: Attempt): Mutant[] {
    return [...new Set([...run.met.keys()].flatMap(mutantsAt))].filter((mutant) =>
      !this.#killed.has(mutant) && (this.#trials.get(mutant) ?? 0) < MAX_TRIALS
    );
  }

  #enter(attempt: Attempt): Entry {
    const findings = new Findings(attempt.scenario);
    const entry: Entry = { attempt, findings, kills: new Map(), infectsAnew: false };
    for (const mutant of this.#alive(attempt)) {
      if (this.#isSpent(attempt)) break;
      if (!infects(mutant, attempt.scenario.run.met) || this.#tries(entry, mutant)) continue;
      entry.infectsAnew ||= !this.#trials.has(mutant);
      this.#trials.set(mutant, (this.#trials.get(mutant) ?? 0) + 1);
    }
    return entry;
  }

  /** Whether a test kills a mutant. One that crashes needs no expectation. */
  #tries({ attempt, findings, kills }: Entry, mutant: Mutant): boolean {
    const { dead, scenario } = this.player.replay(attempt, mutant);
    const refuted = dead ? [] : findings.refutedBy(new Findings(scenario));
    if (dead || refuted.length > 0) kills.set(mutant, refuted);
    return kills.has(mutant);
  }

  /** Whether better samples make a test kill more, and all that it killed before. */
  #supersedes(entry: Entry, base: Entry): boolean {
    const { covered } = entry.attempt.scenario.run;
    const own = new Map(entry.kills);
    const isBetter = own.size > 0 && base.attempt.scenario.trigger.kind !== "construct" &&
      [...base.attempt.scenario.run.covered].every((place) => covered.has(place)) &&
      [...base.kills.keys()].every((mutant) => this.#tries(entry, mutant));
    if (isBetter) this.#accept(entry, base.worth === "main" ? "main" : "kills");
    else for (const mutant of entry.kills.keys()) if (!own.has(mutant)) entry.kills.delete(mutant);
    return isBetter;
  }

  #consider(entry: Entry, kept: Entry[], covered: ReadonlySet<string>): boolean {
    const spares = kept.filter(({ worth }) => worth === "spare").length;
    const coversMore = [...entry.attempt.scenario.run.covered].some((place) => !covered.has(place));
    // Only a run can tell whether code is reached that lies behind an unknown condition.
    const mayCover = [...entry.attempt.scenario.run.reached].some((place) =>
      place.endsWith("?") && kept.every(({ attempt }) => !attempt.scenario.run.reached.has(place))
    );
    const isSpare = (entry.infectsAnew || mayCover) && entry.findings.hasGaps &&
      spares < MAX_SPARES;
    const worth = kept.length === 0
      ? "main"
      : entry.kills.size > 0
      ? "kills"
      : coversMore
      ? "covers"
      : isSpare && "spare";
    if (!worth || kept.length - spares >= MAX_TESTS) return false;
    this.#accept(entry, worth);
    return kept.push(entry) > 0;
  }

  #accept(entry: Entry, worth: Trace["worth"]): void {
    entry.worth = worth;
    entry.adds = entry.kills.size > 0 ||
      [...entry.attempt.scenario.run.covered].some((place) =>
        place !== VISIBLE && !this.#covered.has(place)
      );
    for (const mutant of entry.kills.keys()) this.#killed.add(mutant);
    for (const place of entry.attempt.scenario.run.covered) this.#covered.add(place);
  }
}

/** Picks a finding for each mutant, as few as will do. */
function chosen(
  { attempt, findings, kills, worth, adds }: Entry,
  earlier: readonly Entry[],
): Chosen {
  const isExpected = (name: string): boolean =>
    worth === "main" && attempt.scenario.trigger.kind !== "construct" &&
    !name.startsWith("call") && !findings.unchanged.has(name);
  const telling = new Set<string>();
  for (const names of [...kills.values()].sort((a, b) => a.length - b.length)) {
    if (names.length === 0 || names.some((name) => telling.has(name))) continue;
    telling.add(names.find(isExpected) ?? names[0]);
  }
  // A test that is there for its mutants says what kills them, and what its path alone does.
  const repeats = [...findings.texts].filter(([name, text]) =>
    text !== undefined && !telling.has(name) &&
    earlier.some(({ findings: { texts, unchanged } }) =>
      worth === "kills" && telling.size > 0
        ? texts.has(name) && !unchanged.has(name)
        : texts.get(name) === text
    )
  ).map(([name]) => name);
  // No test is left with nothing but its completion.
  const effects = findings.effects();
  const isBare = !findings.gives && effects.every((name) => repeats.includes(name)) &&
    [...telling].every((name) => name === FINDING.outcome);
  const dropped = repeats.filter((name) => !isBare || name !== effects.at(-1));
  return { ...attempt, worth: worth!, adds, telling, repeats: new Set(dropped) };
}
