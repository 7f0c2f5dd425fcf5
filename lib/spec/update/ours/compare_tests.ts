import type ts from "typescript";
import { conditionOf, type TestCase } from "../../record/test_cases.ts";
import { bare, lastName, rootOf } from "../read/syntax.ts";
import { type Claim, conductOf, lacking, likeness } from "./claims.ts";

/** How a stored test stands to the one that would be written for the same path today. */
export type Standing =
  /** It still says all that there is to say. */
  | { readonly kind: "holds" }
  /** The new one is given the same and expects at least the same, so it can take its place. */
  | { readonly kind: "follows" }
  /** It expects more than can be known without a run. */
  | { readonly kind: "unsure" }
  | { readonly kind: "changed"; readonly change: string };

export interface Circumstances {
  /** Whether the stored test no longer compiles, so that names and arguments must have changed. */
  readonly broken: boolean;
  /** Whether a run gave some of its values, and none checks them now. */
  readonly unchecked: boolean;
  /** The variables of the doubles whose dependency is gone. */
  readonly goneDoubles: ReadonlySet<string>;
  /** Whether the source still has a word. */
  mentions(word: string): boolean;
}

const MAX_CODE = 120;

/** Gives each stored test the new one for the same path, where there is one. The best pairs go first. */
export function twinsOf(
  stored: readonly TestCase[],
  fresh: readonly TestCase[],
): Map<TestCase, TestCase> {
  const pairs = stored.flatMap((old) =>
    fresh.map((made) => ({ old, made, score: affinity(old, made) }))
  );
  const twins = new Map<TestCase, TestCase>();
  const taken = new Set<TestCase>();
  for (const { old, made, score } of pairs.sort((a, b) => b.score - a.score)) {
    if (score < 1 || twins.has(old) || taken.has(made)) continue;
    twins.set(old, made);
    taken.add(made);
  }
  return twins;
}

function affinity(old: TestCase, made: TestCase): number {
  const [a, b] = [conductOf(old), conductOf(made)];
  const said = (claims: readonly Claim[]): string[] =>
    claims.map((c) => `${c.matcher} ${c.expected}`);
  const alike = likeness(a.words, b.words);
  if (old.title === made.title && alike === 1) return 10;
  const isSamePath = conditionOf(old) === conditionOf(made);
  const isGivenTheSame =
    lacking(a.inputs, b.inputs).length + lacking(b.inputs, a.inputs).length === 0;
  const saysTheSame = a.claims.length > 0 && lacking(said(a.claims), said(b.claims)).length === 0;
  return alike + (isSamePath ? 1 : 0) + (isGivenTheSame && alike > 0.6 ? 1.2 : 0) +
    (saysTheSame && alike > 0.6 ? 0.4 : 0) + (old.title === made.title ? 0.5 : 0);
}

export function standingOf(
  old: TestCase,
  made: TestCase | undefined,
  given: Circumstances,
): Standing {
  const a = conductOf(old);
  const claims = a.claims.filter((claim) => !isEmpty(claim) && !isAboutGone(claim, given));
  if (!old.body) return { kind: made?.title === old.title ? "holds" : "follows" };
  if (!made?.body) {
    if (claims.length === 0) return { kind: "follows" };
    if (given.unchecked && !given.broken) return { kind: "unsure" };
    return { kind: "changed", change: `"${old.title}" no longer follows from the code` };
  }
  const b = conductOf(made);
  const lost = claims.filter((claim) =>
    !b.claims.some((other) => agrees(claim, other, given.broken))
  );
  const [dropped, added] = [lacking(a.inputs, b.inputs), lacking(b.inputs, a.inputs)];
  const isGivenTheSame = given.broken || given.goneDoubles.size > 0 ||
    (dropped.length + lacking(a.arranged, b.arranged).length === 0 && b.settings <= a.settings);
  if (lost.length === 0 && (isGivenTheSame || claims.length === 0)) {
    const isSame = !given.broken && dropped.length + added.length === 0 &&
      claims.length === b.claims.filter((claim) => !isEmpty(claim)).length &&
      claims.length === a.claims.filter((claim) => !isEmpty(claim)).length &&
      lacking(b.arranged, a.arranged).length === 0 &&
      lacking(methodsIn(b.words), methodsIn(a.words)).length === 0;
    return { kind: isSame ? "holds" : "follows" };
  }
  if (!isGivenTheSame) {
    const values = (list: readonly string[]): string => shortened(list.map(inQuotes).join(", "));
    const needs = dropped.length > 0 && added.length > 0
      ? `${values(added)} in place of ${values(dropped)}`
      : "another set-up";
    return { kind: "changed", change: `"${old.title}" now needs ${needs}` };
  }
  const said = b.claims.filter((claim) => !isEmpty(claim));
  const refuted = lost.filter((claim) => !given.unchecked || isRefuted(claim, said, given));
  if (refuted.length === 0 && !given.broken) return { kind: "unsure" };
  const [first] = [...refuted, ...lost];
  return {
    kind: "changed",
    change: changeOf(first, counterpartOf(first, said, a.claims), old, made),
  };
}

/** The new expectation about the same thing, which none of the stored ones makes. */
export function counterpartOf(
  claim: Claim,
  others: readonly Claim[],
  own: readonly Claim[] = [],
): Claim | undefined {
  const same = others.filter(({ about }) => about === claim.about)
    .filter((other) => !own.some((each) => each !== claim && agrees(each, other, false)));
  return same.find(({ matcher }) => matcher === claim.matcher) ?? same[0];
}

function methodsIn(words: readonly string[]): string[] {
  return words.filter((_, index) => words[index - 1] === "." && words[index + 1] === "(")
    .filter((word) => !/^with[A-Z]|^mock[A-Z]|^returnValue$|^to[A-Z]/.test(word));
}

/** Whether it only says that the code runs. */
function isEmpty({ matcher }: Claim): boolean {
  return /^(not\.toThrow|toBeResolved)/.test(matcher);
}

function isAboutGone({ actual }: Claim, { goneDoubles }: Circumstances): boolean {
  return actual !== undefined && goneDoubles.has(rootOf(actual).getText());
}

function agrees(claim: Claim, other: Claim, anyName: boolean): boolean {
  const isSame = claim.matcher === other.matcher && admits(claim, other);
  const isImplied = claim.matcher === "toHaveBeenCalled" &&
    other.matcher === "toHaveBeenCalledWith";
  return (isSame || isImplied) && (anyName || claim.about === other.about);
}

/** Whether a claim expects the same as another, apart from where it would take anything. */
function admits(claim: Claim, { expected }: Claim): boolean {
  if (claim.expected === expected || isNegated(claim)) return claim.expected === expected;
  const parts = claim.expected.split(/(?:expect|jasmine) \. anything \( \)/)
    .map((part) => part.replace(/[^\w ]/g, "\\$&"));
  return parts.length > 1 &&
    new RegExp(`^${parts.join("(?!(?:null|undefined)\\b).+")}$`, "s").test(expected);
}

/** Whether the analysis alone shows that a value which a run gave is wrong now. */
function isRefuted(claim: Claim, others: readonly Claim[], { mentions }: Circumstances): boolean {
  const other = counterpartOf(claim, others);
  if (!other) return isOfCall(claim) && !mentions(lastName(claim.actual!) ?? "");
  return isNegated(other) !== isNegated(claim) ||
    (other.matcher === claim.matcher && !/\b(any|anything|\w+Containing) \(/.test(other.expected));
}

function isOfCall({ matcher }: Claim): boolean {
  return matcher.includes("toHaveBeenCalled");
}

function isNegated({ matcher }: Claim): boolean {
  return matcher.startsWith("not.");
}

function changeOf(claim: Claim, other: Claim | undefined, old: TestCase, made: TestCase): string {
  const name = claim.actual
    ? claim.about.replace(/^.*\(\)$/, (call) => `the result of ${call}`)
      .replace(/^(mount\(\)|fixture)\.nativeElement\.textContent$/, "the view")
    : "the request";
  if (isOfCall(claim) && (!other || isNegated(other) !== isNegated(claim))) {
    if (!isNegated(claim)) return `${name} is no longer called`;
    if (other) return `${name} is now called`;
  }
  if (!other) return `"${shortened(claim.call.getText())}" no longer follows from the code`;
  const [before, after] = fromDifference(expectedBy(claim, old), expectedBy(other, made));
  if (
    claim.matcher !== other.matcher &&
    (isOfCall(claim) || before === "" || after === "" || isNegated(claim) !== isNegated(other))
  ) {
    return `of ${name}, ${other.matcher}(${after}) now holds, not ${claim.matcher}(${before})`;
  }
  if (claim.matcher.endsWith("Times")) return `${name} is now called ${after} times, not ${before}`;
  const verb = isOfCall(claim)
    ? "is now given"
    : claim.matcher === "toContain"
    ? "now holds"
    : "is now";
  return `${name} ${verb} ${after || "nothing"}, not ${before || "nothing"}`;
}

function expectedBy({ call }: Claim, { valueOf }: TestCase): string {
  const shown = (node: ts.Node): string => (valueOf(bare(node)) ?? node).getText();
  return call.arguments.map(shown).join(", ").replace(/\s+/g, " ");
}

/** Both texts, short. A long start that they share is left out, so that their difference shows. */
function fromDifference(one: string, other: string): string[] {
  let same = 0;
  while (same < one.length && one[same] === other[same]) same++;
  const isHidden = same > MAX_CODE / 2 && Math.max(one.length, other.length) > MAX_CODE;
  const start = isHidden ? one.lastIndexOf(" ", same - MAX_CODE / 4) + 1 : 0;
  return [one, other].map((text) => (start > 0 ? "…" : "") + shortened(text.slice(start)));
}

function inQuotes(word: string): string {
  return word.startsWith('"') ? `'${word.slice(1)}'` : word;
}

function shortened(code: string): string {
  const line = code.replace(/\s+/g, " ");
  return line.length > MAX_CODE ? `${line.slice(0, MAX_CODE)}…` : line;
}
