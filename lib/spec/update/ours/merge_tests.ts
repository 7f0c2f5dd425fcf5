import ts from "typescript";
import { membersNamedIn } from "../../record/code_words.ts";
import { take, topicAround } from "../../record/ownership.ts";
import { type Piece, titlesAround, within } from "../../record/pieces.ts";
import type { RecordedTest } from "../../record/record_comment.ts";
import { MAKING, WHOLE } from "../../record/source_marks.ts";
import { casesOf, pathOf, type TestCase } from "../../record/test_cases.ts";
import { isValueUse, nodesOf } from "../read/syntax.ts";
import { declarationOf, lookUp } from "../read/variables.ts";
import type { Edit } from "../write/edits.ts";
import { conductOf, lacking } from "./claims.ts";
import { counterpartOf, type Standing, standingOf, twinsOf } from "./compare_tests.ts";
import type { Merge } from "./merge.ts";
import type { StoredSpec, Topic } from "./stored_spec.ts";

/** What the user allows, and what a run has shown. */
export interface Terms {
  readonly accept: boolean;
  readonly restore: boolean;
  /** Whether only what the spec must have counts, as in a check. */
  readonly essential: boolean;
  /** Whether the new tests have been run. */
  readonly verified: boolean;
  /** Whether a stored test passes, by its titles, if it has been run. */
  passes(titles: readonly string[]): boolean | undefined;
}

/** What the merge of the set-up means for the tests. */
export interface Upheaval {
  /** Whether lines that the stored tests count on are replaced. */
  readonly reaches: boolean;
  readonly goneDoubles: ReadonlySet<string>;
  /** The new tests as they would be with a new set-up, where they rely on no default that changes. */
  isAsPlanned(test: Piece, topic: Topic): boolean;
  /** Whether a new test is one that no spec is stale for lacking. */
  isOptional(test: Piece): boolean;
  mentions(word: string): boolean;
}

const HOLDS: Standing = { kind: "holds" };
const FOLLOWS: Standing = { kind: "follows" };
const GRAVITY = ["holds", "unsure", "follows", "changed"];

/** Decides, topic by topic, which of our tests stay, go or are replaced, and which new ones come. */
export function mergeTests(
  stored: StoredSpec,
  fresh: Piece,
  terms: Terms,
  upheaval: Upheaval,
  merge: Merge,
): void {
  for (const { key } of stored.gone) {
    for (const test of stored.testsOf(key)) {
      merge.removed.add(test);
      merge.reasons.push({
        at: test.start,
        message: `${titlesAround(test).at(-1)} is gone from the source`,
      });
    }
  }
  const made = within(fresh).filter(({ kind }) => kind === "test");
  for (const topic of stored.topics.filter(({ name }) => name !== MAKING)) {
    const own = made.filter((test) => topicAround(test, stored.marks) === topic.key);
    new TopicMerge(stored, topic, own, terms, upheaval, merge).run();
  }
}

class TopicMerge {
  readonly #ours: readonly TestCase[];
  readonly #fresh: readonly TestCase[];
  readonly #theirs: readonly TestCase[];
  readonly #name: string;

  constructor(
    readonly stored: StoredSpec,
    readonly topic: Topic,
    readonly made: readonly Piece[],
    readonly terms: Terms,
    readonly upheaval: Upheaval,
    readonly merge: Merge,
  ) {
    this.#ours = stored.testsOf(topic.key).flatMap(casesOf);
    this.#fresh = made.flatMap(casesOf);
    this.#theirs = stored.theirs.filter(({ kind }) => kind === "test").flatMap(casesOf);
    this.#name = topic.name === WHOLE ? topic.subject : topic.name;
  }

  run(): void {
    const { stored, topic, terms, merge } = this;
    const twins = twinsOf(this.#ours, this.#fresh);
    const casesIn = (test: Piece): TestCase[] => this.#ours.filter(({ piece }) => piece === test);
    const twinsIn = (test: Piece): Piece[] =>
      casesIn(test).flatMap((each) => twins.get(each)?.piece ?? []);
    const waiting = new Set<Piece>();
    let isReplaced = false;
    for (const test of stored.testsOf(topic.key)) {
      const standing = casesIn(test).map((each) => this.#standing(each, twins.get(each)))
        .sort((a, b) => GRAVITY.indexOf(b.kind) - GRAVITY.indexOf(a.kind))[0];
      const at = test.node.getStart();
      if (standing.kind === "holds") continue;
      if (standing.kind === "follows" || (standing.kind === "changed" && terms.accept)) {
        merge.removed.add(test);
        for (const twin of twinsIn(test)) merge.replace(test, twin);
        isReplaced = true;
        merge.reasons.push({ at, message: `a test of ${this.#name} has to follow the source` });
        if (standing.kind === "changed") {
          merge.warnings.push({ at, message: `Accepted: ${this.#name}: ${standing.change}.` });
        }
        continue;
      }
      merge.pending.add(topic.key);
      for (const twin of twinsIn(test)) waiting.add(twin);
      if (standing.kind === "changed") {
        merge.changes.push({ at, message: `${this.#name}: ${standing.change}` });
        const [old, ...rows] = casesIn(test);
        if (stored.isBroken(test) && rows.length === 0) this.#mendAround(old, twins.get(old));
      } else {
        const message =
          `${this.#name} has changed, and only a run can check this test. Run --update --verify.`;
        merge.warnings.push({ at, message });
      }
    }
    this.#addNew(new Set(twins.values()), waiting, isReplaced);
    // A test that has become a row of a table is not kept beside it.
    for (const test of stored.testsOf(topic.key)) {
      const pieces = twinsIn(test);
      const isHeld = !merge.removed.has(test) && !pieces.some((each) => waiting.has(each));
      if (!isHeld || !pieces.some((each) => merge.taken.has(each))) continue;
      for (const twin of pieces) merge.replace(test, twin);
    }
  }

  #standing(old: TestCase, twin: TestCase | undefined): Standing {
    const { stored, topic, terms, upheaval } = this;
    const { piece } = old;
    const broken = stored.isBroken(piece);
    const passes = terms.passes([...titlesAround(piece), old.title]);
    const unchecked = topic.recorded?.verified === true && !terms.verified;
    const { goneDoubles, mentions } = upheaval;
    const isSame = twin?.piece.hash === piece.hash || upheaval.isAsPlanned(piece, topic);
    if (isSame) return HOLDS;
    const named = membersNamedIn(piece.node);
    const isChanged = topic.changed ||
      stored.topics.some((each) =>
        each.changed && each.subject === topic.subject && named.includes(each.name)
      );
    if (passes === false || (isChanged && (passes === undefined || broken))) {
      const standing = standingOf(old, twin, { broken, unchecked, goneDoubles, mentions });
      return passes === false && standing.kind === "holds" ? FOLLOWS : standing;
    }
    // Its code does what it did, so no new text can hide a change.
    if (broken) return FOLLOWS;
    if (!upheaval.reaches || !twin?.body || !old.body) return HOLDS;
    const [a, b] = [conductOf(old), conductOf(twin)];
    const isSameCase = lacking(a.inputs, b.inputs).length === 0 &&
      b.claims.length >= a.claims.length;
    const keepsValues = !unchecked ||
      standingOf(old, twin, { broken, unchecked, goneDoubles, mentions }).kind !== "unsure";
    return isSameCase && keepsValues && a.words.join() !== b.words.join() ? FOLLOWS : HOLDS;
  }

  /** Makes a test compile again, and leaves what it expects as it is, for it to fail. */
  #mendAround(old: TestCase, twin: TestCase | undefined): void {
    if (!twin?.body || casesOf(twin.piece).length > 1) return;
    const [before, after] = [conductOf(old).claims, conductOf(twin).claims];
    const edits: Edit[] = [];
    for (const claim of before) {
      const other = counterpartOf(claim, after, before);
      const isInReach = claim.call.arguments.flatMap(nodesOf).filter(isValueUse)
        .every((use) => !declarationOf(use) || (other && lookUp(use.text, other.call)));
      if (!other || !isInReach) return;
      const [from, to] = [matcherAt(claim.call), matcherAt(other.call)];
      const text = claim.call.getSourceFile().text.slice(from, claim.call.end);
      if (!edits.some(({ at }) => at === to)) {
        edits.push({ at: to, removes: other.call.end - to, text });
      }
    }
    const [title, newTitle] = [old, twin].map(({ piece }) =>
      nodesOf(piece.node).find(ts.isStringLiteralLike)!
    );
    edits.push({ at: newTitle.getStart(), removes: newTitle.getWidth(), text: title.getText() });
    this.merge.replace(old.piece, twin.piece);
    this.merge.touch(twin.piece, edits);
    this.merge.reasons.push({
      at: old.piece.start,
      message: `a test of ${this.#name} has to follow the source`,
    });
  }

  #addNew(matched: ReadonlySet<TestCase>, waiting: ReadonlySet<Piece>, isReplaced: boolean): void {
    const { stored, topic, terms, merge } = this;
    const present = this.#ours.map(({ piece }) => piece).filter((p, i, all) => all.indexOf(p) === i)
      .map(({ hash }) => hash);
    const absent = (topic.recorded?.tests ?? []).filter(({ hash }) => !take(present, hash));
    merge.withheld.set(
      topic.key,
      terms.restore
        ? absent.filter((each) => !this.made.some(({ hash }) => hash === each.hash))
        : absent,
    );
    // A person has tested a new member before we could.
    const isTheirs = !topic.recorded && topic.name !== WHOLE && !terms.restore &&
      this.#theirs.some(({ piece, title, body }) =>
        (body ? membersNamedIn(piece.node) : title.split(/[^\w$]+/)).includes(topic.name)
      );
    if (!(topic.changed || isReplaced || terms.restore) || isTheirs) return;
    const barred: RecordedTest[] = terms.restore ? [] : [...absent];
    const isBarred = (wanted: (entry: RecordedTest) => boolean): boolean =>
      take(barred, barred.find(wanted)!);
    const candidates = this.made.filter((test) => !merge.taken.has(test) && !waiting.has(test))
      .filter((test) => !isBarred(({ hash }) => hash === test.hash));
    const missing = candidates.filter((test) => {
      const unmatched = this.#fresh.filter((each) => each.piece === test && !matched.has(each));
      return unmatched.length > 0 && !isBarred(({ path }) => path === pathOf(unmatched[0])) &&
        !unmatched.some((each) => this.#isWrittenByThem(each));
    });
    const isDue = isReplaced || !terms.essential || !missing.every(this.upheaval.isOptional);
    for (const test of isDue ? missing : []) {
      merge.add(test);
      const [first] = this.#ours;
      const message = first ? `a path of ${this.#name} has no test` : `${this.#name} has no test`;
      merge.reasons.push({
        at: (first?.piece.parent ?? stored.suiteOf(topic.subject))?.node.getStart() ?? 0,
        message,
      });
    }
  }

  #isWrittenByThem({ piece, title }: TestCase): boolean {
    const suite = titlesAround(piece).at(-1);
    return this.#theirs.some((each) =>
      each.piece.hash === piece.hash ||
      (each.title === title && titlesAround(each.piece).at(-1) === suite)
    );
  }
}

/** Where `.not.toBe(…)` starts, after `expect(…)`. For a request, where its arguments do. */
function matcherAt(call: ts.CallExpression): number {
  let inner: ts.Node = call.expression;
  while (ts.isPropertyAccessExpression(inner)) inner = inner.expression;
  return ts.isCallExpression(inner) && /^expect/.test(inner.getText())
    ? inner.end
    : call.expression.end;
}
