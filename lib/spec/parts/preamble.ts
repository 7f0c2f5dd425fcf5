import type { SpecPlan } from "../../plan/spec_plan.ts";
import { block, call } from "../print/doc.ts";
import type { Printer } from "../print/printer.ts";
import { hook } from "./hooks.ts";

/** What goes before a spec's imports, and after them, to set its environment up. Either may be empty. */
export function environmentText(
  printer: Printer,
  environment: SpecPlan["environment"],
): { preloads: string; start: string } {
  const own = environment?.variables
    ? [printer.imports.specifier({ path: environment.variables.path })]
    : [];
  const imports = [...own, ...environment?.preloads ?? []].map((name) =>
    printer.line("import ", printer.string(name))
  );
  const directives = (environment?.types ?? []).map((name) => `/// <reference types="${name}" />`);
  const declarers = (environment?.augmentations ?? []).map((path) =>
    printer.line("import type {} from ", printer.string(printer.imports.specifier({ path })))
  );
  const preloads = printer.text([...directives, ...imports, ...declarers]);
  if (!environment?.testBed) return { preloads, start: "" };
  const testBed = `${printer.from("@angular/core/testing", "getTestBed")}()`;
  const scope = printer.scope({ subject: () => "", double: () => "" });
  const args = environment.testBed.map((code) => printer.code(code, scope));
  const start = block(`if (!${testBed}.platform)`, [
    printer.line(call(`${testBed}.initTestEnvironment`, ...args)),
  ]);
  // Angular would do this itself, but only with a global `afterEach`.
  const cleanUp = hook(printer, "afterEach", [printer.line(`${testBed}.resetTestingModule()`)]);
  return { preloads, start: `\n${printer.text([start, "", ...cleanUp])}` };
}
