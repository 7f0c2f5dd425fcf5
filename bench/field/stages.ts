import { parse } from "jsonc-parser";
import { existsSync } from "node:fs";
import { join, posix } from "node:path";
import type { Miss } from "./causes.ts";
import { type SourceClass, subjectsOf, takeCensus } from "./census.ts";
import { measureCoverage } from "./coverage.ts";
import { isSpec, listFiles, readText, specOf, writeText } from "./files.ts";
import {
  hasSpec,
  type Measure,
  measureMethods,
  measurePassing,
  measureValues,
  type Written,
} from "./measures.ts";
import { measureMutants } from "./mutants.ts";
import { generateSpecs, type ScuriReport } from "./scuri.ts";
import { suppressionsIn, writtenTests } from "./spec_syntax.ts";
import { mutate } from "./stryker.ts";
import { type RunContext, type RunResults, Suite } from "./suite_run.ts";
import { measureViews } from "./view_mutants.ts";

export const STAGES = ["generate", "types", "tests", "views", "coverage", "mutants"] as const;

export interface StageResult {
  readonly stage: typeof STAGES[number];
  readonly measures: readonly Measure[];
}

export interface FieldOptions extends RunContext {
  /** The folder that takes the logs. */
  readonly work: string;
  /** Folders of the workspace to keep to; all of its sources when empty. */
  readonly only: readonly string[];
  readonly sample: number;
  readonly seed: string;
  /** Whether SCuri is given `--verify`. */
  readonly verify: boolean;
  readonly style?: string;
  /** Whether the application's own specs are measured, in place of generated ones. */
  readonly own: boolean;
  /** How many times to run the specs under other conditions, in place of the one plain run. */
  readonly varied: number;
}

/** Measures a work copy, a stage at a time. A stage runs only when its result is asked for. */
export async function* runStages(options: FieldOptions): AsyncGenerator<StageResult> {
  const { root, work, only } = options;
  const before = new Set(listFiles(root));
  const roots = angularSourceRoots(root);
  const census = takeCensus(root, [...before].filter((file) => within(roots, file)));
  const subjects = subjectsOf(census).filter(({ file }) => within(only, file));
  const values = census.values.filter(({ file }) => within(only, file));
  if (subjects.length === 0) {
    throw new Error(`No classes to measure in ${only.join(", ") || root}.`);
  }
  if (options.own) {
    const specs = [...before].filter((file) => subjects.some((s) => specOf(s.file) === file));
    return yield* ownStages(subjects, specs, options);
  }
  const tops = [...new Set([...subjects, ...values].map(({ file }) => file.split("/")[0]))];
  const folders = only.length > 0 ? only : roots.length > 0 ? roots : tops;

  const report = await generateSpecs(
    root,
    [
      ...folders,
      ...options.verify ? ["--verify"] : [],
      ...options.style ? ["--style", options.style] : [],
    ],
    options.node,
  );
  writeText(work, "generate.json", JSON.stringify(report, null, 2));
  const created = listFiles(root).filter((file) => !before.has(file));
  const specs = created.filter(isSpec);
  const written: Written = new Map(specs.map((spec) => [spec, writtenTests(readText(root, spec))]));
  const generation = measureGeneration(subjects, written, report);
  yield { stage: "generate", measures: [...generation, measureLength(options, specs)] };

  await using suite = await Suite.open(options);
  const problems = await findBrokenSpecs(suite, specs, created.filter((file) => !isSpec(file)));
  const sound = specs.filter((spec) => !problems.some(({ file }) => file === spec));
  const compiled = subjects.filter((s) => hasSpec(s, written) && sound.includes(specOf(s.file)));
  yield {
    stage: "types",
    measures: [{
      name: "classes whose spec type-checks, with nothing suppressed",
      count: compiled.length,
      total: subjects.length,
      target: 98,
      misses: problems,
    }, { name: "all specs that type-check", count: sound.length, total: specs.length, misses: [] }],
  };

  // Verifying has used the seed 1.
  const [first, ...others] = Array.from({ length: options.varied }, (_, index) => index + 2);
  const run = await suite.run(sound, first);
  writeText(work, "tests.json", JSON.stringify(run, null, 2));
  const passing = measurePassing(compiled, subjects.length, run);
  const methods = measureMethods(subjects, written, run);
  const measures = [
    passing,
    ...measureValues(values, written, run),
    measureSpecs(specs, run, passing),
    ...methods,
    measureEscapes(sound, run),
  ];
  for (const seed of others) {
    const name = `all specs with no failure in varied run ${seed - 1}`;
    measures.push({ ...measureSpecs(specs, await suite.run(sound, seed)), name });
  }
  yield { stage: "tests", measures };

  yield* measureStrength(suite, subjects, run, options);
}

/** The application's own specs on the same subjects and mutants. */
async function* ownStages(
  subjects: readonly SourceClass[],
  specs: readonly string[],
  options: FieldOptions,
): AsyncGenerator<StageResult> {
  await using suite = await Suite.open(options);
  suite.write(specs.map((spec) => [spec, readText(options.root, spec)]));
  const run = await suite.run(specs);
  yield { stage: "tests", measures: [measureSpecs(specs, run), measureLength(options, specs)] };
  yield* measureStrength(suite, subjects, run, options);
}

async function* measureStrength(
  suite: Suite,
  subjects: readonly SourceClass[],
  run: RunResults,
  options: FieldOptions,
): AsyncGenerator<StageResult> {
  const { sample, seed } = options;
  const running = run.tests.filter(({ status }) => status === "passed").map(({ file }) => file);
  const views = await measureViews(suite, subjects, running, options);
  if (views.length > 0) yield { stage: "views", measures: views };
  yield { stage: "coverage", measures: await measureCoverage(suite, subjects, run) };

  const sources = new Set(subjects.map(({ node }) => node.getSourceFile()));
  const mutated = await mutate([...sources], sample, seed);
  yield { stage: "mutants", measures: [await measureMutants(suite, mutated, running)] };
}

function measureLength({ root }: FieldOptions, specs: readonly string[]): Measure {
  const lines = specs.map((spec) => readText(root, spec).split("\n").length - 1);
  const count = lines.reduce((sum, each) => sum + each, 0);
  return { name: "lines per spec", count, total: specs.length, average: true, misses: [] };
}

function within(folders: readonly string[], file: string): boolean {
  return folders.length === 0 ||
    folders.some((folder) => !posix.relative(folder, file).startsWith(".."));
}

function measureGeneration(
  subjects: readonly SourceClass[],
  written: Written,
  report: ScuriReport,
): Measure[] {
  const without = subjects.filter((subject) => !hasSpec(subject, written));
  const tests = [...written.values()].flat();
  return [{
    name: "classes that get a spec",
    count: subjects.length - without.length,
    total: subjects.length,
    misses: [
      ...report.errors.map(({ path, message }) => ({ file: path, where: "error", message })),
      ...without.filter(({ file }) => !report.errors.some(({ path }) => path === file))
        .map(({ file, name }) => ({
          file,
          where: name,
          message: report.skipped.find(({ path }) => path === file)?.reason ?? "no describe for it",
        })),
    ],
  }, {
    name: "all tests that are not a todo",
    count: tests.filter(({ todo }) => !todo).length,
    total: tests.length,
    misses: report.todos.map((todo) => ({
      file: todo.path,
      where: todo.test,
      message: todo.reason,
    })),
  }];
}

/** An error in a file that specs share, such as the helper, counts against all of them. */
async function findBrokenSpecs(suite: Suite, specs: string[], shared: string[]): Promise<Miss[]> {
  const { root, trial } = suite;
  suite.write(shared.map((file) => [file, readText(root, file)]));
  const problems = await trial.typeCheck(specs.map((spec) => posix.join(root, spec)));
  return [
    ...problems.flatMap(({ path, line, message }) => {
      const file = posix.relative(root, path);
      return specs.includes(file)
        ? [{ file, where: `line ${line}`, message }]
        : specs.map((spec) => ({ file: spec, where: `${file}:${line}`, message }));
    }),
    ...specs.flatMap((file) =>
      suppressionsIn(readText(root, file)).map((where) => ({ file, where, message: "suppression" }))
    ),
  ];
}

function measureEscapes(specs: readonly string[], { escapes }: RunResults): Measure {
  const attempts = escapes.filter(({ message }) => /connection|socket|host/.test(message)).length;
  return {
    name: `specs that stay inside the guard (${attempts} connection attempts trapped)`,
    count: specs.filter((spec) => !escapes.some(({ file }) => file === spec)).length,
    total: specs.length,
    misses: escapes,
  };
}

/** The source folders that `angular.json` names. */
function angularSourceRoots(root: string): string[] {
  if (!existsSync(join(root, "angular.json"))) return [];
  const { projects = {} } = parse(readText(root, "angular.json"));
  return Object.values<{ root: string; sourceRoot?: string }>(projects)
    .filter((project) => typeof project === "object")
    .map((project) => project.sourceRoot ?? posix.join(project.root, "src"))
    .filter((folder) => existsSync(join(root, folder)));
}

/** Covers the specs of functions and plain classes too. */
function measureSpecs(specs: readonly string[], run: RunResults, ofClasses?: Measure): Measure {
  const failures = [
    ...run.tests.filter(({ status }) => status === "failed")
      .map(({ file, title, message }) => ({ file, where: title, message })),
    ...run.errors.map(({ file, message }) => ({ file, where: "no test", message })),
  ];
  const green = specs.filter((spec) =>
    run.tests.some(({ file, status }) => file === spec && status !== "failed") &&
    !failures.some(({ file }) => file === spec)
  );
  return {
    name: "all specs with no failure",
    count: green.length,
    total: specs.length,
    misses: failures.filter(({ file }) => !ofClasses?.misses.some((miss) => miss.file === file)),
  };
}
