import type ts from "typescript";
import { isLeftBehind, leftBehind } from "../../../plan/left_behind.ts";
import { mentions } from "../../../plan/mentions.ts";
import type { SubjectPlan, Test } from "../../../plan/spec_plan.ts";
import { hooks } from "../../parts/hooks.ts";
import type { Doc } from "../../print/doc.ts";
import type { SubjectInSpec } from "../read/subject_in_spec.ts";
import type { Block } from "../read/suites.ts";
import { statementOf } from "../read/syntax.ts";
import type { Revision } from "./revision.ts";
import { byMember, describeDoc, spaced } from "./test_docs.ts";

/** How the hooks of a suite show that they isolate its tests from something. */
const SIGNS: Readonly<Record<string, RegExp | undefined>> = {
  timers: /useFakeTimers|clock\(\)\.install/,
  clock: /useRealTimers|clock\(\)\.uninstall/,
  spies: /restoreAllMocks/,
  globals: /unstubAllGlobals/,
  requests: /\.verify\(/,
};

/** Of all that a subject's tests are isolated from, what these may meet. */
export function isolationOf(
  { isolation }: SubjectPlan,
  tests: readonly Test[],
): SubjectPlan["isolation"] {
  const left = leftBehind(tests);
  const requests = mentions(tests).provided.has("backend");
  return isolation.filter((kind) =>
    isLeftBehind(kind) ? left.includes(kind) : kind !== "requests" || requests
  );
}

/**
 * Puts tests after the last of a suite. Where they need hooks that it lacks, they get a `describe`
 * of their own within it, so that the hooks do not run for the old tests.
 */
export function addToSuite(
  { spec: { suites }, plan, name }: SubjectInSpec,
  revision: Revision,
  suite: Block,
  docs: readonly Doc[],
  tests: readonly Test[],
): void {
  const body = suite.body as ts.Block;
  const present = suites.hooksAt(body, /Each$|^afterAll$/).map(({ call }) => call.getText()).join();
  const lacking: SubjectPlan["isolation"] = isolationOf(plan, tests)
    .filter((kind) => !(SIGNS[kind]?.test(present) ?? present.includes(`${kind}.clear`)));
  const needed = tests.some(({ todo }) => todo === undefined)
    ? hooks(revision.printer, lacking)
    : [];
  const own = [...suites.tests, ...suites.describes].filter(({ call }) =>
    statementOf(call).parent === body
  );
  const parts = needed.length > 0
    ? [describeDoc(revision, tests[0].member ?? name, [...needed, ...docs])]
    : byMember(revision, tests, docs);
  const last = own.map(({ call }) => statementOf(call)).sort((a, b) => a.pos - b.pos).at(-1);
  if (last) revision.edits.after(last, spaced(parts), true);
  else revision.edits.append(body, spaced(parts));
}
