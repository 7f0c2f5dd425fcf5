import type { SpecPlan } from "../plan/spec_plan.ts";
import { inTables } from "../plan/test_tables.ts";
import { hooks, isStorage } from "./parts/hooks.ts";
import { PipeStubs } from "./parts/pipe_stubs.ts";
import { environmentText } from "./parts/preamble.ts";
import { SubjectWriter } from "./parts/subject_writer.ts";
import { printTable } from "./parts/table_of_tests.ts";
import { needsSetup, printTest, type Section, unbuilt } from "./parts/test_body.ts";
import type { Doc } from "./print/doc.ts";
import { printerFor, type SpecTarget } from "./print/printer.ts";
import { pascalCase } from "./print/quoting.ts";
import { BuilderStyle } from "./styles/builder.ts";
import type { Method } from "./styles/builder_methods.ts";

/**
 * What a spec template lays out. Every string is finished code. One of several lines starts without
 * indentation, and its other lines are indented for its place in the built-in templates.
 */
export interface SpecData {
  /** The import declarations, and the start of `TestBed` where the runner leaves that out. */
  readonly imports: string;
  readonly subjects: readonly SubjectData[];
  /** Declarations of the pipes that stand in for real ones when a template is rendered. */
  readonly pipes: readonly string[];
  /** Whether the spec imports the `autoSpy` helper. */
  readonly usesHelper: boolean;
}

export interface SubjectData {
  /** The subject's name, as a string literal. */
  readonly title: string;
  /** Whole `beforeEach` and `afterEach` statements. */
  readonly hooks: readonly string[];
  readonly tests: readonly TestData[];
  /** Absent when no test needs one. */
  readonly setup?: SetupData;
}

export interface TestData {
  /** As a string literal. */
  readonly title: string;
  /** The whole statement of a todo or of a table of tests, which have no sections. */
  readonly statement?: string;
  /** The same, under the name that copied templates may know it by. */
  readonly todo?: string;
  readonly async: boolean;
  /** Whether it is too short to need comments. */
  readonly short: boolean;
  /** Those that have statements, in order. */
  readonly sections: readonly { readonly name: Section; readonly code: string }[];
}

export interface SetupData {
  /** `setup`, with the subject's name added where a file has several. */
  readonly name: string;
  /** The statements that make the doubles; empty when there are none. */
  readonly declarations: string;
  /** The builder's entry for each double. */
  readonly doubles: readonly string[];
  readonly withMethods: readonly MethodData[];
  /** `build()`, then `render()` if a test renders. */
  readonly buildMethods: readonly MethodData[];
}

export interface MethodData {
  readonly signature: string;
  readonly body: string;
}

/** Prints the parts of a spec, for a template to lay out. */
export function specData(plan: SpecPlan, target: SpecTarget): SpecData {
  const storages = plan.subjects.flatMap(({ isolation }) => isolation.filter(isStorage));
  const printer = printerFor(plan, target, [...storages, "build", "builder"]);
  // Subjects are named first, so that anything else gives way to them.
  for (const { outline } of plan.subjects) printer.imports.name(outline.reference);
  const built = plan.subjects.filter(({ tests }) => tests.some(needsSetup));
  const setupNames = new Map(built.map((subject) => {
    const suffix = built.length > 1 ? pascalCase(subject.outline.name) : "";
    return [subject, printer.names.claim(`setup${suffix}`, "Test")];
  }));

  const pipes = new PipeStubs(printer);
  const subjects = plan.subjects.map((subject) => {
    const writer = new SubjectWriter(printer, subject);
    const name = setupNames.get(subject);
    return subjectData(
      writer,
      name === undefined ? undefined : new BuilderStyle(writer, name, pipes.name),
    );
  });
  const declarations = pipes.declarations().map((doc) => printer.text([doc]));
  const { preloads, start } = environmentText(printer, plan.environment);
  return {
    subjects,
    pipes: declarations,
    imports: [preloads, printer.importText(), start].filter((part) => part !== "").join("\n"),
    usesHelper: printer.usesHelper,
  };
}

function subjectData(writer: SubjectWriter, builder?: BuilderStyle): SubjectData {
  const { printer, plan } = writer;
  // The templates write `describe` and `it` themselves; asking for them imports them.
  printer.dialect.api("describe");
  printer.dialect.api("it");
  return {
    title: printer.string(plan.outline.name),
    hooks: hooks(printer, plan.isolation).map((hook) => printer.text([hook], 1)),
    tests: inTables(plan).map((planned): TestData => {
      const style = builder ?? unbuilt(writer);
      const whole = (title: string, doc: Doc): TestData => {
        const statement = printer.text([doc], 1);
        return { title, statement, todo: statement, async: false, short: true, sections: [] };
      };
      if ("rows" in planned) {
        return whole(printer.string(planned.test.title.trim()), printTable(style, planned));
      }
      const { title, todo, async, short, sections } = printTest(style, planned);
      if (todo) return whole(title, todo);
      const printed = sections.map(({ name, lines }) => ({ name, code: printer.text(lines, 2) }));
      return { title, async, short, sections: printed };
    }),
    setup: builder && setupData(builder),
  };
}

/** The parts of a `setup()`. Print its tests first, since they ask for its methods. */
export function setupData(builder: BuilderStyle): SetupData {
  const { printer } = builder.writer;
  const method = ({ signature, body }: Method): MethodData => ({
    signature,
    body: printer.text(body, 3),
  });
  return {
    name: builder.name,
    declarations: printer.text(builder.declarations(), 1),
    doubles: builder.exposed().map((entry) => printer.text([entry], 2)),
    withMethods: builder.withMethods().map(method),
    buildMethods: builder.buildMethods().map(method),
  };
}
