// Runs inside Vitest, whose own JSON report leaves out unhandled errors.
import { writeFileSync } from "node:fs";
import process from "node:process";

const STATUS = { pass: "passed", fail: "failed", skip: "todo", todo: "todo" };

function describeError(error) {
  const frames = (error.stacks ?? []).slice(0, 4).map(({ file, line }) => `  at ${file}:${line}`);
  return [`${error.name ?? "Error"}: ${error.message}`, error.diff ?? [], frames].flat().join("\n");
}

function write(files, unhandled) {
  const tests = [];
  const errors = unhandled.map((error) => ({
    file: error.VITEST_TEST_PATH,
    message: `unhandled ${describeError(error)}`,
  }));
  const visit = (task, file, suite) => {
    const messages = (task.result?.errors ?? []).map(describeError);
    if (task.tasks) {
      errors.push(...messages.map((message) => ({ file, message })));
      for (const child of task.tasks) visit(child, file, suite ?? (child.tasks && child.name));
      return;
    }
    const status = STATUS[task.result?.state ?? task.mode];
    const message = messages.join("\n");
    if (status) tests.push({ file, suite: suite ?? "", title: task.name, status, message });
  };
  for (const file of files) visit(file, file.filepath, undefined);
  writeFileSync(process.env.FIELD_RESULTS, JSON.stringify({ tests, errors }));
}

export default class ResultsReporter {
  onTestRunEnd(modules, unhandled) {
    write(modules.map((module) => module.task), unhandled);
  }

  // Vitest 2 and older.
  onFinished(files, unhandled) {
    write(files ?? [], unhandled ?? []);
  }
}
