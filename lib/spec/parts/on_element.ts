import { exportOf } from "../../plan/make_code.ts";
import { arrow, block, call, type Doc, object } from "../print/doc.ts";
import type { Printer } from "../print/printer.ts";
import type { Scope } from "../print/spec_scope.ts";
import type { SubjectWriter } from "./subject_writer.ts";
import { provider } from "./testing_module.ts";

const CORE = "@angular/core";

/** An expression, evaluated in an injector that passes for that of an element. */
export function onElement({ printer, plan }: SubjectWriter, scope: Scope, made: Doc): Doc {
  const attributes = plan.doubles.flatMap(({ name, attribute }) =>
    attribute ? [printer.entry(attribute, scope.bindings.double(name))] : []
  );
  const args = [arrow([], made), ...attributes.length > 0 ? [object(attributes)] : []];
  return call(printer.declare("onElement", (name) => declaration(printer, name)), ...args);
}

/** The providers that a fixture's subject must have on its own element. */
export function ownProviders({ printer, plan, variables, scope }: SubjectWriter): Doc[] {
  return plan.doubles.flatMap(({ name, ofElement }) =>
    ofElement ? [provider(printer.code(ofElement, scope), variables.get(name)!)] : []
  );
}

function declaration(printer: Printer, name: string): Doc {
  const token = `${printer.type([exportOf(CORE, "ProviderToken")])}<unknown>`;
  const [prefix, nothing] = ["HostAttributeToken ", ""].map((text) => printer.string(text));
  const parameters = ["make: () => T", "attributes: Record<string, string> = {}"];
  return block([call(`function ${name}<T>`, ...parameters), ": T"], [
    block(`function get(token: ${token}, notFound?: unknown): unknown`, [
      printer.line(`const attribute = attributes[String(token).replace(${prefix}, ${nothing})]`),
      printer.line("return attribute ?? ", printer.testBed("inject", "token", "notFound")),
    ]),
    printer.line("return ", call(printer.from(CORE, "runInInjectionContext"), "{ get }", "make")),
  ]);
}
