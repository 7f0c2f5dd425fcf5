import * as strings from "@angular-devkit/core/src/utils/strings";
import type ts from "typescript";
import type { SpecPlan, SubjectPlan } from "../../plan/spec_plan.ts";
import { basename, dirname, relative, resolve } from "../../tree/path.ts";
import { environmentText } from "../parts/preamble.ts";
import type { SubjectWriter } from "../parts/subject_writer.ts";
import type { NeededImport } from "../print/imports.ts";
import { helperExport, printerFor, type SpecTarget } from "../print/printer.ts";
import { specData } from "../spec_data.ts";
import type { SpecFile } from "../update/read/spec_file.ts";
import { importsOf } from "./script.ts";
import { classVariables, functionVariables, writerOfSetup } from "./subject_variables.ts";
import type {
  ClassTemplateData,
  CommonTemplateData,
  FunctionTemplateData,
  TemplateParam,
} from "./template_variables.ts";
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
  // A name that the spec imports only as a type cannot serve as a value.
  const types = (existing ? importsOf(existing.file) : []).filter(({ typeOnly }) => typeOnly).map((
    { local, exported, specifier },
  ) => ({ reference: { name: local, exported, module: { specifier } }, typeOnly: true }));
  const printer = printerFor(plan, target, ["localStorage", "sessionStorage"], types);
  for (const { outline } of plan.subjects) printer.imports.use(outline.reference, "value");
  const autoSpy = helperExport(target, "autoSpy");
  const autoSpyImport = printer.imports.specifier(autoSpy.module);

  const subject = mainSubject(plan);
  const setup = writerOfSetup(printer, subject);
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
  const own = subject.callable
    ? functionVariables(printer, plan, testedIn)
    : classVariables(setup, subject, common.params, spyOf, testedIn?.(subject));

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
    ...runner.importsJest ? named("@jest/globals", ["jest"]) : [],
    ...sourceImports,
  ];
  return { data: { ...common, ...own }, customary, known };
}

/** As in SCuri 1.x, a template is for one class: the first that has dependencies. */
function mainSubject({ subjects }: SpecPlan): SubjectPlan {
  const classes = subjects.filter(({ callable }) => !callable);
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

function paramsOf(
  { plan, variables }: SubjectWriter,
  imports: readonly NeededImport[],
): TemplateParam[] {
  return plan.doubles.map(({ name, dependency: { type, position } }) => ({
    name: variables.get(name) ?? name,
    type,
    importPath: imports.find(({ local }) => local === /^[\p{ID_Continue}$]*/u.exec(type)?.[0])
      ?.specifier,
    injected: position === undefined,
  }));
}
