import type { Test } from "../../plan/spec_plan.ts";
import { arrangementStatement, injectedStatements } from "../parts/arrangements.ts";
import { inputEntries } from "../parts/build_methods.ts";
import type { Cast } from "../parts/cast.ts";
import { array, arrow, call, type Doc, object } from "../print/doc.ts";
import { mentions } from "../print/mentions.ts";
import type { Scope } from "../print/spec_scope.ts";
import { withoutUnusedLocals } from "../print/unused_locals.ts";
import { Setup } from "../styles/builder.ts";
import type { TemplateTest } from "./template_variables.ts";
import { isInjectable, providerEntries } from "./test_bed_doubles.ts";

/**
 * Prints tests for a spec whose doubles are made in a `beforeEach`. In a spec that a person may
 * have edited (`updating`), each test also arranges the defaults that it relies on.
 */
export function templateTests(
  cast: Cast,
  tests: readonly Test[],
  updating: boolean,
): TemplateTest[] {
  const { printer } = cast;
  return tests.filter(({ rendering }) => rendering === undefined).map((test) => {
    const { member, todo } = test;
    if (todo === undefined) {
      const title = printer.string(test.title);
      return { title, member, ...testBody(cast, withoutUnusedLocals(test), updating) };
    }
    const title = printer.string(`${test.title} (${todo})`);
    const statement = printer.text([printer.line(printer.dialect.todo(title))]);
    return { title, member, todo: statement, async: false, body: "" };
  });
}

function testBody(cast: Cast, test: Test, updating: boolean): { async: boolean; body: string } {
  const { printer, plan, variables } = cast;
  const builds = test.builds && plan.build.kind !== "call";
  const isFunction = plan.outline.kind === "function";
  let instance: string | undefined;
  const scope: Scope = cast.scope.inner(builds ? { subject: () => instance! } : {});
  if (builds) instance = scope.names.claim(plan.variable, isFunction ? "InContext" : "Instance");

  const relied = updating && !isFunction ? test.relies : [];
  const given = [...relied, ...test.given].filter(({ double }) => variables.has(double));
  const injected = [...plan.doubles.flatMap(({ defaults }) => defaults), ...test.given]
    .filter(({ double }) => !variables.has(double));
  const steps = [test.samples, given, test.prepare, test.act, test.assert];
  const arrange = [
    ...builds && isFunction ? ownDoubles(cast) : [],
    ...printer.statements([...test.samples, ...given.map(arrangementStatement)], scope),
    ...instance === undefined ? [] : creation(cast, test, scope, {
      instance: mentions(steps).subject ? instance : undefined,
      ready: printer.statements(injected.flatMap(injectedStatements), scope),
    }),
    ...printer.statements(test.prepare, scope),
  ];
  const sections = [
    arrange,
    printer.statements(test.act, scope),
    printer.statements(test.assert, scope),
  ];
  return {
    async: mentions(steps).awaits ||
      (builds && plan.build.kind === "fixture" && plan.build.compiles),
    body: sections.filter((docs) => docs.length > 0).map((docs) => printer.text(docs)).join("\n\n"),
  };
}

/** A function's tests have no `beforeEach`, so each makes and provides the doubles itself. */
function ownDoubles(cast: Cast): Doc[] {
  const setup = new Setup(cast, "setup", String);
  for (const arrangement of cast.plan.tests.flatMap(({ given }) => given)) {
    // This is what makes a double that a test replaces a `let`.
    if (arrangement.kind === "whole") setup.withMethod(arrangement);
  }
  const providers = providerEntries(cast);
  const configure = cast.testBed(
    "configureTestingModule",
    object([["providers: ", array(providers)]]),
  );
  return [...setup.declarations(), ...providers.length > 0 ? [cast.printer.line(configure)] : []];
}

/** The statements that make the subject. `ready` are those that need the injector first. */
function creation(
  cast: Cast,
  test: Test,
  scope: Scope,
  { instance, ready }: { readonly instance?: string; readonly ready: readonly Doc[] },
): Doc[] {
  const { printer, plan: { build } } = cast;
  const inputs = [
    ...build.inputs.filter(({ name }) => !test.inputs.some((input) => input.name === name)),
    ...test.inputs,
  ];
  if (build.kind !== "fixture") {
    if (instance === undefined) return [...ready, printer.line(made(cast, scope))];
    const entries = inputEntries(cast, inputs, false, scope);
    return [
      ...ready,
      printer.line(`const ${instance} = `, made(cast, scope)),
      ...entries.length > 0 ? [printer.line(call("Object.assign", instance, object(entries)))] : [],
    ];
  }
  const fixture = scope.names.claim("fixture");
  const emptied = build.emptied.map((key) => printer.entry(key, "[]"));
  const set = object([...emptied, printer.entry("template", printer.string(""))]);
  return [
    cast.testBed("overrideComponent", cast.subject(), object([["set: ", set]])),
    ...build.compiles ? [["await ", cast.testBed("compileComponents")]] : [],
  ].map((doc) => printer.line(doc)).concat(
    ready,
    [printer.line(
      `const ${fixture} = `,
      cast.testBed(`createComponent${explicitType(cast)}`, cast.subject()),
    )],
    inputs.map(({ alias, value }) =>
      printer.line(
        call(`${fixture}.componentRef.setInput`, printer.string(alias), printer.code(value, scope)),
      )
    ),
    instance === undefined
      ? []
      : [printer.line(`const ${instance} = ${fixture}.componentInstance`)],
  );
}

function made(cast: Cast, scope: Scope): Doc {
  const { printer, plan: { build, doubles } } = cast;
  if (isInjectable(cast)) return cast.testBed(`inject${explicitType(cast)}`, cast.subject());
  const subject = cast.subject() + printer.typeArguments(build.typeArguments);
  if (build.kind === "callInContext") {
    const args = scope.names.claim("args");
    return arrow(
      [`...${args}: Parameters<typeof ${subject}>`],
      cast.inContext(`${subject}(...${args})`),
    );
  }
  const args: (Doc | undefined)[] = [];
  for (const { name, dependency: { position } } of doubles) {
    if (position !== undefined) args[position] = scope.bindings.double(name);
  }
  const type = build.subclass ? ["(", printer.code(build.subclass, scope), ")"] : subject;
  const built = call(["new ", type], ...Array.from(args, (arg) => arg ?? "undefined"));
  return build.kind === "new" ? built : cast.inContext(built);
}

function explicitType(cast: Cast): string {
  const typeArguments = cast.printer.typeArguments(cast.plan.build.typeArguments);
  return typeArguments && `<${cast.subject()}${typeArguments}>`;
}
