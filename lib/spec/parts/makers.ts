/** The two ways in which a set-up gives a test its subject: alone, or in its view. */
import type { Making } from "../../analysis/subject.ts";
import type { Code } from "../../plan/code.ts";
import { exportOf } from "../../plan/make_code.ts";
import type { InputValue, Rendering, Test } from "../../plan/spec_plan.ts";
import { array, block, call, type Doc, object } from "../print/doc.ts";
import type { Scope } from "../print/spec_scope.ts";
import { injectedStatements } from "./arrangements.ts";
import { awaitsConstruction, construct, type Constructed, fixtureParts } from "./construction.ts";
import { ownProviders } from "./on_element.ts";
import { hostComponent, standIns } from "./stand_ins.ts";
import type { SubjectWriter } from "./subject_writer.ts";
import { needsSetup } from "./test_body.ts";
import { blankView, configureFor, override, providerEntries } from "./testing_module.ts";

const INPUTS_TYPE = "Record<string, unknown>";

/** A method of the builder, or a function of a `describe`. */
export interface Method {
  readonly name: string;
  readonly signature: string;
  readonly body: readonly Doc[];
}

/** What a style decides about a maker. */
export interface MakerOptions {
  readonly name: string;
  /** Whether the testing module is configured before the maker runs. */
  readonly configured?: boolean;
}

export function methodDoc({ signature, body }: Method): Doc {
  return block(signature, body);
}

export function renderingOf({ plan }: SubjectWriter): Rendering | undefined {
  return plan.tests.find(({ rendering, todo }) => rendering && todo === undefined)?.rendering;
}

export function fixtureType({ printer }: SubjectWriter, component: string): string {
  return `${printer.type([exportOf("@angular/core/testing", "ComponentFixture")])}<${component}>`;
}

/** The statements that configure the testing module for a subject without its view. */
export function moduleAlone(writer: SubjectWriter, late = false): Doc[] {
  const { plan: { build: { by, injects, providers, modules }, doubles } } = writer;
  // What `new` is given needs no provider.
  const provided = doubles.filter((d) => by !== "new" || d.dependency.position === undefined);
  return injects || providers.length + modules.length > 0
    ? configureFor(writer, providerEntries(writer, by, provided, late))
    : [];
}

/** The same for a subject in its real view, whose children are left out. */
export function moduleWithView(
  writer: SubjectWriter,
  rendering: Rendering,
  configured = false,
): Doc[] {
  const { printer, plan: { build, outline }, scope } = writer;
  const { standalone, hosted } = rendering;
  const doubles = writer.plan.doubles.filter(({ token }) => !hosted || !isOfElement(token));
  const providers = configured ? [] : providerEntries(writer, "fixture", doubles);
  const own = ownProviders(writer);
  const emptied = [...new Set([...build.emptied, ...own.length > 0 ? ["providers"] : []])]
    .filter((key) => key !== "imports")
    .map((key) => printer.entry(key, array(key === "providers" ? own : [])));
  const imports = rendering.modules.map((code) => printer.code(code, scope));
  if (hosted && outline.role === "directive") {
    const declarations = standalone ? [] : [hostOf(writer), writer.subject()];
    return [
      ...configureFor(writer, providers, { declarations, imports }),
      ...override(writer, emptied),
    ];
  }
  if (standalone && !build.emptied.includes("imports") && !rendering.blanksImages) {
    return [...configureFor(writer, providers, { imports }), ...override(writer, emptied)];
  }
  const real = rendering.imports.map((code) => printer.code(code, scope));
  const stubs = standIns(printer, rendering);
  const schemas = [printer.from("@angular/core", "NO_ERRORS_SCHEMA")];
  if (standalone) {
    const shallow = [["imports: ", array([...real, ...stubs])], ["schemas: ", array(schemas)]];
    return [
      ...configureFor(writer, providers, { imports }),
      ...override(writer, [...shallow, ...emptied]),
    ];
  }
  // Before there were standalone classes, the testing module declared the stand-ins too.
  const [declared, imported] = printer.lacks.includes("standalone") ? [stubs, []] : [[], stubs];
  const parts = {
    declarations: [...hosted ? [hostOf(writer)] : [], writer.subject(), ...declared],
    imports: [...imports, ...real, ...imported],
    schemas,
  };
  return [...configureFor(writer, providers, parts), ...override(writer, emptied)];
}

/** Whether Angular takes a dependency from the element, whatever the module provides. */
function isOfElement(token: Code | undefined): boolean {
  return token?.kind === "import" &&
    /^(ElementRef|TemplateRef|ViewContainerRef|Renderer2)$/.test(token.reference.exported ?? "");
}

export function hostOf(writer: SubjectWriter): string {
  return hostComponent(writer.printer, writer.subject(), renderingOf(writer)!.standalone);
}

/** Makes the subject without its view. */
export function buildMethod(writer: SubjectWriter, { name, configured }: MakerOptions): Method {
  const { printer, plan } = writer;
  const { by } = plan.build;
  const scope = writer.scope.inner();
  const inputs = inputsParameter(scope, plan.tests.filter(({ rendering }) => !rendering));
  const module = configured ? [] : moduleAlone(writer);
  const view = by === "fixture" ? blankView(writer) : [];
  const { lines, instance } = made(writer, scope, by, { more: inputs });
  return {
    name,
    signature: `${awaitsConstruction(plan) ? "async " : ""}${name}(${declared(inputs)})`,
    body: [...module, ...view, ...lines, printer.line("return ", instance)],
  };
}

/** Makes a fixture with the real view, and leaves the first change detection to the test. */
export function mountMethod(
  writer: SubjectWriter,
  rendering: Rendering,
  { name, configured }: MakerOptions,
): Method {
  const { printer, plan } = writer;
  const scope = writer.scope.inner();
  const inputs = inputsParameter(
    scope,
    plan.tests.filter(({ rendering }) => rendering || buildsByMount(writer)),
  );
  const module = moduleWithView(writer, rendering, configured);
  const returned = (lines: readonly Doc[], fixture: string, creation: Doc): Doc[] =>
    lines.length === 0 ? [printer.line("return ", creation)] : [
      printer.line(`const ${fixture} = `, creation),
      ...lines,
      printer.line(`return ${fixture}`),
    ];
  const fixture = scope.names.claim("fixture");
  if (rendering.hosted) {
    const view = scope.names.claim("view");
    const host = hostOf(writer);
    const metadata = [
      ["template: ", view],
      ...rendering.standalone ? [["imports: ", array([writer.subject()])]] : [],
    ];
    const assigned = inputs
      ? [printer.line(call("Object.assign", `${fixture}.componentInstance`, inputs))]
      : [];
    return {
      name,
      signature: `${name}(${view}: string${inputs ? ", " : ""}${declared(inputs)})`,
      body: [
        ...module,
        printer.line(
          printer.testBed("overrideComponent", host, object([["set: ", object(metadata)]])),
        ),
        ...injectedDefaults(writer, scope),
        ...returned(assigned, fixture, printer.testBed("createComponent", host)),
      ],
    };
  }
  const how = {
    by: "fixture",
    ready: injectedDefaults(writer, scope),
    inputs: plan.build.inputs,
    moreInputs: inputs,
  } as const;
  const { before, creation, after } = fixtureParts(writer, scope, how, fixture);
  return {
    name,
    signature: `${plan.build.compiles ? "async " : ""}${name}(${declared(inputs)})`,
    body: [...module, ...before, ...returned(after, fixture, creation)],
  };
}

/** Whether the subject needs a fixture anyway, so that the one with its view serves all tests. */
export function buildsByMount(writer: SubjectWriter): boolean {
  const { by, compiles } = writer.plan.build;
  return by === "fixture" && !compiles && renderingOf(writer)?.hosted === false;
}

/** Whether the subject is made both alone and in its view, with the same providers. */
export function sharesModule(writer: SubjectWriter): boolean {
  const { tests, build } = writer.plan;
  return renderingOf(writer)?.hosted === false && !buildsByMount(writer) && build.injects &&
    tests.some((test) => needsSetup(test) && !test.rendering) &&
    writer.ownDoubles().every(({ dependency }) => dependency.position === undefined);
}

/** Makes the subject by the maker of its fixture, which is never checked. */
export function buildByMount(writer: SubjectWriter, name: string, mount: string): Method {
  const { printer, plan, scope } = writer;
  const inputs = inputsParameter(scope.inner(), plan.tests.filter(({ rendering }) => !rendering));
  return {
    name,
    signature: `${name}(${declared(inputs)})`,
    body: [printer.line(`return ${mount}(${inputs ?? ""}).componentInstance`)],
  };
}

/** The statements that make the subject, once its module is configured. */
export function made(
  writer: SubjectWriter,
  scope: Scope,
  by: Making["by"],
  { more, inputs = writer.plan.build.inputs, into }: {
    more?: string;
    inputs?: readonly InputValue[];
    into?: string;
  },
): Constructed {
  const ready = writer.plan.build.injects || by === "fixture"
    ? injectedDefaults(writer, scope)
    : [];
  return construct(writer, scope, { by, ready, inputs, moreInputs: more, into });
}

function injectedDefaults({ printer, plan }: SubjectWriter, scope: Scope): Doc[] {
  const defaults = plan.doubles.filter(({ creation }) => creation.kind === "injected")
    .flatMap(({ defaults }) => defaults.flatMap(injectedStatements));
  return printer.statements(defaults, scope);
}

function inputsParameter({ names }: Scope, tests: readonly Test[]): string | undefined {
  return tests.some(({ inputs }) => inputs.length > 0) ? names.claim("inputs") : undefined;
}

function declared(inputs: string | undefined): string {
  return inputs ? `${inputs}: ${INPUTS_TYPE} = {}` : "";
}
