import type { Test } from "../../plan/spec_plan.ts";
import type { Report } from "../../report.ts";

/** Records the tests that a run has written into a spec, for its summary. */
export function countTests(report: Report, path: string, tests: readonly Test[]): void {
  const written = tests.filter((test) => test.todo === undefined);
  const shallow = written.filter((test) => !test.meaningful).length;
  const weak = written.filter((test) => !test.meaningful && test.member !== undefined).length;
  report.specs.push({ path, tests: written.length, shallow, weak });
  for (const { title, todo } of tests) {
    if (todo !== undefined) report.todos.push({ path, test: title, reason: todo });
  }
}
