import ts from "typescript";
import type { Test } from "../../../plan/spec_plan.ts";
import { renderBuiltIn } from "../../built_in_template.ts";
import { hook, hooks } from "../../parts/hooks.ts";
import { SubjectWriter } from "../../parts/subject_writer.ts";
import { needsSetup, unbuilt } from "../../parts/test_body.ts";
import { block, type Doc, lines } from "../../print/doc.ts";
import { setupData } from "../../spec_data.ts";
import { BeforeEachStyle } from "../../styles/before_each.ts";
import { BuilderStyle } from "../../styles/builder.ts";
import type { SubjectInSpec } from "../read/subject_in_spec.ts";
import { callsTo, contains, nodesOf, statementOf } from "../read/syntax.ts";
import { isolationOf } from "./add_to_suite.ts";
import type { Revision } from "./revision.ts";
import { byMember, describeDoc, spaced, testDoc } from "./test_docs.ts";

/**
 * Adds tests in a `describe` of their own, with a `beforeEach` if the spec has one and otherwise a
 * `setup()`. It goes beside the spec's, not inside, so that none of the spec's hooks runs for them
 * and none of their doubles reaches its tests.
 */
export function addWithOwnSetup(
  subject: SubjectInSpec,
  revision: Revision,
  planned: readonly Test[],
): void {
  const { printer, edits } = revision;
  const { spec } = subject;
  const usesTestBed = subject.plan.build.injects;
  const isBlocked = spec.suites.hooksAt(spec.file, /^afterEach$/)
    .some((hook) => /TestBed\.(inject|get)\b/.test(hook.call.getText()));
  const todo = "the afterEach of the whole file needs the testing module of the other tests";
  const tests = planned.map((test) =>
    isBlocked && usesTestBed && test.builds ? { ...test, todo } : test
  );
  const isolation = isolationOf(subject.plan, tests);
  const writer = new SubjectWriter(printer, { ...subject.plan, tests, isolation });
  const setup = !tests.some(needsSetup)
    ? undefined
    : subject.builders.length === 0 && spec.suites.hooks.some(({ word }) => word === "beforeEach")
    ? new BeforeEachStyle(writer)
    : new BuilderStyle(writer, printer.names.claim(subject.addedSetupName));
  const docs = tests.map((test) => testDoc(revision, setup ?? unbuilt(writer), test));
  const isKnown = spec.suites.describes.some(({ title }) => title === subject.name);
  const title = isKnown || subject.sites.length > 0
    ? `${subject.name} ${setup ? "with doubles" : "on its own"}`
    : subject.name;
  const suite = describeDoc(revision, title, [
    ...setup && (usesTestBed || tests.some((test) => test.rendering))
      ? testBedHooks(subject, revision)
      : [],
    ...setup instanceof BeforeEachStyle ? setup.opening() : hooks(printer, isolation),
    ...byMember(revision, tests, docs),
  ]);
  const last = spec.suites.describes.map((each) => statementOf(each.call))
    .filter(({ parent }) => parent === spec.file).at(-1);
  const rest = [
    ...printer.declarations(),
    ...setup instanceof BuilderStyle ? [setupDoc(setup)] : [],
  ];
  if (last) edits.after(last, [suite], true);
  if (!last || rest.length > 0) edits.append(spec.file, spaced([...last ? [] : [suite], ...rest]));
}

/** What the spec does for `TestBed` by itself, the new `describe` has to do too. */
function testBedHooks({ spec }: SubjectInSpec, { printer }: Revision): Doc[] {
  const [start] = callsTo(spec.nodes, /^initTestEnvironment$/);
  const starter = start && spec.suites.hooks.find((each) => contains(each.call, start));
  const isShared = spec.suites.hooksAt(spec.file, /^before/)
    .some((each) => nodesOf(each.call).some(ts.isCallExpression));
  if (!start && !isShared) return [];
  const isStarted = `${printer.from("@angular/core/testing", "getTestBed")}().platform`;
  const again = starter && spec.suites.around(start).length > 0
    ? [block(`if (!${isStarted})`, [printer.line(start.getText().replace(/\s*\n\s*/g, " "))])]
    : [];
  const reset = printer.line(printer.testBed("resetTestingModule"));
  return hook(printer, "beforeEach", [...again, reset]);
}

function setupDoc(builder: BuilderStyle): Doc {
  const data = { subjects: [{ setup: setupData(builder) }] };
  const text = renderBuiltIn("built_in/setups.template", data, builder.writer.printer.style);
  return lines(text.trimEnd().split(/\r?\n/));
}
