import type { Double, InputValue, Rendering, Test } from "../../plan/spec_plan.ts";
import { array, arrow, block, call, type Doc, object } from "../print/doc.ts";
import { mentions } from "../print/mentions.ts";
import type { Scope } from "../print/spec_scope.ts";
import { injectedStatements } from "./arrangements.ts";
import type { Cast } from "./cast.ts";

const INPUTS_TYPE = "Record<string, unknown>";

/** A method of the builder. */
export interface Method {
  readonly signature: string;
  readonly body: readonly Doc[];
}

export function buildIsAsync({ plan: { build } }: Cast): boolean {
  return build.kind === "fixture" && build.compiles;
}

export function renderIsAsync(cast: Cast, test: Test): boolean {
  return cast.plan.build.compiles || mentions(test.prepare).awaits;
}

/** Inputs as entries: by alias for a fixture, else as the properties that replace them. */
export function inputEntries(
  { printer }: Cast,
  inputs: readonly InputValue[],
  inFixture: boolean,
  scope: Scope,
): Doc[] {
  return inputs.map(({ name, alias, form, value }) => {
    const doc = printer.code(value, scope);
    if (inFixture) return printer.entry(alias, doc);
    const signal = form === "signal" ? call(printer.from("@angular/core", "signal"), doc) : doc;
    return printer.entry(name, signal);
  });
}

/** `build()`, which makes the subject. */
export function buildMethod(cast: Cast, outer: Scope): Method {
  const { plan } = cast;
  const scope = outer.inner();
  const takesInputs = plan.tests.some((test) => !test.rendering && test.inputs.length > 0);
  const inputs = takesInputs ? scope.names.claim("inputs") : undefined;
  const parameter = inputs ? `${inputs}: ${INPUTS_TYPE} = {}` : "";
  return {
    signature: `${buildIsAsync(cast) ? "async " : ""}build(${parameter})`,
    body: plan.build.kind === "fixture"
      ? fixtureBody(cast, scope, inputs)
      : instanceBody(cast, scope, inputs),
  };
}

function fixtureBody(cast: Cast, scope: Scope, inputs?: string): Doc[] {
  const { printer, plan } = cast;
  const fixture = scope.names.claim("fixture");
  const emptied = plan.build.emptied.map((key) => printer.entry(key, "[]"));
  return [
    ...configure(cast, providers(cast, plan.doubles, scope)),
    ...override(cast, [...emptied, printer.entry("template", printer.string(""))]),
    ...createFixture(cast, scope, fixture, inputs),
    printer.line(`return ${fixture}.componentInstance`),
  ];
}

function instanceBody(cast: Cast, scope: Scope, inputs?: string): Doc[] {
  const { printer, plan: { build, doubles, variable } } = cast;
  const provided = build.kind === "context"
    ? doubles.filter(({ dependency }) => dependency.position === undefined)
    : doubles;
  const own = build.kind === "inject" ? [cast.subject()] : [];
  const before = build.kind === "new" ? [] : [
    ...configure(cast, [...own, ...providers(cast, provided, scope)]),
    ...injectedDefaults(cast, scope),
  ];
  const made = instance(cast, scope);
  const all = withInputs(inputEntries(cast, build.inputs, false, scope), inputs);
  if (!all) return [...before, printer.line("return ", made)];
  const name = scope.names.claim(variable, "Instance");
  return [
    ...before,
    printer.line(`const ${name} = `, made),
    printer.line(call("Object.assign", name, all)),
    printer.line(`return ${name}`),
  ];
}

/** The required inputs under a test's own, as one object, so that no setter runs twice. */
function withInputs(required: readonly Doc[], inputs: string | undefined): Doc | undefined {
  return required.length === 0 ? inputs : object([...required, ...inputs ? [`...${inputs}`] : []]);
}

function instance(cast: Cast, scope: Scope): Doc {
  const { build, doubles } = cast.plan;
  if (build.kind === "inject") return cast.testBed(`inject${explicitType(cast)}`, cast.subject());
  if (build.kind === "call") return cast.subject();
  if (build.kind === "callInContext") {
    const args = scope.names.claim("args");
    const callee = subjectType(cast);
    const parameter = `...${args}: Parameters<typeof ${callee}>`;
    return arrow([parameter], cast.inContext(`${callee}(...${args})`));
  }
  const args: (Doc | undefined)[] = [];
  for (const { name, dependency: { position } } of doubles) {
    if (position !== undefined) args[position] = scope.bindings.double(name);
  }
  const type = build.subclass
    ? ["(", cast.printer.code(build.subclass, scope), ")"]
    : subjectType(cast);
  const made = call(["new ", type], ...Array.from(args, (arg) => arg ?? "undefined"));
  return build.kind === "context" ? cast.inContext(made) : made;
}

/** The method that renders the real template for one test. `pipes` are the stand-in classes. */
export function renderMethod(
  cast: Cast,
  outer: Scope,
  { name, test, rendering, pipes }: {
    readonly name: string;
    readonly test: Test;
    readonly rendering: Rendering;
    readonly pipes: readonly string[];
  },
): Method {
  const { printer, plan } = cast;
  const scope = outer.inner();
  const fixture = scope.names.claim("fixture");
  const inputs = test.inputs.length > 0 ? scope.names.claim("inputs") : undefined;
  const prepare = test.prepare.length > 0 ? scope.names.claim("prepare") : undefined;
  const waits = mentions(test.prepare).awaits;
  const parameters = inputs ? [`${inputs}: ${INPUTS_TYPE}`] : [];
  if (prepare) {
    const result = waits ? "Promise<void>" : "void";
    parameters.push(`${prepare}: (component: ${subjectType(cast)}) => ${result}`);
  }

  // Before there were standalone classes, the testing module had `CommonModule` and declared the rest.
  const declares = printer.lacks.includes("standalone") && !rendering.standalone;
  const imports = declares
    ? []
    : [...rendering.imports.map((code) => printer.code(code, scope)), ...pipes];
  const shallow = [
    ...declares ? [] : [printer.entry("imports", array(imports))],
    printer.entry("schemas", array([printer.from("@angular/core", "NO_ERRORS_SCHEMA")])),
  ];
  const emptied = plan.build.emptied.filter((key) => key !== "imports")
    .map((key) => printer.entry(key, "[]"));
  const declarations = array([cast.subject(), ...declares ? pipes : []]);
  const declared = [printer.entry("declarations", declarations), ...shallow];
  return {
    signature: `${renderIsAsync(cast, test) ? "async " : ""}${name}(${parameters.join(", ")})`,
    body: [
      ...configure(
        cast,
        providers(cast, plan.doubles, scope),
        rendering.standalone ? [] : declared,
      ),
      ...override(cast, rendering.standalone ? [...shallow, ...emptied] : emptied),
      ...createFixture(cast, scope, fixture, inputs),
      ...(prepare
        ? [printer.line(`${waits ? "await " : ""}${prepare}(${fixture}.componentInstance)`)]
        : []),
      printer.line(`${fixture}.detectChanges()`),
      printer.line(`return ${fixture}.nativeElement as HTMLElement`),
    ],
  };
}

function createFixture(cast: Cast, scope: Scope, fixture: string, inputs?: string): Doc[] {
  const { printer, plan: { build } } = cast;
  const setInput = (...args: Doc[]): Doc =>
    printer.line(call(`${fixture}.componentRef.setInput`, ...args));
  const created = [
    ...(build.compiles ? [printer.line("await ", cast.testBed("compileComponents"))] : []),
    ...injectedDefaults(cast, scope),
    printer.line(
      `const ${fixture} = `,
      cast.testBed(`createComponent${explicitType(cast)}`, cast.subject()),
    ),
  ];
  if (!inputs) {
    const set = ({ alias, value }: InputValue): Doc =>
      setInput(printer.string(alias), printer.code(value, scope));
    return [...created, ...build.inputs.map(set)];
  }
  const all = withInputs(inputEntries(cast, build.inputs, true, scope), inputs)!;
  const [name, value] = [scope.names.claim("name"), scope.names.claim("value")];
  const loop = [`for (const [${name}, ${value}] of `, call("Object.entries", all), ")"];
  return [...created, block(loop, [setInput(name, value)])];
}

function providers(cast: Cast, doubles: readonly Double[], scope: Scope): Doc[] {
  const { printer, plan, variables } = cast;
  const given = doubles.flatMap(({ name, token }) => {
    const variable = variables.get(name);
    if (!token || !variable) return [];
    return [object([["provide: ", printer.code(token, scope)], ["useValue: ", variable]])];
  });
  // The last provider of a token wins, so a double beats what a library's providers bring.
  return [...plan.build.providers.map((code) => printer.code(code, scope)), ...given];
}

function configure(cast: Cast, provided: readonly Doc[], others: readonly Doc[] = []): Doc[] {
  const entries = provided.length > 0 ? [...others, ["providers: ", array(provided)]] : others;
  if (entries.length === 0) return [];
  return [cast.printer.line(cast.testBed("configureTestingModule", object(entries)))];
}

function override(cast: Cast, entries: readonly Doc[]): Doc[] {
  if (entries.length === 0) return [];
  const metadata = object([["set: ", object(entries)]]);
  return [cast.printer.line(cast.testBed("overrideComponent", cast.subject(), metadata))];
}

function injectedDefaults({ printer, plan }: Cast, scope: Scope): Doc[] {
  const injected = plan.doubles.filter(({ creation }) => creation.kind === "injected");
  return printer.statements(
    injected.flatMap(({ defaults }) => defaults.flatMap(injectedStatements)),
    scope,
  );
}

function subjectType(cast: Cast): string {
  return cast.subject() + cast.printer.typeArguments(cast.plan.build.typeArguments);
}

function explicitType(cast: Cast): string {
  return cast.plan.build.typeArguments.length > 0 ? `<${subjectType(cast)}>` : "";
}
