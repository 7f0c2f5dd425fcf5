import ts from "typescript";
import type { Arrangement, Test } from "../../../plan/spec_plan.ts";
import { PipeStubs } from "../../parts/pipe_stubs.ts";
import { testBody } from "../../parts/test_body.ts";
import { mentions } from "../../print/mentions.ts";
import { Setup } from "../../styles/builder.ts";
import type { Builder } from "../read/builders.ts";
import { type Held, madeWith } from "../read/held_doubles.ts";
import { calledOn } from "../read/needs.ts";
import type { Site } from "../read/sites.ts";
import type { SubjectView } from "../read/subject_view.ts";
import { callsTo, contains, keyOf, nodesOf, propertyOf, returnedBy } from "../read/syntax.ts";
import { addToSuite } from "./add_to_suite.ts";
import { BuilderCast } from "./builder_cast.ts";
import { classOf } from "./new_doubles.ts";
import { methodDoc } from "./own_setup.ts";
import type { Revision } from "./revision.ts";
import { spaced, testDoc } from "./test_docs.ts";

/** Adds tests that use a builder of the spec. False, with nothing added, if it does not suit them. */
export function addWithBuilder(
  view: SubjectView,
  revision: Revision,
  builder: Builder,
  tests: readonly Test[],
): boolean {
  const { spec: { suites, file }, plan } = view;
  const site = view.sites.find(({ node }) => contains(builder.build, node))!;
  const suite = suites.reaching(builder.literal).map((test) => suites.around(test.call)[0])
    .find((each) => each?.plain && each.body && ts.isBlock(each.body));
  if (!suite || !isUsable(view, builder, site)) return false;
  // A testing module that is in use cannot be configured again.
  const isInUse = suites.hooksAt(suite.body!, /Each$/)
    .some(({ call }) => /TestBed\.(inject|get|create)/.test(call.getText()));
  if (isInUse && plan.build.kind !== "new") return false;
  const { printer, edits } = revision;
  const cast = new BuilderCast(printer, view, builder, site);
  if (!tests.every((test) => suits(view, builder, cast.held, test, cast.lacking(test)))) {
    return false;
  }

  const pipes = new PipeStubs(printer);
  const setup = new Setup(cast, builder.setup.name.text, pipes.name);
  const docs = tests.map((test) => {
    const used = test.builds || test.rendering ? setup : undefined;
    return testDoc(revision, test, () => testBody(cast, cast.adapt(test), used), true);
  });
  const text = printer.text(docs);
  const [, ...renders] = setup.buildMethods();
  const withs = setup.withMethods().filter(({ signature }) => {
    const [name] = signature.split("(");
    return text.includes(`.${name}(`) && !propertyOf(builder.literal, name);
  });
  const { properties } = builder.literal;
  const at = properties.findIndex((each) => keyOf(each) === "default");
  if (withs.length > 0) edits.addItems(builder.literal, withs.map(methodDoc), at);
  if (renders.length > 0) edits.addItems(builder.literal, renders.map(methodDoc));
  addToSuite(view, revision, suite, docs, tests);
  const stubs = pipes.declarations();
  if (stubs.length > 0) edits.append(file, spaced(stubs));
  return true;
}

/** Whether `setup().default().build()` gives the subject, and does nothing else with it. */
function isUsable(view: SubjectView, builder: Builder, site: Site): boolean {
  const takesNothing = (node: ts.Node | undefined): boolean =>
    node !== undefined && ts.isFunctionLike(node) &&
    node.parameters.every((each) => each.initializer || each.questionToken);
  const isFunction = view.plan.outline.kind === "function";
  const calls = nodesOf(builder.build);
  return builder.variable === "builder" && !/^async\b/.test(builder.callable.getText()) &&
    [builder.callable, builder.build, propertyOf(builder.literal, "default")].every(takesNothing) &&
    (site.kind !== "fixture" || view.plan.build.kind === "fixture") &&
    returnedBy(builder.build).every((value) =>
      isFunction || /^(subject|heir)$/.test(view.coverage.identity(value))
    ) &&
    callsTo(calls, /^(detectChanges|whenStable)$/).length === 0 &&
    !view.coverage.uses.some(({ node, on }) => on === "subject" && contains(builder.build, node));
}

function suits(
  view: SubjectView,
  builder: Builder,
  held: ReadonlyMap<string, Held>,
  test: Test,
  lacking: readonly Arrangement[],
): boolean {
  if (test.todo !== undefined) return true;

  const arrangements = [...test.given, ...test.relies];
  const named = new Set([...mentions(test).doubles, ...arrangements.map(({ double }) => double)]);
  const isOurs = view.isInOurSetup(builder.literal);
  return view.plan.doubles.every((double) => {
    const found = held.get(double.name);
    if (double.creation.kind === "injected") return true;
    if (!found) return !named.has(double.name) && !test.rendering;
    if (double.creation.kind === "value") {
      // Another value needs a variable that can be replaced, and a method that does it.
      const isReplaced = test.given.some((each) => each.double === double.name);
      const canReplace = isOurs && builder.literal.properties
        .some((each) => ts.isGetAccessor(each) && keyOf(each) === found.variable!.name.text);
      return !lacking.some((each) => each.double === double.name) && (!isReplaced || canReplace) &&
        (isOurs || found.creation !== undefined || !view.source.membersUsedOn(double.name).length);
    }
    if (!named.has(double.name) || found.form === "ours") return true;
    const methods = [
      ...calledOn(double, test),
      ...arrangements.flatMap((each) =>
        each.kind === "method" && each.double === double.name ? [each.member] : []
      ),
    ];
    const fields = classOf(view, double)?.members.filter(ts.isPropertyDeclaration).map(keyOf);
    return methods.every((name) => madeWith(found, name) === "spy" && !fields?.includes(name));
  });
}
