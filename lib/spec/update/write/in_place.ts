import ts from "typescript";
import type { Test } from "../../../plan/spec_plan.ts";
import { arrangementStatement } from "../../parts/arrangements.ts";
import { Cast } from "../../parts/cast.ts";
import { type TestBody, testBody } from "../../parts/test_body.ts";
import { mentions } from "../../print/mentions.ts";
import { withoutUnusedLocals } from "../../print/unused_locals.ts";
import { hasSpyTypes, type Held, heldAt, madeWith, treatmentIn } from "../read/held_doubles.ts";
import { calledOn } from "../read/needs.ts";
import type { Site } from "../read/sites.ts";
import type { SubjectView } from "../read/subject_view.ts";
import { type Block, reachOf } from "../read/suites.ts";
import { callsTo, contains, isAssignment, rootOf, valueAt } from "../read/syntax.ts";
import { annotationOf, declarationOf, lookUp } from "../read/variables.ts";
import { addToSuite } from "./add_to_suite.ts";
import type { Revision } from "./revision.ts";
import { testDoc } from "./test_docs.ts";

/** Adds tests that build nothing to the subject's `describe`. False if it has none that suits. */
export function addUnbuilt(view: SubjectView, revision: Revision, tests: readonly Test[]): boolean {
  const { suites } = view.spec;
  const outermost = suites.describes.filter((each) =>
    each.plain && each.body && ts.isBlock(each.body) && suites.around(each.call).length === 0
  );
  const suite = outermost.find(({ title }) => title === view.name) ??
    outermost.find(({ call }) => view.sites.some(({ node }) => contains(call, node)));
  // Its `afterEach` may check something that only its own tests set up.
  if (!suite || (!view.isOurs && suites.hooksAt(suite.body!, /^afterEach$/).length > 0)) {
    return false;
  }
  const cast = new Cast(revision.printer, view.plan);
  const labelled = /\/\/ (arrange|assert)/i.test(view.spec.text);
  const docs = tests.map((test) => testDoc(revision, test, () => testBody(cast, test), labelled));
  addToSuite(view, revision, suite, docs, tests);
  return true;
}

/**
 * Adds tests that use the subject and the doubles which the spec's `beforeEach` makes. It does so
 * only where they are sure to start from the state that the plan assumes, and is false otherwise.
 */
export function addInPlace(view: SubjectView, revision: Revision, tests: readonly Test[]): boolean {
  const { spec: { suites }, plan, source } = view;
  if (source.usesWhenBuilt(plan.doubles.map(({ name }) => name))) return false;
  if (plan.build.inputs.length > 0 || plan.isolation.includes("timers")) return false;
  for (const site of view.sites) {
    const hook = suites.hooks.find(({ word, call }) =>
      word === "beforeEach" && contains(call, site.node)
    );
    const suite = hook && suites.around(hook.call).at(-1);
    if (!suite || site.kind === "hosted" || !suites.around(hook.call).every(({ plain }) => plain)) {
      continue;
    }
    const before = reachOf(suites.hooksAt(suite.body!, /^before/).map(({ call }) => call));
    const subject = subjectVariable(view, suite, before);
    if (!subject || !isUntouched(view, site, before)) continue;
    const held = new Map(plan.doubles.flatMap((double) => {
      const found = heldAt(view, site, double);
      const isInReach = found?.variable && found.creation &&
        lookUp(found.variable.name.text, suite.body!) === found.variable &&
        suites.hooks.some(({ word, call }) =>
          word === "beforeEach" && contains(call, found.creation!)
        );
      return isInReach ? [[double.name, found] as const] : [];
    }));
    if (!tests.every((test) => suits(view, site, held, before, test, tests[0]))) continue;
    const labelled = /\/\/ (arrange|assert)/i.test(view.spec.text);
    const docs = tests.map((test) =>
      testDoc(revision, test, () => bodyOf(revision, suite, subject, held, test), labelled)
    );
    addToSuite(view, revision, suite, docs, tests);
    return true;
  }
  return false;
}

function subjectVariable(
  view: SubjectView,
  suite: Block,
  before: ReadonlySet<ts.Node>,
): string | undefined {
  return [...before].filter(isAssignment)
    .filter(({ right }) => view.coverage.identity(right) === "subject")
    .flatMap(({ left }) => declarationOf(left) ?? [])
    .find((variable) =>
      lookUp(variable.name.text, suite.body!) === variable &&
      annotationOf(variable) !== undefined &&
      // Other type arguments than the plan's would refuse its samples.
      !annotationOf(variable)!.getText().includes("<")
    )?.name.text;
}

/** Whether the hooks leave the subject as its constructor made it. */
function isUntouched(view: SubjectView, site: Site, before: ReadonlySet<ts.Node>): boolean {
  const { coverage, plan: { outline } } = view;
  const hasLifecycle = outline.memberNames.some((name) =>
    /^(ng(?!OnDestroy)|on(Module|Application))[A-Z]/.test(name)
  );
  const isHandedOn = callsTo(before, /./)
    .some((call) => call.arguments.some((arg) => coverage.identity(arg) === "subject"));
  const starts = site.kind === "fixture" || callsTo(before, /^init$/).length > 0;
  return !(hasLifecycle && starts) && !isHandedOn &&
    callsTo(before, /^(setInput|useFakeTimers|install|setItem)$/).length === 0 &&
    view.sites.filter(({ node }) => before.has(node)).length === 1 &&
    !coverage.uses.some(({ node, on }) => on === "subject" && before.has(node));
}

function suits(
  view: SubjectView,
  site: Site,
  held: ReadonlyMap<string, Held>,
  before: ReadonlySet<ts.Node>,
  test: Test,
  main: Test,
): boolean {
  if (test.todo !== undefined) return true;
  const { doubles, awaits } = mentions(test);
  // While a test waits, a fixture may render the real template with the test's samples.
  if (test.inputs.length > 0 || test.rendering || (awaits && site.kind === "fixture")) return false;
  const arrangements = [...test.given, ...test.relies];
  return view.plan.doubles.every((double) => {
    const own = arrangements.filter((each) => each.double === double.name);
    if (own.length === 0 && !doubles.has(double.name)) return true;
    const found = held.get(double.name);
    if (double.dependency.providedBySubject && site.kind === "fixture") return false;
    if (!found || found.form === "other" || double.creation.kind !== "spy") return false;
    // Only our own doubles are typed loosely enough for any sample.
    const isTyped = (each: typeof own[number]): boolean =>
      each.kind === "method" &&
      (each.type !== undefined || found.form === "spyObj" || isAny(found));
    if (found.form !== "ours" && !own.every(isTyped)) return false;
    const methods = (each: Test): string[] => [
      ...calledOn(double, each),
      ...[...each.given, ...each.relies].flatMap((a) =>
        a.kind === "method" && a.double === double.name ? [a.member] : []
      ),
    ];
    const isOpen = isAny(found) || hasSpyTypes(found);
    return methods(test).every((name) => {
      if (treatmentIn(before, found, name).defines) return false;
      const made = madeWith(found, name);
      const value = valueAt(found.creation, name);
      if (made === "value") {
        return !!value && /^(vi|vitest|jest|jasmine)$/.test(rootOf(value).getText()) &&
          !/Once\b/.test(value.getText());
      }
      // A spy that is lacking is added to the double, if the main path calls it.
      return made === "spy" || (isOpen && methods(main).includes(name));
    });
  });
}

function isAny({ variable }: Held): boolean {
  return annotationOf(variable)?.getText() === "any";
}

function bodyOf(
  revision: Revision,
  suite: Block,
  subject: string,
  held: ReadonlyMap<string, Held>,
  planned: Test,
): TestBody {
  const { printer, target } = revision;
  const test = withoutUnusedLocals(planned);
  const scope = printer.scope({
    subject: () => subject,
    double: (name) => held.get(name)!.variable!.name.text,
    isSpy(name): boolean {
      const found = held.get(name)!;
      // Jasmine types a spy by the last overload alone.
      return found.form === "ours" || isAny(found) ||
        (hasSpyTypes(found) && target.runner.name !== "jasmine") ||
        (hasSpyTypes(found) &&
          [...test.given, ...test.relies].every((each) => each.double !== name || each.type));
    },
  });
  scope.names.reserve(revision.namesAt(suite.body!));
  const arrangements = [...test.relies, ...test.given].map(arrangementStatement);
  return {
    async: mentions(test).awaits,
    arrange: printer.statements([...test.samples, ...arrangements, ...test.prepare], scope),
    act: printer.statements(test.act, scope),
    assert: printer.statements(test.assert, scope),
  };
}
