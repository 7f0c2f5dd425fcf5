import assert from "node:assert/strict";
import type { Finished } from "../../bench/field/process.ts";
import type { RunResults } from "../../bench/field/suite_run.ts";

export function assertSucceeded({ code, output }: Finished): void {
  assert.ok(code === 0, `exited ${code}:\n${output}`);
}

/** Every one of the specs ran tests, all of them passed, and nothing else went wrong. */
export function assertGreen(run: RunResults, specs: readonly string[]): void {
  const problems = [
    ...[...run.errors, ...run.escapes].map(({ file, message }) => `${file}: ${message}`),
    ...run.tests.filter(({ status }) => status !== "passed").map((test) =>
      `${test.file}: ${test.status}: ${test.title}\n${test.message.split("\n", 14).join("\n")}`
    ),
  ];
  assert.ok(problems.length === 0, problems.join("\n\n"));
  assert.ok(run.tests.length > 0, "no test ran");
  assert.deepEqual([...new Set(run.tests.map(({ file }) => file))].sort(), specs.toSorted());
}
