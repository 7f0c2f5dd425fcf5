import type { Test } from "../../../plan/spec_plan.ts";
import { handOver } from "../read/sites.ts";
import type { SubjectView } from "../read/subject_view.ts";
import { isValueUse } from "../read/syntax.ts";
import { addInPlace, addUnbuilt } from "../write/in_place.ts";
import { addWithOwnSetup } from "../write/own_setup.ts";
import type { Revision } from "../write/revision.ts";
import { addWithBuilder } from "../write/with_builder.ts";

/** Tests that lack, grouped by what they are about. */
type Groups = readonly (readonly Test[])[];

/** Adds the tests of one member in the spec's own way. What no member can have so, comes last. */
export function addTests(view: SubjectView, revision: Revision): void {
  const { spec, plan, sites } = view;
  const groups = missingTests(view);
  if (groups.length === 0) return;
  const record = (tests: readonly Test[]): void => {
    revision.tests.push(...tests);
    revision.reasons.push(...tests.map((test) => `${about(view, test)} has no test`));
  };
  const hidden = sites.length === 0 && plan.outline.kind === "class" &&
    handOver(spec, plan.outline);
  if (hidden) {
    const names = groups.map(([test]) => about(view, test)).join(", ");
    throw view.refusal(
      hidden,
      `How ${view.name} is built cannot be followed`,
      `add tests for ${names}`,
    );
  }
  for (const tests of isAbsent(view) ? [] : groups) {
    const builds = plan.build.kind !== "call" &&
      tests.some((test) => test.builds && test.todo === undefined);
    const isAdded = builds
      ? (plan.outline.kind === "class" && addInPlace(view, revision, tests)) ||
        view.builders.some((builder) => addWithBuilder(view, revision, builder, tests))
      : addUnbuilt(view, revision, tests);
    if (isAdded) return record(tests);
  }
  const rest = isAbsent(view) ? plan.tests : groups.flat();
  addWithOwnSetup(view, revision, rest);
  record(rest);
}

/** Whether the spec says nothing at all of the subject. */
function isAbsent({ spec, name, sites, plan, coverage }: SubjectView): boolean {
  const isMentioned = spec.nodes.some((node) =>
    isValueUse(node) && spec.names(node, plan.outline.reference)
  );
  return sites.length === 0 && !isMentioned && !spec.hasWord(name) &&
    !plan.tests.some((test) => test.member !== undefined && coverage.covers(test));
}

function missingTests(view: SubjectView): Groups {
  const { plan: { tests, outline }, coverage, spec } = view;
  const isRequired = ({ member }: Test): boolean =>
    outline.members.some(({ name, kind, hidden }) =>
      name === member && kind === "method" && !hidden
    );
  const wanted = view.isOurs || spec.suites.tests.length === 0 ? tests : tests.filter(isRequired);
  const groups = new Map<string, Test[]>();
  for (const test of wanted) {
    const key = test.member ?? test.title.replace(/( it should | and ).*/s, "");
    groups.set(key, [...groups.get(key) ?? [], test]);
  }
  return [...groups.values()].filter((group) => !group.some((test) => coverage.covers(test)));
}

function about({ name }: SubjectView, { member, rendering, title }: Test): string {
  if (member !== undefined) return member;
  if (rendering) return `the template of ${name}`;
  return `the ${/effects/.test(title) ? "effects" : "construction"} of ${name}`;
}
