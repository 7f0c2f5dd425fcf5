import ts from "typescript";
import { mentions } from "../../../plan/mentions.ts";
import type { Arrangement, Test } from "../../../plan/spec_plan.ts";
import { methodDoc } from "../../parts/makers.ts";
import { BuilderStyle } from "../../styles/builder.ts";
import type { Builder } from "../read/find_builders.ts";
import { type Held, madeWith } from "../read/held_doubles.ts";
import { calledOn } from "../read/needs.ts";
import type { Site } from "../read/sites.ts";
import type { SubjectInSpec } from "../read/subject_in_spec.ts";
import { callsTo, contains, keyOf, nodesOf, propertyOf, returnedBy } from "../read/syntax.ts";
import { addToSuite } from "./add_to_suite.ts";
import { ExistingBuilder } from "./existing_builder.ts";
import { classOf } from "./new_doubles.ts";
import type { Revision } from "./revision.ts";
import { spaced, testDoc } from "./test_docs.ts";

/** Adds tests that use a builder of the spec. False, with nothing added, if it does not suit them. */
export function addWithBuilder(
  subject: SubjectInSpec,
  revision: Revision,
  builder: Builder,
  tests: readonly Test[],
): boolean {
  const { spec: { suites, file }, plan } = subject;
  const site = subject.sites.find(({ node }) => contains(builder.build, node))!;
  const suite = suites.reaching(builder.literal).map((test) => suites.around(test.call)[0])
    .find((each) => each?.plain && each.body && ts.isBlock(each.body));
  if (!suite || !isUsable(subject, builder, site)) return false;
  // A testing module that is in use cannot be configured again.
  const isInUse = suites.hooksAt(suite.body!, /Each$/)
    .some(({ call }) => /TestBed\.(inject|get|create)/.test(call.getText()));
  if (isInUse && plan.build.injects) return false;
  const { printer, edits } = revision;
  const writer = new ExistingBuilder(printer, subject, builder, site);
  if (!tests.every((test) => suits(subject, builder, writer.held, test, writer.lacking(test)))) {
    return false;
  }

  const style = new BuilderStyle(writer, builder.setup.name.text, true);
  const docs = tests.map((test) => testDoc(revision, style, writer.adapt(test)));
  const text = printer.text(docs);
  const renders = style.mountMethods();
  const withs = style.withMethods()
    .filter(({ name }) => text.includes(`.${name}(`) && !propertyOf(builder.literal, name));
  const { properties } = builder.literal;
  const at = properties.findIndex((each) => keyOf(each) === "default");
  if (withs.length > 0) edits.addItems(builder.literal, withs.map(methodDoc), at);
  if (renders.length > 0) edits.addItems(builder.literal, renders.map(methodDoc));
  addToSuite(subject, revision, suite, docs, tests);
  const stubs = printer.declarations();
  if (stubs.length > 0) edits.append(file, spaced(stubs));
  return true;
}

/** Whether `setup().default().build()` gives the subject, and does nothing else with it. */
function isUsable(subject: SubjectInSpec, builder: Builder, site: Site): boolean {
  const takesNothing = (node: ts.Node | undefined): boolean =>
    node !== undefined && ts.isFunctionLike(node) &&
    node.parameters.every((each) => each.initializer || each.questionToken);
  const calls = nodesOf(builder.build);
  return builder.variable === "builder" && !/^async\b/.test(builder.callable.getText()) &&
    [builder.callable, builder.build, propertyOf(builder.literal, "default")].every(takesNothing) &&
    (site.kind !== "fixture" || subject.plan.build.by === "fixture") &&
    returnedBy(builder.build).every((value) =>
      subject.plan.callable || /^(subject|heir)$/.test(subject.coverage.identity(value))
    ) &&
    callsTo(calls, /^(detectChanges|whenStable)$/).length === 0 &&
    !subject.coverage.uses.some(({ node, on }) =>
      on === "subject" && contains(builder.build, node)
    );
}

function suits(
  subject: SubjectInSpec,
  builder: Builder,
  held: ReadonlyMap<string, Held>,
  test: Test,
  lacking: readonly Arrangement[],
): boolean {
  if (test.todo !== undefined) return true;

  const arrangements = [...test.given, ...test.relies];
  const named = new Set([...mentions(test).doubles, ...arrangements.map(({ double }) => double)]);
  const isOurs = subject.isInOurSetup(builder.literal);
  return subject.plan.doubles.every((double) => {
    const found = held.get(double.name);
    if (double.creation.kind === "injected") return true;
    if (!found) return !named.has(double.name) && !test.rendering;
    if (double.creation.kind === "value") {
      // Another value needs a variable that can be replaced, and a method that does it.
      const isReplaced = test.given.some((each) => each.double === double.name);
      const canReplace = isOurs && builder.literal.properties
        .some((each) => ts.isGetAccessor(each) && keyOf(each) === found.variable!.name.text);
      return !lacking.some((each) => each.double === double.name) && (!isReplaced || canReplace) &&
        (isOurs || found.creation !== undefined ||
          !subject.source.membersUsedOn(double.name).length);
    }
    if (!named.has(double.name) || found.form === "ours") return true;
    const methods = [
      ...calledOn(double, test),
      ...arrangements.flatMap((each) =>
        each.kind === "method" && each.double === double.name ? [each.member] : []
      ),
    ];
    const fields = classOf(subject, double)?.members.filter(ts.isPropertyDeclaration).map(keyOf);
    return methods.every((name) => madeWith(found, name) === "spy" && !fields?.includes(name));
  });
}
