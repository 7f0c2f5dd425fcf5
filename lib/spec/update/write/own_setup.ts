import ts from "typescript";
import type { Test } from "../../../plan/spec_plan.ts";
import type { Method } from "../../parts/build_methods.ts";
import { Cast } from "../../parts/cast.ts";
import { PipeStubs } from "../../parts/pipe_stubs.ts";
import { testBody } from "../../parts/test_body.ts";
import { block, call, type Doc, object } from "../../print/doc.ts";
import { hooks } from "../../spec_data.ts";
import { Setup } from "../../styles/builder.ts";
import type { SubjectView } from "../read/subject_view.ts";
import { callsTo, contains, nodesOf, statementOf } from "../read/syntax.ts";
import type { Revision } from "./revision.ts";
import { describeDoc, spaced, testDoc } from "./test_docs.ts";

/**
 * Adds tests in a `describe` and with a `setup()` of their own. It goes beside the spec's, not
 * inside, so that none of the spec's hooks runs for them and none of their doubles reaches its tests.
 */
export function addWithOwnSetup(
  view: SubjectView,
  revision: Revision,
  planned: readonly Test[],
): void {
  const { printer, edits } = revision;
  const { spec } = view;
  const usesTestBed = view.plan.build.kind !== "new" && view.plan.build.kind !== "call";
  const isBlocked = spec.suites.hooksAt(spec.file, /^afterEach$/)
    .some((hook) => /TestBed\.(inject|get)\b/.test(hook.call.getText()));
  const todo = "the afterEach of the whole file needs the testing module of the other tests";
  const tests = planned.map((test) =>
    isBlocked && usesTestBed && test.builds ? { ...test, todo } : test
  );
  const cast = new Cast(printer, { ...view.plan, tests });
  const pipes = new PipeStubs(printer);
  const builds = (test: Test): boolean =>
    test.todo === undefined && view.plan.build.kind !== "call" && (test.builds || !!test.rendering);
  const setup = tests.some(builds)
    ? new Setup(cast, printer.names.claim(view.addedSetupName), pipes.name)
    : undefined;
  const docs = tests.map((test) =>
    testDoc(revision, test, () => testBody(cast, test, builds(test) ? setup : undefined), true)
  );
  const isKnown = spec.suites.describes.some(({ title }) => title === view.name);
  const title = isKnown || view.sites.length > 0
    ? `${view.name} ${setup ? "with doubles" : "on its own"}`
    : view.name;
  const suite = describeDoc(revision, title, [
    ...setup && (usesTestBed || tests.some((test) => test.rendering))
      ? testBedHooks(view, revision)
      : [],
    ...hooks(printer, view.plan.isolation),
    ...docs,
  ]);
  const last = spec.suites.describes.map((each) => statementOf(each.call))
    .filter(({ parent }) => parent === spec.file).at(-1);
  const rest = [...pipes.declarations(), ...setup ? [setupDoc(revision, setup)] : []];
  if (last) edits.after(last, [suite], true);
  if (!last || rest.length > 0) edits.append(spec.file, spaced([...last ? [] : [suite], ...rest]));
}

/** What the spec does for `TestBed` by itself, the new `describe` has to do too. */
function testBedHooks({ spec }: SubjectView, { printer }: Revision): Doc[] {
  const testBed = printer.from("@angular/core/testing", "TestBed");
  const hook = (word: string, statements: Doc[]): Doc =>
    printer.line(call(word, block("() =>", statements)));
  const [start] = callsTo(spec.nodes, /^initTestEnvironment$/);
  const starter = start && spec.suites.hooks.find((each) => contains(each.call, start));
  const isShared = spec.suites.hooksAt(spec.file, /^before/)
    .some((each) => nodesOf(each.call).some(ts.isCallExpression));
  if (!start && !isShared) return [];
  const isStarted = `${printer.from("@angular/core/testing", "getTestBed")}().platform`;
  const again = starter && spec.suites.around(start).length > 0
    ? [block(`if (!${isStarted})`, [printer.line(start.getText().replace(/\s*\n\s*/g, " "))])]
    : [];
  const reset = printer.line(`${testBed}.resetTestingModule()`);
  return [hook(printer.dialect.api("beforeEach"), [...again, reset])];
}

export function methodDoc({ signature, body }: Method): Doc {
  return block(signature, body);
}

function setupDoc({ printer }: Revision, setup: Setup): Doc {
  const declarations = setup.declarations();
  const members = [
    ...setup.exposed(),
    ...setup.withMethods().map(methodDoc),
    block("default()", [printer.line("return builder")]),
    ...setup.buildMethods().map(methodDoc),
  ];
  return block(`function ${setup.name}()`, [
    ...declarations,
    ...declarations.length > 0 ? [""] : [],
    printer.line("const builder = ", object(members, true)),
    "",
    printer.line("return builder"),
  ]);
}
