import type ts from "typescript";
import { inlined } from "../../../plan/code_parts.ts";
import { mentions } from "../../../plan/mentions.ts";
import type { Arrangement, Double, Test } from "../../../plan/spec_plan.ts";
import { needsSetup } from "../../parts/test_body.ts";
import { pathInWords } from "./format_1_titles.ts";
import { missingTests } from "./missing_tests.ts";
import type { SubjectInSpec } from "./subject_in_spec.ts";
import type { Block } from "./suites.ts";
import { callsTo } from "./syntax.ts";

/** A member of a double that some tests of the spec lead the subject to use. */
export interface Need {
  readonly member: string;
  /** Absent for a method whose result is not used. */
  readonly arrangement?: Exclude<Arrangement, { kind: "whole" }>;
  readonly isDefault: boolean;
  /** For a default: whether a test that is still to be added relies on it. */
  readonly isAwaited?: () => boolean;
  /** Worked out on demand, since most needs are plainly met. */
  tests(): readonly Block[];
}

const RUNS_LIFECYCLE = /^(detectChanges|autoDetectChanges|whenStable)$/;

export const OUR_TITLE = /^when .* it should |^should (construct|render)$/;

/** What a title says of a test's path: when it runs, and whether it ends in an error. */
function pathOf(title: string): string {
  return title.replace(/ it should (reject|throw|fail)?.*/s, " $1");
}

/** What the tests that pass through a node need of a double, by the main path of each member. */
export function needsOf(subject: SubjectInSpec, double: Double, through: ts.Node): Need[] {
  const { spec: { suites }, plan } = subject;
  const passing = (): Block[] => suites.reaching(through);
  const isOurs = subject.isInOurSetup(through);
  const testsOf = (test: Test): Block[] => {
    const { member } = test;
    const isLifecycle = member === undefined
      ? test.rendering !== undefined || test.act.length > 0
      : /^ng(On(Init|Changes)|After|DoCheck)/.test(member);
    if (member === undefined && (isOurs || !isLifecycle)) return passing();
    const direct = member === undefined ? [] : subject.coverage.testsOf({ ...test, member });
    return passing().filter((block) =>
      direct.includes(block) ||
      (isLifecycle && !isOurs && callsTo(suites.reach(block), RUNS_LIFECYCLE).length > 0)
    );
  };
  // Another version of SCuri may have taken other paths, which need other defaults.
  const twinsOf = (test: Test): Block[] =>
    test.optional
      ? []
      : testsOf(test).filter(({ title = "" }) =>
        !OUR_TITLE.test(title) || pathOf(title) === pathInWords(test)
      );
  const running = plan.tests.filter(needsSetup);
  const own = (list: readonly Arrangement[]): NonNullable<Need["arrangement"]>[] =>
    list.flatMap((each) => each.kind !== "whole" && each.double === double.name ? [each] : []);
  const reliesOn = (test: Test, member: string): boolean =>
    own(test.relies).some((each) => each.member === member);

  const defaults = own(double.defaults).map((arrangement): Need => {
    const { member } = arrangement;
    const relying = running.filter((test) => reliesOn(test, member));
    const isForAll = (): boolean =>
      relying.length === 0 || (subject.source.usesWhenBuilt([double.name]) &&
        running.every((test) => test.act.length === 0 || reliesOn(test, member)));
    const tests = (): Block[] =>
      isForAll() ? passing() : [...new Set(relying.flatMap(isOurs ? twinsOf : testsOf))];
    const isAwaited = (): boolean =>
      missingTests(subject).flat().some((test) => relying.includes(test));
    return { member, arrangement, isDefault: true, isAwaited, tests };
  });
  const mains = running.filter((test, index) =>
    test.member === undefined || running.findIndex(({ member }) => member === test.member) === index
  );
  const others = mains.flatMap((test): Need[] => {
    const given = own(test.given).map((each) => inlined(each, test.samples));
    const called = calledOn(double, test).filter((name) => !given.some((g) => g.member === name));
    if (given.length + called.length === 0) return [];
    // A test of our own that has no member is added later, with all that it needs.
    if (isOurs && test.member === undefined && !subject.coverage.covers(test)) return [];
    const tests = (): Block[] => isOurs ? twinsOf(test) : testsOf(test);
    return [
      ...given.map((arrangement) => ({ member: arrangement.member, arrangement })),
      ...called.map((member) => ({ member })),
    ].map((need) => ({ ...need, isDefault: false, tests }));
  });
  return [...defaults, ...others].filter(({ arrangement }) => {
    const { doubles, locals, subject } = mentions(arrangement);
    return !subject && [...doubles].every((name) => name === double.name) &&
      (locals.size === 0 || double.defaults.includes(arrangement!));
  });
}

/** The methods of a double whose calls a test checks. */
export function calledOn(double: Double, { assert }: Test): string[] {
  return assert.flatMap((statement) => {
    if (statement.kind !== "expect" || !statement.matcher.startsWith("toHaveBeenCalled")) return [];
    const { actual } = statement;
    const isOwn = actual.kind === "member" && actual.target.kind === "double" &&
      actual.target.name === double.name;
    return isOwn ? [String(actual.name)] : [];
  });
}
