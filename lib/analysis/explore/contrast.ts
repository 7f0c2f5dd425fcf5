import { fingerprint } from "../../fingerprint.ts";
import type { Flip } from "../interpreter/choice.ts";
import type { Attempt } from "./attempt.ts";

const NEGATIONS: Readonly<Record<string, string>> = {
  is: "is not",
  returns: "does not return",
  emits: "does not emit",
  has: "does not have",
  contains: "does not contain",
  starts: "does not start",
  ends: "does not end",
};

/** The choices that have had a part in a run. One may be of a sample that a later choice has left unread. */
export function effective({ flips, scenario: { run } }: Attempt): Flip[] {
  return flips.filter(({ key, pick }) =>
    !/^(arg|double|global):/.test(key) || pick.kind === "same" ||
    run.slots.has(key) || run.slots.has(key.replace(/\/time$/, ""))
  );
}

export function labelsOf(attempt: Attempt): string[] {
  return effective(attempt).map(({ label }) => label).filter((label) => label);
}

/** What sets a path apart. One that only lacks a choice of the main path has its opposite. */
export function contrasted(attempt: Attempt, main: Attempt): string[] {
  const [own, usual] = [labelsOf(attempt), labelsOf(main)];
  const added = own.filter((label) => !usual.includes(label));
  if (added.length > 0) return added;
  const lacking = usual.find((label) => !own.includes(label));
  const opposite = lacking
    ?.replace(/(?<= )(is|returns|emits|has|contains|starts|ends)(?= )/, (verb) => NEGATIONS[verb])
    .replace(" is not not ", " is ")
    .replace(" is not another text", " is the same")
    .replace(/is not (true|false)$/, (_, value) => `is ${value === "false"}`);
  if (opposite && opposite !== lacking) return [opposite];
  const quiet = attempt.flips.findLast(({ key }) => !main.flips.some((each) => each.key === key));
  if (quiet?.aside) return [...own, quiet.aside];
  const [skipped] = main.flips.flatMap(({ key, pick }) =>
    pick.kind === "after" && !attempt.flips.some((each) => each.key === key) ? [pick.member] : []
  );
  return skipped ? [...own, `${skipped} has not run`] : own;
}

/** The same, with the cause last where one of the `others` throws alike on fewer of its choices. */
export function explained(attempt: Attempt, main: Attempt, others: readonly Attempt[]): string[] {
  const conditions = contrasted(attempt, main);
  if (!attempt.scenario.error) return conditions;
  const own = labelsOf(attempt);
  const ending = fingerprint(attempt.scenario.outcome());
  const simpler = others.find((other) =>
    other.scenario.error && labelsOf(other).length < own.length &&
    labelsOf(other).every((label) => own.includes(label)) &&
    fingerprint(other.scenario.outcome()) === ending
  );
  const cause = simpler ? contrasted(simpler, main).slice(-1) : [];
  return [...conditions.filter((each) => !cause.includes(each)), ...cause];
}
