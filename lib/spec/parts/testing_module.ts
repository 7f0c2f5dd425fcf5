import type { Making } from "../../analysis/subject.ts";
import type { Double } from "../../plan/spec_plan.ts";
import { array, arrow, type Doc, object } from "../print/doc.ts";
import type { Printer } from "../print/printer.ts";
import type { SubjectWriter } from "./subject_writer.ts";

/**
 * The entries of the testing module's `providers`. A plain value is `late` where a test may replace
 * it after the module is configured.
 */
export function providerEntries(
  writer: SubjectWriter,
  by: Making["by"],
  doubles: readonly Double[] = writer.plan.doubles,
  late = false,
): Doc[] {
  const { printer, plan, variables, scope } = writer;
  const given = doubles.flatMap(({ name, token, creation }) => {
    const variable = variables.get(name);
    if (!token || !variable) return [];
    return [provider(printer.code(token, scope), variable, late && creation.kind === "value")];
  });
  const own = by === "injector" ? [writer.subject()] : [];
  // The last provider of a token wins, so a double beats what a library's providers bring.
  return [...own, ...plan.build.providers.map((code) => printer.code(code, scope)), ...given];
}

export function provider(token: Doc, value: Doc, late = false): Doc {
  const use = late ? ["useFactory: ", arrow([], value)] : ["useValue: ", value];
  return object([["provide: ", token], use]);
}

type ModuleParts = Partial<Record<"declarations" | "imports" | "schemas", readonly Doc[]>>;

/** Configures the module, with the modules that the plan asks for. */
export function configureFor(
  { printer, plan, scope }: SubjectWriter,
  providers: readonly Doc[],
  parts: ModuleParts = {},
): Doc[] {
  const imports = [
    ...parts.imports ?? [],
    ...plan.build.modules.map((code) => printer.code(code, scope)),
  ];
  return configure(printer, providers, { ...parts, imports });
}

/** The statement that configures the module, if there is anything to say. */
export function configure(
  printer: Printer,
  providers: readonly Doc[],
  { declarations = [], imports = [], schemas = [] }: ModuleParts = {},
): Doc[] {
  const entries = Object.entries({ declarations, imports, schemas, providers })
    .flatMap(([key, list]) => list.length > 0 ? [[`${key}: `, array(list)]] : []);
  if (entries.length === 0) return [];
  return [printer.line(printer.testBed("configureTestingModule", object(entries)))];
}

/** The test's side of Angular's HTTP backend. */
export function backendVariable(printer: Printer): { readonly type: string; readonly value: Doc } {
  const type = printer.from("@angular/common/http/testing", "HttpTestingController");
  return { type, value: printer.testBed("inject", type) };
}

/** The statement that replaces parts of a component's metadata, if there are any. */
export function override(writer: SubjectWriter, entries: readonly Doc[]): Doc[] {
  if (entries.length === 0) return [];
  const metadata = object([["set: ", object(entries)]]);
  const method = writer.plan.outline.role === "directive"
    ? "overrideDirective"
    : "overrideComponent";
  return [writer.printer.line(writer.printer.testBed(method, writer.subject(), metadata))];
}

/** Takes a component's view and its real collaborators out of its fixture. */
export function blankView(writer: SubjectWriter): Doc[] {
  const { printer, plan: { build } } = writer;
  const emptied = build.emptied.map((key) => printer.entry(key, "[]"));
  return override(writer, [...emptied, printer.entry("template", printer.string(""))]);
}
