import { renameSync } from "node:fs";
import { join, posix } from "node:path";
import type { Miss } from "./causes.ts";
import { type SourceClass, subjectsOf, takeCensus } from "./census.ts";
import { measureCoverage } from "./coverage.ts";
import { findMutants } from "./dependency_calls.ts";
import { isSpec, listFiles, readText, specOf, writeText } from "./files.ts";
import { hasSpec, type Measure, measureMethods, measurePassing, type Written } from "./measures.ts";
import { measureMutants, sampleMutants } from "./mutants.ts";
import type { RunContext, RunResults } from "./runners/results.ts";
import { runPastCrashes } from "./runners/run_past_crashes.ts";
import { angularSourceRoots } from "./runners/suite.ts";
import { generateSpecs, type ScuriReport } from "./scuri.ts";
import { suppressionsIn, writtenTests } from "./spec_syntax.ts";
import { typeCheck } from "./type_check.ts";

export const STAGES = ["generate", "types", "tests", "coverage", "mutants"] as const;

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
}

/** Measures a work copy, a stage at a time. A stage runs only when its result is asked for. */
export async function* runStages(options: FieldOptions): AsyncGenerator<StageResult> {
  const { root, work, only } = options;
  const before = new Set(listFiles(root));
  const roots = angularSourceRoots(root);
  const census = takeCensus(root, [...before].filter((file) => within(roots, file)));
  const subjects = subjectsOf(census).filter(({ file }) => within(only, file));
  if (subjects.length === 0) {
    throw new Error(`No classes to measure in ${only.join(", ") || root}.`);
  }
  const tops = [...new Set(subjects.map(({ file }) => file.split("/")[0]))];
  const folders = only.length > 0 ? only : roots.length > 0 ? roots : tops;

  const report = await generateSpecs(root, folders);
  writeText(work, "generate.json", JSON.stringify(report, null, 2));
  const created = listFiles(root).filter((file) => !before.has(file));
  const specs = created.filter(isSpec);
  const written: Written = new Map(specs.map((spec) => [spec, writtenTests(readText(root, spec))]));
  yield { stage: "generate", measures: measureGeneration(subjects, written, report) };

  const problems = rejectBrokenSpecs(root, specs, created.filter((file) => !isSpec(file)));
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

  const run = await runPastCrashes(options, sound);
  writeText(work, "tests.log", run.output);
  writeText(work, "tests.json", JSON.stringify({ tests: run.tests, errors: run.errors }, null, 2));
  const passing = measurePassing(compiled, subjects.length, run);
  const methods = measureMethods(subjects, written, run);
  yield { stage: "tests", measures: [passing, measureSpecs(specs, run, passing), ...methods] };

  yield { stage: "coverage", measures: [await measureCoverage(options, subjects, run)] };

  const calls = findMutants(census, subjects).filter(({ file }) => within(folders, file));
  const sample = sampleMutants(calls, options.sample, options.seed);
  yield { stage: "mutants", measures: [await measureMutants(options, sample, run)] };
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

/** Renames each spec that does not compile to `*.rejected`, as one would stop a whole suite. */
function rejectBrokenSpecs(root: string, specs: string[], shared: string[]): Miss[] {
  const problems = [
    ...typeCheck(root, specs, shared).map(({ spec, file, line, message }) => ({
      file: spec,
      where: file === spec ? `line ${line}` : `${file}:${line}`,
      message,
    })),
    ...specs.flatMap((file) =>
      suppressionsIn(readText(root, file)).map((where) => ({ file, where, message: "suppression" }))
    ),
  ];
  for (const spec of new Set(problems.map(({ file }) => file))) {
    renameSync(join(root, spec), join(root, `${spec}.rejected`));
  }
  return problems;
}

/** Covers the specs of functions and plain classes too, and errors that name no spec. */
function measureSpecs(specs: readonly string[], run: RunResults, ofClasses: Measure): Measure {
  const failures = [
    ...run.tests.filter(({ status }) => status === "failed")
      .map(({ file, title, message }) => ({ file, where: title, message })),
    ...run.errors.map(({ file = "no file", message }) => ({ file, where: "no test", message })),
  ];
  const green = specs.filter((spec) =>
    run.tests.some(({ file, status }) => file === spec && status === "passed") &&
    !failures.some(({ file }) => file === spec)
  );
  return {
    name: "all specs that pass",
    count: green.length,
    total: specs.length,
    misses: failures.filter(({ file }) => !ofClasses.misses.some((miss) => miss.file === file)),
  };
}
