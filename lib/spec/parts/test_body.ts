import { mentions } from "../../plan/mentions.ts";
import type { Test } from "../../plan/spec_plan.ts";
import type { Doc } from "../print/doc.ts";
import type { Printer } from "../print/printer.ts";
import type { Scope } from "../print/spec_scope.ts";
import { withoutUnusedLocals } from "../print/unused_locals.ts";
import type { SubjectWriter } from "./subject_writer.ts";

/** How the tests of a spec come by their subject and its doubles. */
export interface Style {
  readonly writer: SubjectWriter;
  /** Everything before a test acts: its samples, `given`, the subject, and `prepare`. */
  arrange(test: Test): Arranged;
}

export interface Arranged {
  /** Where the rest of the test is printed. */
  readonly scope: Scope;
  readonly lines: readonly Doc[];
  /** Whether the style itself awaits something. */
  readonly waits?: boolean;
}

export type Section = "arrange" | "act" | "assert";

/** A test, for a template or an update to lay out. */
export interface PrintedTest {
  /** As a string literal. */
  readonly title: string;
  /** The whole statement of a test that is left to do. */
  readonly todo?: Doc;
  readonly async: boolean;
  /** The names of its parameters, for a test of a table. */
  readonly parameters: readonly string[];
  /** Whether it is too short to need comments. */
  readonly short: boolean;
  /** Those that have statements, in order. */
  readonly sections: readonly { readonly name: Section; readonly lines: readonly Doc[] }[];
}

export function todoDoc(printer: Printer, { title, todo }: Test): Doc {
  return printer.line(printer.dialect.todo(printer.string(`${title} (${todo})`)));
}

export function printTest(style: Style, planned: Test): PrintedTest {
  const { printer } = style.writer;
  if (planned.todo !== undefined) {
    const title = printer.string(`${planned.title} (${planned.todo})`);
    const todo = todoDoc(printer, planned);
    return { title, todo, async: false, parameters: [], short: true, sections: [] };
  }
  const test = withoutUnusedLocals(planned);
  const { scope, lines, waits = false } = style.arrange(test);
  const sections: PrintedTest["sections"] = [
    { name: "arrange", lines },
    { name: "act", lines: printer.statements(test.act, scope) },
    { name: "assert", lines: printer.statements(test.assert, scope) },
  ];
  return {
    title: printer.string(test.title),
    parameters: (test.parameters ?? []).map((name) => scope.local(name)),
    async: waits || mentions(test).awaits,
    short: sections.flatMap(({ lines }) => lines).length <= 3,
    sections: sections.filter(({ lines }) => lines.length > 0),
  };
}

/** Whether a test runs, and needs more of a set-up than the subject's import. */
export function needsSetup({ todo, builds }: Test): boolean {
  return todo === undefined && builds;
}

/** The style of tests that need no set-up. */
export function unbuilt(writer: SubjectWriter): Style {
  return {
    writer,
    arrange({ samples, prepare, parameters = [] }: Test): Arranged {
      const scope = writer.scope.inner();
      for (const name of parameters) scope.declare(name);
      return { scope, lines: writer.printer.statements([...samples, ...prepare], scope) };
    },
  };
}
