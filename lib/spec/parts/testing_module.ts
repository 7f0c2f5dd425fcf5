import type { Making } from "../../analysis/subject.ts";
import type { Double } from "../../plan/spec_plan.ts";
import { array, arrow, type Doc, object } from "../print/doc.ts";
import type { SubjectWriter } from "./subject_writer.ts";

/**
 * The entries of the testing module's `providers`. A plain value is `late` where a test may replace
 * it after the module is configured.
 */
export function providerEntries(
  writer: SubjectWriter,
  by: Making["by"],
  { doubles = writer.plan.doubles, late = false }: {
    readonly doubles?: readonly Double[];
    readonly late?: boolean;
  } = {},
): Doc[] {
  const { printer, plan, variables, scope } = writer;
  const given = doubles.flatMap(({ name, token, creation }) => {
    const variable = variables.get(name);
    if (!token || !variable) return [];
    const use = late && creation.kind === "value"
      ? ["useFactory: ", arrow([], variable)]
      : ["useValue: ", variable];
    return [object([["provide: ", printer.code(token, scope)], use])];
  });
  const own = by === "injector" ? [writer.subject()] : [];
  // The last provider of a token wins, so a double beats what a library's providers bring.
  return [...own, ...plan.build.providers.map((code) => printer.code(code, scope)), ...given];
}

/** The statement that configures the module, if there is anything to say. */
export function configure(
  writer: SubjectWriter,
  providers: readonly Doc[],
  others: readonly Doc[] = [],
): Doc[] {
  const entries = providers.length > 0 ? [...others, ["providers: ", array(providers)]] : others;
  if (entries.length === 0) return [];
  return [writer.printer.line(writer.testBed("configureTestingModule", object(entries)))];
}

/** The statement that replaces parts of a component's metadata, if there are any. */
export function override(writer: SubjectWriter, entries: readonly Doc[]): Doc[] {
  if (entries.length === 0) return [];
  const metadata = object([["set: ", object(entries)]]);
  return [writer.printer.line(writer.testBed("overrideComponent", writer.subject(), metadata))];
}

/** Takes a component's view and its real collaborators out of its fixture. */
export function blankView(writer: SubjectWriter): Doc[] {
  const { printer, plan: { build } } = writer;
  const emptied = build.emptied.map((key) => printer.entry(key, "[]"));
  return override(writer, [...emptied, printer.entry("template", printer.string(""))]);
}
