import type { Making } from "../../analysis/subject.ts";
import type { InputValue, SubjectPlan } from "../../plan/spec_plan.ts";
import { arrow, block, call, type Doc, object } from "../print/doc.ts";
import type { Printer } from "../print/printer.ts";
import type { Scope } from "../print/spec_scope.ts";
import { callee } from "./callee.ts";
import { onElement } from "./on_element.ts";
import type { SubjectWriter } from "./subject_writer.ts";

/** What a style decides about making the subject. */
export interface Construction {
  readonly by: Making["by"];
  /** Statements that need the injector, and must run before the subject is made. */
  readonly ready: readonly Doc[];
  readonly inputs: readonly InputValue[];
  /** A variable with more inputs, which win. */
  readonly moreInputs?: string;
  /** The instance's variable, where the style has named it. */
  readonly name?: string;
  /** A variable that exists, and is to hold the fixture or else the instance. */
  readonly into?: string;
}

export interface Constructed {
  readonly lines: readonly Doc[];
  /** The subject: a variable that the lines declare, or else an expression to evaluate once. */
  readonly instance: Doc;
}

export function awaitsConstruction({ build }: SubjectPlan): boolean {
  return build.by === "fixture" && build.compiles;
}

/** The statements that make the subject, once its providers are configured. */
export function construct(writer: SubjectWriter, scope: Scope, how: Construction): Constructed {
  if (how.by === "fixture") return inFixture(writer, scope, how);
  if (writer.plan.build.callee) {
    const { lines, instance } = callee(writer, scope);
    return { lines: [...how.ready, ...lines], instance };
  }
  const { printer } = writer;
  const made = instance(writer, scope, how.by);
  const inputs = allInputs(writer, scope, how);
  if (!inputs) return { lines: how.ready, instance: made };
  const name = how.into ?? how.name ?? writer.claimInstance(scope);
  const lines = [
    printer.line(`${how.into ? "" : "const "}${name} = `, made),
    printer.line(call("Object.assign", name, inputs)),
  ];
  return { lines: [...how.ready, ...lines], instance: name };
}

function inFixture(writer: SubjectWriter, scope: Scope, how: Construction): Constructed {
  const fixture = how.into ?? scope.names.claim("fixture");
  const { before, creation, after } = fixtureParts(writer, scope, how, fixture);
  const made = writer.printer.line(`${how.into ? "" : "const "}${fixture} = `, creation);
  return { lines: [...before, made, ...after], instance: `${fixture}.componentInstance` };
}

/** What makes a fixture, and the statements around that. `fixture` is its variable. */
export function fixtureParts(
  writer: SubjectWriter,
  scope: Scope,
  how: Construction,
  fixture: string,
): { before: Doc[]; creation: Doc; after: Doc[] } {
  const { printer, plan: { build } } = writer;
  const before = [
    ...build.compiles ? [printer.line("await ", printer.testBed("compileComponents"))] : [],
    ...how.ready,
  ];
  const creation = fromTestBed(writer, "createComponent");
  if (!how.moreInputs) {
    return { before, creation, after: setInputs(printer, fixture, how.inputs, scope) };
  }
  const all = call("Object.entries", allInputs(writer, scope, how)!);
  const [name, value] = [scope.names.claim("name"), scope.names.claim("value")];
  const loop = block([`for (const [${name}, ${value}] of `, all, ")"], [
    setInput(printer, fixture, name, value),
  ]);
  return { before, creation, after: [loop] };
}

/** The statements that give a fixture's component its inputs. */
export function setInputs(
  printer: Printer,
  fixture: string,
  inputs: readonly InputValue[],
  scope: Scope,
): Doc[] {
  return inputs.map(({ alias, value }) =>
    setInput(printer, fixture, printer.string(alias), printer.code(value, scope))
  );
}

function setInput(printer: Printer, fixture: string, name: Doc, value: Doc): Doc {
  return printer.line(call(`${fixture}.componentRef.setInput`, name, value));
}

function instance(writer: SubjectWriter, scope: Scope, by: Making["by"]): Doc {
  const { build, doubles } = writer.plan;
  if (by === "injector") return fromTestBed(writer, "inject");
  if (by === "import") {
    const args = scope.names.claim("args");
    const callee = writer.subjectType();
    const parameter = `...${args}: Parameters<typeof ${callee}>`;
    return arrow([parameter], writer.inContext(`${callee}(...${args})`));
  }
  const args: (Doc | undefined)[] = [];
  for (const { name, dependency: { position } } of doubles) {
    if (position !== undefined) args[position] = scope.bindings.double(name);
  }
  const type = build.subclass
    ? ["(", writer.printer.code(build.subclass, scope), ")"]
    : writer.subjectType();
  const made = call(["new ", type], ...Array.from(args, (arg) => arg ?? "undefined"));
  if (build.onElement) return onElement(writer, scope, made);
  return build.injects ? writer.inContext(made) : made;
}

function fromTestBed(writer: SubjectWriter, method: string): Doc {
  const type = writer.plan.build.typeArguments.length > 0 ? `<${writer.subjectType()}>` : "";
  return writer.printer.testBed(method + type, writer.subject());
}

/** All inputs as one object, so that no setter runs twice. */
function allInputs(writer: SubjectWriter, scope: Scope, how: Construction): Doc | undefined {
  const entries = inputEntries(writer.printer, how.inputs, how.by === "fixture", scope);
  const more = how.moreInputs;
  return entries.length === 0 ? more : object([...entries, ...more ? [`...${more}`] : []]);
}

/** Inputs as entries: by alias for a fixture, else as the properties that replace them. */
export function inputEntries(
  printer: Printer,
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
