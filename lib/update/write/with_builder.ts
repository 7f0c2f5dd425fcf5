import ts from "typescript";
import type { Statement } from "../../plan/code.ts";
import { call, fromPackage, global, member, object, perform, SUBJECT } from "../../plan/codes.ts";
import type { Arrangement, InputValue, SubjectPlan, Test } from "../../plan/spec_plan.ts";
import { arrangementStatement } from "../../render/arrangements.ts";
import { Cast } from "../../render/cast.ts";
import type { Doc } from "../../render/layout.ts";
import { mentions } from "../../render/mentions.ts";
import type { Printer } from "../../render/printer.ts";
import type { Scope } from "../../render/scope.ts";
import { Setup } from "../../render/setup.ts";
import { testBody } from "../../render/test_body.ts";
import { type Builder, exposes } from "../read/builders.ts";
import { type Held, heldAt, madeWith } from "../read/held_doubles.ts";
import { calledOn } from "../read/needs.ts";
import type { Site } from "../read/sites.ts";
import type { SubjectView } from "../read/subject_view.ts";
import {
  callsTo,
  contains,
  keyOf,
  nodesOf,
  propertyOf,
  returnedBy,
  squeezed,
} from "../read/syntax.ts";
import { addToSuite } from "./add_to_suite.ts";
import { classOf } from "./new_doubles.ts";
import { methodDoc } from "./own_setup.ts";
import { PipeStubs } from "./pipe_stubs.ts";
import type { Revision } from "./revision.ts";
import { spaced, testDoc } from "./test_docs.ts";

/** A cast whose doubles are the variables that an existing `setup()` has. */
class ExistingCast extends Cast {
  override readonly scope: Scope;
  override readonly variables: ReadonlyMap<string, string>;

  constructor(
    printer: Printer,
    plan: SubjectPlan,
    held: ReadonlyMap<string, Held>,
    taken: string[],
  ) {
    super(printer, plan);
    this.variables = new Map([...held].map(([name, { variable }]) => [name, variable!.name.text]));
    this.scope = printer.scope({
      subject: () => this.subject(),
      double: (name) =>
        this.variables.get(name) ??
          this.testBed("inject", printer.code(this.double(name).token!, this.scope)),
      isSpy: (name) => held.get(name)?.form === "ours",
    });
    this.scope.names.reserve([...taken, ...this.variables.values()]);
  }
}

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
  if (
    plan.build.kind !== "new" &&
    suites.hooksAt(suite.body!, /Each$/).some((h) =>
      /TestBed\.(inject|get|create)/.test(h.call.getText())
    )
  ) {
    return false;
  }
  const held = new Map(plan.doubles.flatMap((double) => {
    const found = heldAt(view, site, double);
    return found?.variable && exposes(builder, found.variable)
      ? [[double.name, found] as const]
      : [];
  }));
  const isOurs = view.isInOurSetup(site.node);
  const { printer, edits } = revision;
  const code = squeezed(builder.body.getText());
  const has = (doc: Doc): boolean => code.includes(squeezed(printer.text([doc])));
  const isAsync = /^async\b/.test(builder.build.getText());
  const kind = site.kind === "fixture" || isAsync ? "fixture" : "context";
  const build = {
    ...plan.build,
    kind,
    compiles: isAsync || (kind !== "fixture" && plan.build.compiles),
  } as const;
  const cast = new ExistingCast(printer, { ...plan, build }, held, [
    "build",
    "builder",
    builder.setup.name.text,
  ]);
  const statements = builder.body.statements.map((each) => squeezed(each.getText()));
  const hasPlainDefault =
    squeezed(propertyOf(builder.literal, "default")!.getText()) === "default(){returnbuilder}";
  const isInPlace = (relied: Arrangement): boolean => {
    const variable = held.get(relied.double)?.variable;
    if (!variable || (!hasPlainDefault && relied.kind !== "whole")) return false;
    // A default is written in the looser form that the overrides of `autoSpy` allow.
    const arrangement = cast.double(relied.double).defaults
      .find((each) =>
        each.kind === "property" && relied.kind === "property" && each.member === relied.member
      ) ?? relied;
    if (arrangement.kind !== "whole") {
      const docs = printer.statements([arrangementStatement(arrangement)], cast.scope.inner());
      if (statements.includes(squeezed(printer.text(docs)))) return true;
      if (arrangement.kind === "method") return false;
    }

    const value = printer.code(arrangement.value, cast.scope.inner());
    const declared = squeezed(variable.getText());
    return arrangement.kind === "whole"
      ? declared.endsWith(`=${squeezed(printer.text([value]))}`)
      : ["}", ","].some((end) =>
        declared.includes(squeezed(printer.text([printer.entry(arrangement.member, value)])) + end)
      );
  };

  const adapted: Test[] = [];
  for (const test of tests) {
    const lacking = test.relies.filter((each) => held.has(each.double) && !isInPlace(each));
    if (!suits(view, builder, held, test, lacking)) return false;
    const chained = test.given.filter((each) => isOurs || !held.has(each.double));
    const direct = [...lacking, ...test.given.filter((each) => !chained.includes(each))];
    const stale = plan.build.inputs.filter(({ name, value }) =>
      !test.inputs.some((input) => input.name === name) &&
      !has(printer.code(value, cast.scope.inner()))
    );
    const setsInputs = !test.rendering && test.builds;
    adapted.push({
      ...test,
      given: chained,
      samples: [...test.samples, ...direct.map(arrangementStatement)],
      inputs: setsInputs ? [] : test.inputs,
      prepare: [...setsInputs ? assignInputs([...stale, ...test.inputs]) : [], ...test.prepare],
    });
  }

  const pipes = new PipeStubs(revision);
  const setup = new Setup(cast, builder.setup.name.text, pipes.name);
  const docs = adapted.map((test) =>
    testDoc(
      revision,
      test,
      () => testBody(cast, test, test.builds || test.rendering ? setup : undefined),
      true,
    )
  );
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

/** Sets inputs on a subject that is built already, whatever it was built with. */
export function assignInputs(inputs: readonly InputValue[]): Statement[] {
  const entries = inputs.map(({ name, form, value }) =>
    [name, form === "signal" ? call(fromPackage("@angular/core", "signal"), value) : value] as const
  );
  const assign = member(global("Object"), "assign");
  return entries.length > 0 ? [perform(call(assign, SUBJECT, object(entries)))] : [];
}
