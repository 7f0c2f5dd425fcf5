import type { Miss } from "./causes.ts";
import type { SourceClass, SourceSubject } from "./census.ts";
import { specOf } from "./files.ts";
import type { RunResults, TestResult } from "./suite_run.ts";
import type { WrittenTest } from "./spec_syntax.ts";

/** One row of the table: how many of a whole, and why not the rest. */
export interface Measure {
  readonly name: string;
  readonly count: number;
  readonly total: number;
  /** Whether it is an amount for each of `total`, and not a share. */
  readonly average?: boolean;
  /** In percent, where the project has set one. */
  readonly target?: number;
  readonly misses: readonly Miss[];
}

/** The tests of each generated spec, by its path. */
export type Written = ReadonlyMap<string, readonly WrittenTest[]>;

export function hasSpec(subject: SourceSubject, written: Written): boolean {
  return written.get(specOf(subject.file))?.some(({ suite }) => suite === subject.name) ?? false;
}

/** A class passes with at least one passed test, no failed one, and no error in its spec's file. */
export function measurePassing(
  compiled: readonly SourceSubject[],
  total: number,
  run: RunResults,
): Measure {
  const misses = compiled.map((subject): Miss[] => {
    const file = specOf(subject.file);
    const tests = testsOf(subject, run);
    const found = [
      ...tests.filter(({ status }) => status === "failed")
        .map(({ place, message }) => ({ file, where: place, message })),
      ...run.errors.filter((error) => error.file === file)
        .map(({ message }) => ({ file, where: subject.name, message })),
    ];
    if (found.length > 0 || tests.some(({ status }) => status === "passed")) return found;
    return [{ file, where: subject.name, message: "every test is a todo" }];
  });
  return {
    name: "classes whose spec also passes, with no unhandled error",
    count: misses.filter((each) => each.length === 0).length,
    total,
    target: 90,
    misses: misses.flat(),
  };
}

/** The same for the subjects that are values. There is no row where an application has none. */
export function measureValues(
  values: readonly SourceSubject[],
  written: Written,
  run: RunResults,
): Measure[] {
  const ran = values.filter((value) => testsOf(value, run).length > 0);
  const passing = measurePassing(ran, values.length, run);
  const unrun = values.filter((value) => !ran.includes(value)).map((value): Miss => ({
    file: value.file,
    where: value.name,
    message: hasSpec(value, written) ? "its spec does not run" : "it gets no spec",
  }));
  const name = "reducers, selectors, effects and stores whose spec passes";
  return values.length > 0 ? [{ ...passing, name, misses: [...unrun, ...passing.misses] }] : [];
}

/** How many public methods have a test that passes, and how many of those tests expect something. */
export function measureMethods(
  subjects: readonly SourceClass[],
  written: Written,
  run: RunResults,
): Measure[] {
  const methods = subjects.flatMap((subject) =>
    subject.methods.map((method) => {
      const tests = testsOf(subject, run)
        .filter(({ place }) => place.startsWith(`${method} > `));
      const passed = tests.filter(({ status }) => status === "passed");
      return { subject, method, tests, passed };
    })
  );
  const untested = methods.filter(({ passed }) => passed.length === 0);
  const passed = methods.flatMap((method) => method.passed);
  const weak = passed.filter(({ file, suite, place }) => {
    const test = written.get(file)?.find((each) => each.suite === suite && each.place === place);
    return test === undefined || test.expects === "completion";
  });
  return [{
    name: "public methods with a passing test, not a todo",
    count: methods.length - untested.length,
    total: methods.length,
    target: 85,
    misses: untested.map(({ subject, method, tests }) => ({
      file: subject.file,
      where: `${subject.name}.${method}`,
      message: whyUntested(tests, testsOf(subject, run)),
    })),
  }, {
    name: "of those tests, ones that expect a call, emission, state or value",
    count: passed.length - weak.length,
    total: passed.length,
    target: 70,
    misses: weak.map(({ file, place }) => ({ file, where: place, message: "checks no outcome" })),
  }];
}

function testsOf(subject: SourceSubject, run: RunResults): TestResult[] {
  const spec = specOf(subject.file);
  return run.tests.filter(({ file, suite }) => file === spec && suite === subject.name);
}

function whyUntested(ofMethod: readonly TestResult[], ofClass: readonly TestResult[]): string {
  if (ofClass.length === 0) return "its class has no spec that runs";
  if (ofMethod.length === 0) return "no test was written";
  return ofMethod.some(({ status }) => status === "failed") ? "its test fails" : "it is a todo";
}
