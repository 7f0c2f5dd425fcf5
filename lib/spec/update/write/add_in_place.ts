import ts from "typescript";
import { mentions } from "../../../plan/mentions.ts";
import type { Test } from "../../../plan/spec_plan.ts";
import { SubjectWriter } from "../../parts/subject_writer.ts";
import { unbuilt } from "../../parts/test_body.ts";
import { inPlace } from "../../styles/in_place.ts";
import {
  hasSpyTypes,
  type Held,
  heldAt,
  madeWith,
  treatmentIn,
  variablesOf,
} from "../read/held_doubles.ts";
import { calledOn } from "../read/needs.ts";
import type { Site } from "../read/sites.ts";
import type { SubjectInSpec } from "../read/subject_in_spec.ts";
import { type Block, reachOf } from "../read/suites.ts";
import { bare, callsTo, callTo, contains, isAssignment, rootOf, valueAt } from "../read/syntax.ts";
import { annotationOf, declarationOf, lookUp } from "../read/variables.ts";
import { addToSuite } from "./add_to_suite.ts";
import type { Revision } from "./revision.ts";
import { testDoc } from "./test_docs.ts";

/** Adds tests that build nothing to the subject's `describe`. False if it has none that suits. */
export function addUnbuilt(
  subject: SubjectInSpec,
  revision: Revision,
  tests: readonly Test[],
): boolean {
  const { suites } = subject.spec;
  const outermost = suites.describes.filter((each) =>
    each.plain && each.body && ts.isBlock(each.body) && suites.around(each.call).length === 0
  );
  const suite = outermost.find(({ title }) => title === subject.name) ??
    outermost.find(({ call }) => subject.sites.some(({ node }) => contains(call, node)));
  // Its `afterEach` may check something that only its own tests set up.
  if (!suite || (!subject.isOurs && suites.hooksAt(suite.body!, /^afterEach$/).length > 0)) {
    return false;
  }
  const style = unbuilt(new SubjectWriter(revision.printer, subject.plan));
  const docs = tests.map((test) => testDoc(revision, style, test, isLabelled(subject)));
  addToSuite(subject, revision, suite, docs, tests);
  return true;
}

/**
 * Adds tests that use the subject and the doubles which the spec's `beforeEach` makes. It does so
 * only where they are sure to start from the state that the plan assumes, and is false otherwise.
 */
export function addInPlace(
  subject: SubjectInSpec,
  revision: Revision,
  tests: readonly Test[],
): boolean {
  const { spec: { suites }, plan, source } = subject;
  if (source.usesWhenBuilt(plan.doubles.map(({ name }) => name))) return false;
  if (plan.build.inputs.length > 0 || plan.isolation.includes("timers")) return false;
  // The hook would build the subject on a real client, before the test could replace it.
  const replacesEarly = tests.some(({ samples }) =>
    samples.some((each) => each.kind === "spyOn" && each.target.kind !== "global")
  );
  if (replacesEarly) return false;
  for (const site of subject.sites) {
    const hook = suites.hooks.find(({ word, call }) =>
      word === "beforeEach" && contains(call, site.node)
    );
    const suite = hook && suites.around(hook.call).at(-1);
    if (!suite || site.kind === "hosted" || !suites.around(hook.call).every(({ plain }) => plain)) {
      continue;
    }
    const before = reachOf(suites.hooksAt(suite.body!, /^before/).map(({ call }) => call));
    const instance = subjectVariable(subject, suite, before);
    if (!instance || !isUntouched(subject, site, before)) continue;
    const held = new Map(plan.doubles.flatMap((double) => {
      const found = heldAt(subject, site, double);
      const isInReach = found?.variable && found.creation &&
        lookUp(found.variable.name.text, suite.body!) === found.variable &&
        suites.hooks.some(({ word, call }) =>
          word === "beforeEach" && contains(call, found.creation!)
        );
      return isInReach ? [[double.name, found] as const] : [];
    }));
    if (!tests.every((test) => suits(subject, site, held, before, test, tests[0]))) continue;
    const backend = backendOf(suite, before);
    if (!backend && mentions(tests).provided.has("backend")) continue;
    const docs = tests.map((test) => {
      const writer = writerFor(subject, revision, suite, held, test);
      const style = inPlace(writer, instance, backend?.variable);
      return testDoc(revision, style, test, isLabelled(subject));
    });
    addToSuite(subject, revision, suite, docs, tests);
    return true;
  }
  return false;
}

function subjectVariable(
  subject: SubjectInSpec,
  suite: Block,
  before: ReadonlySet<ts.Node>,
): string | undefined {
  return [...before].filter(isAssignment)
    .filter(({ right }) => subject.coverage.identity(right) === "subject")
    .flatMap(({ left }) => declarationOf(left) ?? [])
    .find((variable) =>
      lookUp(variable.name.text, suite.body!) === variable &&
      annotationOf(variable) !== undefined &&
      // Other type arguments than the plan's would refuse its samples.
      !annotationOf(variable)!.getText().includes("<")
    )?.name.text;
}

/** Absent unless the hooks give the testing backend, and leave its requests as they are made. */
function backendOf(suite: Block, before: ReadonlySet<ts.Node>): { variable?: string } | undefined {
  const words = [...before].filter(ts.isIdentifier).map(({ text }) => text).join(" ");
  const isGiven = /\b(provideHttpClientTesting|HttpClientTestingModule|HttpTestingController)\b/;
  if (!isGiven.test(words) || /\b(withInterceptors|HTTP_INTERCEPTORS)\b/.test(words)) {
    return undefined;
  }
  const variable = [...before].filter(isAssignment)
    .filter(({ right }) =>
      callTo(bare(right), /^(inject|get)$/)?.arguments[0]?.getText() === "HttpTestingController"
    )
    .flatMap(({ left }) => declarationOf(left) ?? [])
    .find((each) => lookUp(each.name.text, suite.body!) === each);
  return { variable: variable?.name.text };
}

/** Whether the hooks leave the subject as its constructor made it. */
function isUntouched(subject: SubjectInSpec, site: Site, before: ReadonlySet<ts.Node>): boolean {
  const { coverage, plan: { outline } } = subject;
  const hasLifecycle = outline.memberNames.some((name) =>
    /^(ng(?!OnDestroy)|on(Module|Application))[A-Z]/.test(name)
  );
  const isHandedOn = callsTo(before, /./)
    .some((call) => call.arguments.some((arg) => coverage.identity(arg) === "subject"));
  const starts = site.kind === "fixture" || callsTo(before, /^init$/).length > 0;
  return !(hasLifecycle && starts) && !isHandedOn &&
    callsTo(before, /^(setInput|useFakeTimers|install|setItem)$/).length === 0 &&
    subject.sites.filter(({ node }) => before.has(node)).length === 1 &&
    !coverage.uses.some(({ node, on }) => on === "subject" && before.has(node));
}

function suits(
  subject: SubjectInSpec,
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
  return subject.plan.doubles.every((double) => {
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

function isLabelled({ spec }: SubjectInSpec): boolean {
  return /\/\/ (arrange|assert)/i.test(spec.text);
}

function writerFor(
  { plan }: SubjectInSpec,
  revision: Revision,
  suite: Block,
  held: ReadonlyMap<string, Held>,
  test: Test,
): SubjectWriter {
  const { printer, target } = revision;
  return new SubjectWriter(printer, plan, {
    variables: variablesOf(held),
    taken: revision.namesAt(suite.body!),
    isSpy(name): boolean {
      const found = held.get(name)!;
      // Jasmine types a spy by the last overload alone.
      return found.form === "ours" || isAny(found) ||
        (hasSpyTypes(found) && target.runner.name !== "jasmine") ||
        (hasSpyTypes(found) &&
          [...test.given, ...test.relies].every((each) => each.double !== name || each.type));
    },
  });
}
