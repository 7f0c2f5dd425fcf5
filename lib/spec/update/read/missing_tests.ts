import { grouped } from "../../../grouped.ts";
import type { Test } from "../../../plan/spec_plan.ts";
import { actInWords } from "./format_1_titles.ts";
import type { SubjectInSpec } from "./subject_in_spec.ts";

/** The tests that a spec lacks, grouped by what they are about. */
export function missingTests(subject: SubjectInSpec): Test[][] {
  const { plan: { tests, outline }, coverage, spec } = subject;
  const isRequired = ({ member }: Test): boolean =>
    outline.members.some(({ name, kind, hidden }) =>
      name === member && kind === "method" && !hidden
    );
  const wanted = subject.isOurs || spec.suites.tests.length === 0
    ? tests
    : tests.filter(isRequired);
  const groups = grouped(
    wanted,
    (test) => test.member ?? actInWords(test),
  );
  return groups.map(([, group]) => group).filter((group) =>
    (isRequired(group[0]) || !group[0].optional || spec.suites.tests.length === 0) &&
    !group.some((test) => coverage.covers(test))
  );
}
