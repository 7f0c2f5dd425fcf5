import type { Test } from "../../../plan/spec_plan.ts";
import { needsSetup } from "../../parts/test_body.ts";
import { isWorthAdding, missingTests } from "../read/missing_tests.ts";
import { handOver } from "../read/sites.ts";
import type { SubjectInSpec } from "../read/subject_in_spec.ts";
import { isValueUse } from "../read/syntax.ts";
import { addInPlace, addUnbuilt } from "../write/add_in_place.ts";
import { addWithOwnSetup } from "../write/own_setup.ts";
import type { Revision } from "../write/revision.ts";
import { addWithBuilder } from "../write/with_builder.ts";

/** Adds the tests of one member in the spec's own way. What no member can have so, comes last. */
export function addTests(subject: SubjectInSpec, revision: Revision): void {
  const { spec, plan, sites } = subject;
  const groups = missingTests(subject);
  if (groups.length === 0) return;
  const record = (tests: readonly Test[]): void => {
    revision.tests.push(...tests);
    revision.reasons.push(...tests.map((test) => `${about(subject, test)} has no test`));
  };
  const hidden = sites.length === 0 && !plan.callable &&
    handOver(spec, plan.outline);
  if (hidden) {
    const names = groups.map(([test]) => about(subject, test)).join(", ");
    throw subject.refusal(
      hidden,
      `How ${subject.name} is built cannot be followed`,
      `add tests for ${names}`,
    );
  }
  for (const tests of isAbsent(subject) ? [] : groups) {
    const isAdded = tests.some(needsSetup)
      ? (!plan.callable && addInPlace(subject, revision, tests)) ||
        subject.builders.some((builder) => addWithBuilder(subject, revision, builder, tests))
      : addUnbuilt(subject, revision, tests);
    if (isAdded) return record(tests);
  }
  const rest = isAbsent(subject) && !subject.scope.chosen
    ? plan.tests.filter((test) => spec.suites.tests.length === 0 || isWorthAdding(test))
    : groups.flat();
  addWithOwnSetup(subject, revision, rest);
  record(rest);
}

/** Whether the spec says nothing at all of the subject. */
function isAbsent({ spec, name, sites, plan, coverage }: SubjectInSpec): boolean {
  const isMentioned = spec.nodes.some((node) =>
    isValueUse(node) && spec.names(node, plan.outline.reference)
  );
  return sites.length === 0 && !isMentioned && !spec.hasWord(name) &&
    !plan.tests.some((test) => test.member !== undefined && coverage.covers(test));
}

function about({ name }: SubjectInSpec, { member, rendering, title }: Test): string {
  if (member !== undefined) return member;
  if (rendering) return `the template of ${name}`;
  return `the ${/effects/.test(title) ? "effects" : "construction"} of ${name}`;
}
