import type { SpecPlan, SubjectPlan, Test } from "../plan/spec_plan.ts";
import type { Method } from "./parts/build_methods.ts";
import { Cast } from "./parts/cast.ts";
import { PipeStubs } from "./parts/pipe_stubs.ts";
import { environmentText } from "./parts/preamble.ts";
import { testBody } from "./parts/test_body.ts";
import { block, call, type Doc } from "./print/doc.ts";
import { mentions } from "./print/mentions.ts";
import { Printer, type SpecTarget } from "./print/printer.ts";
import { pascalCase } from "./print/quoting.ts";
import { Setup } from "./styles/builder.ts";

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
  /** The whole statement of a test that is left to do. Such a test has no sections. */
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

const SECTIONS = ["arrange", "act", "assert"] as const;
type Section = typeof SECTIONS[number];

/** Prints the parts of a spec, for a template to lay out. */
export function specData(plan: SpecPlan, target: SpecTarget): SpecData {
  const storages = plan.subjects.flatMap(({ isolation }) => isolation.filter(isStorage));
  const printer = new Printer({
    ...target,
    importExtensions: plan.importExtensions,
    lacks: plan.lacks,
    taken: [...mentions(plan).globals, ...storages, "Error", "build", "builder"],
  });
  // Subjects are named first, so that anything else gives way to them.
  for (const { outline } of plan.subjects) printer.imports.name(outline.reference);
  const built = plan.subjects.filter((subject) =>
    subject.tests.some((test) => needsSetup(subject, test))
  );
  const setupNames = new Map(built.map((subject) => {
    const suffix = built.length > 1 ? pascalCase(subject.outline.name) : "";
    return [subject, printer.names.claim(`setup${suffix}`, "Test")];
  }));

  const pipes = new PipeStubs(printer);
  const subjects = plan.subjects.map((subject) => {
    const cast = new Cast(printer, subject);
    const name = setupNames.get(subject);
    return subjectData(cast, name === undefined ? undefined : new Setup(cast, name, pipes.name));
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

function needsSetup({ build }: SubjectPlan, test: Test): boolean {
  if (test.todo !== undefined || build.kind === "call") return false;
  return test.builds || test.rendering !== undefined;
}

function isStorage(isolated: string): boolean {
  return isolated === "localStorage" || isolated === "sessionStorage";
}

function subjectData(cast: Cast, setup?: Setup): SubjectData {
  const { printer, plan } = cast;
  // The templates write `describe` and `it` themselves; asking for them imports them.
  printer.dialect.api("describe");
  printer.dialect.api("it");
  return {
    title: printer.string(plan.outline.name),
    hooks: hooks(printer, plan.isolation).map((hook) => printer.text([hook], 1)),
    tests: plan.tests.map((test) =>
      testData(cast, test, needsSetup(plan, test) ? setup : undefined)
    ),
    setup: setup && setupData(printer, setup),
  };
}

function testData(cast: Cast, test: Test, setup?: Setup): TestData {
  const { printer } = cast;
  if (test.todo !== undefined) {
    const title = printer.string(`${test.title} (${test.todo})`);
    const todo = printer.text([printer.line(printer.dialect.todo(title))], 1);
    return { title, todo, async: false, short: true, sections: [] };
  }
  const body = testBody(cast, test, setup);
  return {
    title: printer.string(test.title),
    async: body.async,
    short: SECTIONS.flatMap((name) => body[name]).length <= 3,
    sections: SECTIONS.filter((name) => body[name].length > 0)
      .map((name) => ({ name, code: printer.text(body[name], 2) })),
  };
}

function setupData(printer: Printer, setup: Setup): SetupData {
  const method = ({ signature, body }: Method): MethodData => ({
    signature,
    body: printer.text(body, 3),
  });
  return {
    name: setup.name,
    declarations: printer.text(setup.declarations(), 1),
    doubles: setup.exposed().map((entry) => printer.text([entry], 2)),
    withMethods: setup.withMethods().map(method),
    buildMethods: setup.buildMethods().map(method),
  };
}

/** The `beforeEach` and `afterEach` statements that isolate a subject's tests. */
export function hooks(printer: Printer, isolation: SubjectPlan["isolation"]): Doc[] {
  const { dialect } = printer;
  const timers = isolation.includes("timers");
  const clear = isolation.filter(isStorage).map((storage) => `${storage}.clear()`);
  const hook = (name: "beforeEach" | "afterEach", steps: readonly Doc[]): Doc[] => {
    const callback = block("() =>", steps.map((step) => printer.line(step)));
    return steps.length === 0 ? [] : [printer.line(call(dialect.api(name), callback))];
  };
  return [
    ...hook("beforeEach", [...(timers ? dialect.fakeTimers() : []), ...clear]),
    ...hook("afterEach", [
      ...(isolation.includes("spies") ? dialect.restoreSpies() : []),
      ...(timers ? dialect.realTimers() : []),
      ...clear,
    ]),
  ];
}
