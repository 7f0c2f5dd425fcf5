import { grouped } from "../../../grouped.ts";
import type { Test } from "../../../plan/spec_plan.ts";
import { actInWords } from "./format_1_titles.ts";
import type { SubjectInSpec } from "./subject_in_spec.ts";

/** The tests that a person's spec lacks, grouped by what they are about. */
export function missingTests(subject: SubjectInSpec): Test[][] {
  const { plan: { tests, outline }, coverage, spec, scope: { chosen } } = subject;
  const byTopic = (list: readonly Test[]): Test[][] =>
    grouped(list, (test) => test.member ?? actInWords(test)).map(([, group]) => group);
  if (chosen) return byTopic(tests.filter((test) => chosen.includes(test)));
  if (spec.suites.tests.length === 0) return byTopic(tests);
  const isMethod = ({ member }: Test): boolean =>
    outline.members.some(({ name, kind, hidden }) =>
      name === member && kind === "method" && !hidden
    );
  return byTopic(tests.filter(isMethod))
    .filter((group) => !group.some((test) => coverage.covers(test)))
    .map((group) => group.filter(isWorthAdding))
    .filter((group) => group.some(({ optional }) => !optional));
}

/** A test that only completes would make a method look tested in a person's suite. */
export function isWorthAdding({ meaningful, todo }: Test): boolean {
  return meaningful || todo !== undefined;
}
