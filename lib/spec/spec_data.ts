import { grouped } from "../grouped.ts";
import type { Statement } from "../plan/code.ts";
import { withFactories } from "../plan/sample_factories.ts";
import { withSharedSamples } from "../plan/shared_samples.ts";
import type { SpecPlan, Test } from "../plan/spec_plan.ts";
import { inTables, type Table } from "../plan/test_tables.ts";
import { innerTitle } from "../plan/titles.ts";
import { hooks, isStorage } from "./parts/hooks.ts";
import type { Method } from "./parts/makers.ts";
import { environmentText } from "./parts/preamble.ts";
import { SubjectWriter } from "./parts/subject_writer.ts";
import { tableOf } from "./parts/table_of_tests.ts";
import {
  needsSetup,
  printTest,
  type Section,
  type Style,
  todoDoc,
  unbuilt,
} from "./parts/test_body.ts";
import { lines } from "./print/doc.ts";
import { printerFor, type SpecTarget } from "./print/printer.ts";
import { pascalCase } from "./print/quoting.ts";
import { BeforeEachStyle } from "./styles/before_each.ts";
import { BuilderStyle } from "./styles/builder.ts";

/**
 * What a spec template lays out. Every string is finished code. One of several lines starts without
 * indentation, and its other lines are indented for its place in the built-in templates.
 */
export interface SpecData {
  /** The import declarations, and the start of `TestBed` where the runner leaves that out. */
  readonly imports: string;
  readonly subjects: readonly SubjectData[];
  /** What tests of a view need: stand-ins for its pipes and directives, and functions such as `find`. */
  readonly pipes: readonly string[];
  /** Whether the spec imports the `autoSpy` helper. */
  readonly usesHelper: boolean;
}

export interface SubjectData {
  /** The subject's name, as a string literal. */
  readonly title: string;
  /** What comes before its tests: the samples and variables that they share, and hooks. */
  readonly hooks: readonly string[];
  /** Its tests, by member. */
  readonly groups: readonly GroupData[];
  /** The same tests in one list, each with its member at the start of its title. */
  readonly tests: readonly TestData[];
  /** Absent when no test needs one. */
  readonly setup?: SetupData;
}

export interface GroupData {
  /** The title of its `describe`, as a string literal. Absent for tests of the subject as a whole. */
  readonly title?: string;
  /** The indentation that its `describe` adds. */
  readonly margin: string;
  readonly tests: readonly TestData[];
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
  /** `build()`, and `mount()` if a test renders. */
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
  const usesHooks = target.setUpStyle === "before-each";
  const setupNames = new Map((usesHooks ? [] : built).map((subject) => {
    const suffix = built.length > 1 ? pascalCase(subject.outline.name) : "";
    return [subject, printer.names.claim(`setup${suffix}`, "Test")];
  }));

  const shortened = withFactories(plan.subjects.map(withSharedSamples));
  const subjects = plan.subjects.map((subject, index) => {
    const { samples, plan } = shortened[index];
    const writer = new SubjectWriter(printer, plan);
    const name = setupNames.get(subject);
    if (name !== undefined) return subjectData(new BuilderStyle(writer, name), samples);
    return subjectData(
      built.includes(subject) ? new BeforeEachStyle(writer) : unbuilt(writer),
      samples,
    );
  });
  const declarations = printer.declarations().map((doc) => printer.text([doc]));
  const { preloads, start } = environmentText(printer, plan.environment);
  return {
    subjects,
    pipes: declarations,
    imports: [preloads, printer.importText(), start].filter((part) => part !== "").join("\n"),
    usesHelper: printer.usesHelper,
  };
}

function subjectData(style: Style, samples: readonly Statement[]): SubjectData {
  const { writer } = style;
  const { printer, plan } = writer;
  // The templates write `describe` and `it` themselves; asking for them imports them.
  printer.dialect.api("describe");
  printer.dialect.api("it");
  const shared = printer.statements(samples, writer.scope);
  const tests = inTables(plan).map((planned) => ({
    group: ("rows" in planned ? planned.test : planned).group,
    layOut: testLayout(style, planned),
  }));
  const opening = [
    ...shared.length > 0 ? [lines(shared)] : [],
    ...style instanceof BeforeEachStyle ? style.opening() : hooks(printer, plan.isolation),
  ];
  const byMember = grouped(tests, ({ group }) => group)
    .sort(([a], [b]) => Number(a !== undefined) - Number(b !== undefined));
  return {
    title: printer.string(plan.outline.name),
    hooks: opening.map((doc) => printer.text([doc], 1)),
    groups: byMember.map(([title, own]) => ({
      title: title === undefined ? title : printer.string(title),
      margin: title === undefined ? "" : printer.style.indent,
      tests: own.map(({ layOut }) => layOut(title !== undefined)),
    })),
    get tests(): TestData[] {
      return tests.map(({ layOut }) => layOut(false));
    },
    setup: style instanceof BuilderStyle ? setupData(style) : undefined,
  };
}

/** Prints a test once, and gives its text for a place within its member's `describe`, or without. */
function testLayout(style: Style, planned: Test | Table): (nested: boolean) => TestData {
  const { printer } = style.writer;
  const test = "rows" in planned ? planned.test : planned;
  const printed = printTest(style, test);
  const table = "rows" in planned ? tableOf(style, planned, printed) : undefined;
  return (nested) => {
    const words = nested ? innerTitle(test) : test.title;
    const depth = nested ? 2 : 1;
    const title = printer.string(words.trim());
    const whole = table?.(words) ?? (printed.todo && todoDoc(printer, { ...test, title: words }));
    if (whole) {
      const statement = printer.text([whole], depth);
      return { title, statement, todo: statement, async: false, short: true, sections: [] };
    }
    const sections = printed.sections
      .map(({ name, lines }) => ({ name, code: printer.text(lines, depth + 1) }));
    return { title, async: printed.async, short: printed.short, sections };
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
