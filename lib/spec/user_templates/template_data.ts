import * as strings from "@angular-devkit/core/src/utils/strings";
import type ts from "typescript";
import type { MemberOutline } from "../../analysis/outline.ts";

import type { SpecPlan, SubjectPlan } from "../../plan/spec_plan.ts";
import { Cast } from "../parts/cast.ts";
import { environmentText } from "../parts/preamble.ts";
import type { NeededImport } from "../print/imports.ts";
import { mentions } from "../print/mentions.ts";
import { Printer, type SpecTarget } from "../print/printer.ts";
import { hooks, specData } from "../spec_data.ts";
import { basename, dirname, relative, resolve } from "../../tree/path.ts";
import type { SpecFile } from "../update/read/spec_file.ts";
import { helperExport } from "../update/write/revision.ts";
import { sampleArguments } from "./sample_arguments.ts";
import { importsOf } from "./script.ts";
import { castOfSetup, setupVariables } from "./setup_variables.ts";
import type {
  ClassTemplateData,
  CommonTemplateData,
  FunctionTemplateData,
  TemplateMethod,
  TemplateParam,
} from "./template_variables.ts";
import { providerEntries, templateDoubles } from "./test_bed_doubles.ts";
import { templateTests } from "./test_bed_tests.ts";
import { testedMembers } from "./tested_members.ts";

/** The file that a template is filled for. Its path is `specPath`. */
export interface TemplateTarget extends SpecTarget {
  readonly specFileName: string;
  readonly cwd: string;
  readonly source: ts.SourceFile;
}

/** A template's variables, and the imports that its output may turn out to need. */
export interface Filling {
  readonly data: ClassTemplateData | FunctionTemplateData;
  /** The names that SCuri 1.x imported for any template. */
  readonly customary: readonly NeededImport[];
  /** Those, and every other name that the variables hold. */
  readonly known: readonly NeededImport[];
}

const RXJS = ["EMPTY", "Observable", "of", "Subject", "BehaviorSubject", "ReplaySubject"];
const RUNNER_NAMES = [
  "describe",
  "it",
  "test",
  "expect",
  "beforeEach",
  "afterEach",
  "beforeAll",
  "afterAll",
];

/** The variables for a new file, or for an update of `existing`. */
export function templateData(
  plan: SpecPlan,
  target: TemplateTarget,
  existing?: SpecFile,
): Filling {
  const { runner } = target;
  const printer = new Printer({
    ...target,
    importExtensions: plan.importExtensions,
    lacks: plan.lacks,
    taken: [...mentions(plan).globals, "localStorage", "sessionStorage", "Error"],
    // A name that the spec imports only as a type cannot serve as a value.
    existing: (existing ? importsOf(existing.file) : []).filter(({ typeOnly }) => typeOnly).map((
      { local, exported, specifier },
    ) => ({ reference: { name: local, exported, module: { specifier } }, typeOnly: true })),
  });
  for (const { outline } of plan.subjects) printer.imports.use(outline.reference, "value");
  const autoSpy = helperExport(target, "autoSpy");
  const autoSpyImport = printer.imports.specifier(autoSpy.module);

  const subject = mainSubject(plan);
  const setup = castOfSetup(printer, subject);
  const sourceImports = importsOf(target.source).map((entry) => rebased(entry, plan, target));
  const normalizedName = basename(plan.sourcePath).replace(/\.\w+$/, "");
  const { camelize, capitalize, classify, dasherize, decamelize, levenshtein, underscore } =
    strings;
  const { preloads, start } = environmentText(printer, plan.environment);
  const common: Omit<CommonTemplateData, "publicMethods"> = {
    ...{ camelize, capitalize, classify, dasherize, decamelize, levenshtein, underscore },
    quote: (text) => printer.string(String(text)),
    indent: (code, levels) => code.replace(/\n(?=.)/g, `\n${target.style.indent.repeat(levels)}`),
    ...specData(plan, target),
    name: subject.outline.name,
    specFileName: target.specFileName,
    normalizedName,
    fileName: normalizedName,
    folder: `${relative(target.cwd, dirname(plan.sourcePath)) || "."}/`,
    shorthand: /\p{L}/u.exec(normalizedName)?.[0].toLowerCase() ?? "x",
    sourceImport: printer.imports.specifier({ path: plan.sourcePath }),
    autoSpyImport,
    environment: [preloads, start].filter((part) => part !== "").join("\n"),
    runner: runner.name,
    params: paramsOf(setup, sourceImports),
  };
  const spyOf = (): string => printer.imports.use(helperExport(target, "SpyOf"), "type");
  const testedIn = existing &&
    ((each: SubjectPlan) => testedMembers(existing, plan, each, autoSpy));
  const data = subject.outline.kind === "class"
    ? {
      ...common,
      ...classVariables(
        setup,
        new Cast(printer, subject),
        common.params,
        spyOf,
        testedIn?.(subject),
      ),
    }
    : { ...common, ...functionVariables(printer, plan, testedIn) };

  const named = (specifier: string, names: readonly string[], typeOnly = false): NeededImport[] =>
    names.map((name) => ({ specifier, exported: name, local: name, typeOnly }));
  const customary = [
    ...named(autoSpyImport, ["autoSpy"]),
    ...named(autoSpyImport, ["SpyOf"], true),
    ...named("rxjs", RXJS),
  ];
  const ofRunner = runner.name === "vitest"
    ? named("vitest", [...RUNNER_NAMES, "vi"])
    : named("@jest/globals", [...RUNNER_NAMES, "jest"]);
  const known = [
    ...printer.imports.needed(),
    ...customary,
    ...named(autoSpyImport, ["stub"]),
    ...named("@angular/core/testing", ["TestBed"]),
    ...runner.globals || runner.name === "jasmine" ? [] : ofRunner,
    ...sourceImports,
  ];
  return { data, customary, known };
}

/** As in SCuri 1.x, a template is for one class: the first that has dependencies. */
function mainSubject({ subjects }: SpecPlan): SubjectPlan {
  const classes = subjects.filter(({ outline }) => outline.kind === "class");
  return classes.find(({ doubles }) => doubles.some((d) => d.dependency.position !== undefined)) ??
    classes.find(({ doubles }) => doubles.length > 0) ?? classes[0] ?? subjects[0];
}

/** An import of the source, as the file being written must spell it. */
function rebased(
  entry: NeededImport,
  { sourcePath }: SpecPlan,
  { specPath }: SpecTarget,
): NeededImport {
  if (!/^\.\.?(?:\/|$)/.test(entry.specifier) || dirname(sourcePath) === dirname(specPath)) {
    return entry;
  }
  const way = relative(dirname(specPath), resolve(dirname(sourcePath), entry.specifier));
  return { ...entry, specifier: /^\.\.(?:\/|$)/.test(way) ? way : `./${way}` };
}

function paramsOf({ plan, variables }: Cast, imports: readonly NeededImport[]): TemplateParam[] {
  return plan.doubles.map(({ name, dependency: { type, position } }) => ({
    name: variables.get(name) ?? name,
    type,
    importPath: imports.find(({ local }) => local === /^[\p{ID_Continue}$]*/u.exec(type)?.[0])
      ?.specifier,
    injected: position === undefined,
  }));
}

function classVariables(
  setup: Cast,
  cast: Cast,
  params: readonly TemplateParam[],
  spyOf: () => string,
  tested?: ReadonlySet<string>,
): Omit<ClassTemplateData, Exclude<keyof CommonTemplateData, "publicMethods">> {
  const { printer, plan } = cast;
  const { name, role, members, inputs, outputs } = plan.outline;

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
    doubles: templateDoubles(cast, spyOf),
    providers: providerEntries(cast).map((entry) => printer.text([entry])),
    hooks: hooks(printer, plan.isolation).map((hook) => printer.text([hook])),
    tests: templateTests(cast, tests, tested !== undefined),
  };
}

function functionVariables(
  printer: Printer,
  { subjects }: SpecPlan,
  testedIn?: (subject: SubjectPlan) => ReadonlySet<string>,
): Pick<FunctionTemplateData, "functions" | "publicMethods"> {
  const untested = subjects.filter((plan) => !testedIn?.(plan).size);
  const functions = untested.map((plan) => {
    const cast = new Cast(printer, plan);
    return {
      ...methodOf(cast, plan.outline.members[0]),
      name: plan.outline.name,
      hooks: hooks(printer, plan.isolation).map((hook) => printer.text([hook])),
      tests: templateTests(cast, plan.tests, testedIn !== undefined),
    };
  });
  return { functions, publicMethods: functions.map(({ name }) => name) };
}

function methodOf(cast: Cast, member: MemberOutline): TemplateMethod {
  return {
    name: member.name,
    static: member.static,
    async: member.async,
    parameters: member.parameters.map(({ name, type }) => ({ name, type })),
    returnType: member.returnType,
    sampleArguments: sampleArguments(cast, member),
  };
}
