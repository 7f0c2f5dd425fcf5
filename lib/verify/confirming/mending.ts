import type ts from "typescript";
import type { Arrangement, SpecPlan } from "../../plan/spec_plan.ts";
import type { Secrets } from "../probing/secrets.ts";
import type { SpecOutcome, TestOutcome, TypeProblem } from "../trial.ts";
import {
  asReason,
  demoted,
  faultOfSpec,
  faultOfTest,
  planOf,
  type Verdict,
  type Verdicts,
} from "../verdict.ts";
import { blame, newTitles, parseSpec } from "./blame.ts";

/** The text that a plan came out as. */
export interface Rehearsed {
  readonly path: string;
  readonly text: string;
  /** The text before, where the spec is updated. */
  readonly before?: string;
  /** Whether a person or a template wrote some of it, so that a fault may not be ours. */
  readonly mixed: boolean;
}

/** One look at a spec's final text: what it changes in the verdicts, and what it cannot mend. */
export class Mending {
  /** Faults outside the tests that we wrote. */
  readonly foreign: { readonly message: string; readonly line?: number }[] = [];
  /** Our tests that ran and passed. */
  readonly passed = new Map<Verdict, TestOutcome>();
  /** What the whole spec came to, once it has run. */
  ran?: SpecOutcome;
  #file?: ts.SourceFile;
  /** Our running tests that the text has gained, by their titles in it. */
  readonly #ours = new Map<string, Verdict>();
  readonly #replaced = new Map<Verdict, readonly Verdict[]>();
  #plan: SpecPlan;

  constructor(readonly verdicts: Verdicts, readonly spec: Rehearsed, readonly secrets: Secrets) {
    this.#plan = verdicts.plan;
    const { subjects } = planOf(verdicts);
    for (const titles of newTitles(spec)) {
      const matches = subjects.flatMap(({ tests, outline: { name } }, index) => {
        // A test's title starts with that of its member's `describe`, if it stands in one.
        const [at = -1] = [titles.slice(-2).join(" "), titles.at(-1)]
          .map((own) => tests.findIndex(({ title, todo }) => title === own && todo === undefined))
          .filter((found) => found >= 0);
        const isNamed = titles[0] === name || titles[0].startsWith(`${name} `);
        return at < 0 ? [] : [{ verdict: verdicts.subjects[index][at], isNamed }];
      });
      const match = matches.find(({ isNamed }) => isNamed) ?? matches[0];
      if (match) this.#ours.set(keyOf(titles), match.verdict);
    }
  }

  get ours(): Verdict[] {
    return [...this.#ours.values()];
  }

  /** The verdicts after this look, or nothing if it changes none. */
  get mended(): Verdicts | undefined {
    if (this.#replaced.size === 0 && this.#plan === this.verdicts.plan) return undefined;
    const subjects = this.verdicts.subjects.map((list) =>
      list.flatMap((verdict) => this.#replaced.get(verdict) ?? [verdict])
    );
    return { plan: this.#plan, subjects };
  }

  typeProblem({ path, line, column, message }: TypeProblem): void {
    const fault = `it does not compile: ${message}`;
    const place = path === this.spec.path
      ? blame(this.#file ??= parseSpec(path, this.spec.text), line, column)
      : { kind: "rest" } as const;
    const lists = place.kind === "test"
      ? [place.titles]
      : place.kind === "shared"
      ? place.users
      : [];
    const users = lists.flatMap((titles) => this.#ours.get(keyOf(titles)) ?? []);
    if (place.kind === "test" && place.fromEnd !== undefined && users.length > 0) {
      if (this.#loosen(users[0], place.fromEnd)) return;
    }
    if (users.length > 0) return users.forEach((verdict) => this.#fail(verdict, fault));
    if (place.kind === "default" && this.#dropDefault(place.variable, place.member, fault)) return;
    this.#failWhole(fault, path === this.spec.path ? line : undefined);
  }

  outcome(outcome: SpecOutcome): void {
    this.ran = outcome;
    const fault = faultOfSpec(outcome);
    if (fault) return this.#failWhole(fault);
    const ran = new Map(outcome.tests.map((test) => [keyOf(test.titles), test]));
    for (const [key, verdict] of this.#ours) {
      const fault = faultOfTest(ran.get(key));
      if (fault) this.#fail(verdict, fault);
      else this.passed.set(verdict, ran.get(key)!);
    }
    for (const [key, test] of ran) {
      const fault = !this.#ours.has(key) && test.status !== "skipped" && faultOfTest(test);
      const message = `"${test.titles.at(-1)}" does not pass: ${fault}`;
      if (fault) this.foreign.push({ message, line: test.error?.line });
    }
    const [stray] = outcome.unhandled;
    if (stray && this.#replaced.size === 0) {
      this.#failWhole(`it leaves an unhandled error: ${stray}`);
    }
  }

  /** Makes a todo of each of our tests. */
  giveUp(fault: string): void {
    for (const verdict of this.ours) this.#demote(verdict, fault);
  }

  #failWhole(fault: string, line?: number): void {
    if (!this.spec.mixed) return this.giveUp(fault);
    this.foreign.push({ message: `The spec does not pass: ${fault}`, line });
  }

  #fail(verdict: Verdict, fault: string): void {
    if (verdict.fallback) this.#replaced.set(verdict, [verdict.fallback]);
    else this.#demote(verdict, fault);
  }

  #demote(verdict: Verdict, fault: string): void {
    this.#replaced.set(verdict, demoted(verdict, asReason(fault, this.secrets)));
  }

  /** An expectation that passed but that the compiler refuses: first untyped, then left out. */
  #loosen(verdict: Verdict, fromEnd: number): boolean {
    if (this.#replaced.has(verdict)) return true;
    const { assert } = verdict.test;
    const faulty = assert.filter(({ kind }) => kind === "expect").at(-1 - fromEnd);
    if (faulty?.kind !== "expect") return false;
    const canWiden = !faulty.misfit && /^to(Be|Equal)$/.test(faulty.matcher);
    const loosened = assert.flatMap((each) =>
      each !== faulty ? [each] : canWiden ? [{ ...faulty, misfit: true }] : []
    );
    if (loosened.length === 0) return false;
    this.#replaced.set(verdict, [{ ...verdict, test: { ...verdict.test, assert: loosened } }]);
    return true;
  }

  #dropDefault(variable: string, member: string, fault: string): boolean {
    const isIt = (each: Arrangement): boolean =>
      each.kind !== "whole" && each.member === member &&
      variable.startsWith(each.double.replace(/^#/, ""));
    const { subjects } = this.verdicts.plan;
    if (this.spec.before !== undefined) return false;
    if (!subjects.some(({ doubles }) => doubles.some(({ defaults }) => defaults.some(isIt)))) {
      return false;
    }
    for (const verdict of this.ours) {
      if (verdict.test.relies.some(isIt)) this.#demote(verdict, fault);
    }
    this.#plan = {
      ...this.#plan,
      subjects: this.#plan.subjects.map((subject) => ({
        ...subject,
        doubles: subject.doubles.map((double) => (
          { ...double, defaults: double.defaults.filter((each) => !isIt(each)) }
        )),
      })),
    };
    return true;
  }
}

function keyOf(titles: readonly string[]): string {
  return JSON.stringify(titles);
}
