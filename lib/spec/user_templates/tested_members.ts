import type { Reference } from "../../analysis/reference.ts";
import type { SpecPlan, SubjectPlan } from "../../plan/spec_plan.ts";
import type { SpecFile } from "../update/read/spec_file.ts";
import { SubjectInSpec } from "../update/read/subject_in_spec.ts";
import { contains } from "../update/read/syntax.ts";

/** Words that say in any title what a test does, whatever it tests. */
const PROSE = /\bshould(?: not)? (?:call|return|be|emit|construct)\b|\bis called\b/g;

/**
 * The members of a subject that a spec tests. A function is its own single member. A template may
 * write tests that are only titles so far, so a test that uses no member counts for those it names.
 */
export function testedMembers(
  spec: SpecFile,
  { subjects }: SpecPlan,
  subject: SubjectPlan,
  autoSpy: Reference,
): Set<string> {
  const neighbours = subjects.map(({ outline }) => outline.name);
  const { coverage } = new SubjectInSpec(spec, subject, autoSpy, neighbours);
  const members = subject.outline.members.map(({ name }) => name);
  const uses = coverage.uses.filter(({ name }) => members.includes(name));
  const outlines = spec.suites.tests.filter(({ call }) =>
    !uses.some(({ node }) => contains(call, node))
  );
  return new Set(
    members.filter((member) =>
      subject.tests.some((test) => test.member === member && coverage.covers(test)) ||
      outlines.some(({ title }) => isNamedIn(title ?? "", member))
    ),
  );
}

function isNamedIn(title: string, name: string): boolean {
  const escaped = name.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
  return new RegExp(`(?<![\\p{ID_Continue}$]|\\w\\.)${escaped}(?![\\p{ID_Continue}$]|\\.\\w)`, "u")
    .test(title.replace(PROSE, " "));
}
