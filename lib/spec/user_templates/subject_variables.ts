import type { MemberOutline } from "../../analysis/outline.ts";
import type { Double, SpecPlan, SubjectPlan, Test } from "../../plan/spec_plan.ts";
import { hooks } from "../parts/hooks.ts";
import { methodDoc } from "../parts/makers.ts";
import { sharedDoubles } from "../parts/shared_doubles.ts";
import { SubjectWriter } from "../parts/subject_writer.ts";
import { printTest } from "../parts/test_body.ts";
import type { Doc } from "../print/doc.ts";
import type { Printer } from "../print/printer.ts";
import { OwnSubjectStyle } from "../styles/own_subject.ts";
import { BuilderStyle } from "../styles/builder.ts";
import { sampleArguments } from "./sample_arguments.ts";
import type {
  ClassTemplateData,
  CommonTemplateData,
  FunctionTemplateData,
  TemplateMethod,
  TemplateParam,
} from "./template_variables.ts";

/** A writer that has a variable for every dependency, as a `setup()` without an injector needs. */
export function writerOfSetup(printer: Printer, plan: SubjectPlan): SubjectWriter {
  const doubles = plan.doubles.map((double): Double =>
    double.creation.kind === "injected"
      ? { ...double, creation: { kind: "spy", class: double.token } }
      : double
  );
  return new SubjectWriter(printer, { ...plan, doubles });
}

export function classVariables(
  setup: SubjectWriter,
  plan: SubjectPlan,
  params: readonly TemplateParam[],
  spyOf: () => string,
  tested?: ReadonlySet<string>,
): Omit<ClassTemplateData, Exclude<keyof CommonTemplateData, "publicMethods">> {
  const { printer } = setup;
  const { name, role, members, inputs, outputs } = plan.outline;
  const style = new OwnSubjectStyle(new SubjectWriter(printer, plan), tested !== undefined);
  const text = (doc: Doc): string => printer.text([doc]);
  const methods = members.filter((m) => m.kind === "method" && !m.hidden && !tested?.has(m.name));
  const tests = plan.tests.filter(({ member }) =>
    tested === undefined || (member !== undefined && !tested.has(member))
  );
  const own = params.filter(({ injected }) => !injected);
  return {
    className: name,
    role,
    constructorParams: own.map(({ name, type }) => `${name}: ${type}`).join(", "),
    constructorArgs: own.map(({ name }) => name).join(", "),
    ...setupVariables(setup),
    publicMethods: methods.map(({ name }) => name),
    methods: methods.map((member) => methodOf(setup, member)),
    inputs: inputs.map(({ name, alias, required, form }) => ({ name, alias, required, form })),
    outputs,
    doubles: sharedDoubles(style.writer, spyOf).map(({ name, declaration, statements }) => (
      { name, declaration: text(declaration), statements: statements.map(text) }
    )),
    providers: style.providers().map(text),
    ...testVariables(style, tests),
  };
}

export function functionVariables(
  printer: Printer,
  { subjects }: SpecPlan,
  testedIn?: (subject: SubjectPlan) => ReadonlySet<string>,
): Pick<FunctionTemplateData, "functions" | "publicMethods"> {
  const untested = subjects.filter((plan) => !testedIn?.(plan).size);
  const functions = untested.map((plan) => {
    const writer = new SubjectWriter(printer, plan);
    return {
      ...methodOf(writer, plan.outline.members[0]),
      name: plan.outline.name,
      ...testVariables(new OwnSubjectStyle(writer, testedIn !== undefined), plan.tests),
    };
  });
  return { functions, publicMethods: functions.map(({ name }) => name) };
}

function methodOf(writer: SubjectWriter, member: MemberOutline): TemplateMethod {
  return {
    name: member.name,
    static: member.static,
    async: member.async,
    parameters: member.parameters.map(({ name, type }) => ({ name, type })),
    returnType: member.returnType,
    sampleArguments: sampleArguments(writer, member),
  };
}

/** The parts of a `setup()`, indented for where the template of SCuri 1.x has them. */
function setupVariables(
  writer: SubjectWriter,
): Pick<ClassTemplateData, "declaration" | "builderExports" | "setupMethods"> {
  const { printer } = writer;
  const builder = new BuilderStyle(writer, "setup");
  builder.offerDefaults();
  const methods = builder.withMethods().map((method) => printer.text([[methodDoc(method), ","]]));
  return {
    declaration: printer.text(builder.declarations(), 1),
    builderExports: printer.text(builder.exposed().map((entry) => [entry, ","]), 2),
    setupMethods: methods.map((method, index) => (joiner = "\n") =>
      (index === 0 ? "" : joiner) + method.split("\n").join(joiner)
    ),
  };
}

function testVariables(
  style: OwnSubjectStyle,
  tests: readonly Test[],
): Pick<ClassTemplateData, "hooks" | "tests"> {
  const { printer, plan } = style.writer;
  return {
    hooks: hooks(printer, plan.isolation).map((hook) => printer.text([hook])),
    tests: tests.filter(({ rendering }) => !rendering).map((test) => {
      const { title, todo, async, sections } = printTest(style, test);
      const body = sections.map(({ lines }) => printer.text(lines)).join("\n\n");
      return { title, member: test.member, ...todo && { todo: printer.text([todo]) }, async, body };
    }),
  };
}
