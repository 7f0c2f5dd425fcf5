// Reports each spec as Jest finishes it, and adds the set-up files to whatever config Jest has read.
const { stripVTControlCharacters = String } = require("node:util");
const { emit } = require("./journal.cjs");
const lane = require("./lane.cjs");

const FIRST = require.resolve("./jest_first_setup.cjs");
const LAST = require.resolve("./jest_last_setup.cjs");

/** Jest opens a syntax error with a page of general advice; the cause follows `Details:`. */
function causeOf(message) {
  const cause = stripVTControlCharacters(message).replace(/^[^]*?Test suite failed to run\s*/, "");
  const syntax = /Details:\s+([^]*?)\n\s*(SyntaxError: .*)/.exec(cause);
  return syntax
    ? `${syntax[2]}\n${syntax[1].split("\n")[0]}`
    : cause.replace(/\n\s*>? +\d+ \|[^]*/, "");
}

function testOf({ ancestorTitles, title, status, failureMessages, failureDetails }) {
  const titles = [...ancestorTitles, title];
  if (status !== "failed") return { titles, status: status === "passed" ? status : "skipped" };
  const error = stripVTControlCharacters(failureMessages[0] ?? "");
  const isExpectation = failureDetails?.[0]?.matcherResult || /^Error: expect\(/.test(error);
  return {
    titles,
    status,
    error: isExpectation ? error.replace(/^Error: /, "AssertionError: ") : error,
  };
}

module.exports = class {
  onTestStart({ path, context }) {
    const { setupFilesAfterEnv } = context.config;
    if (!setupFilesAfterEnv.includes(FIRST)) {
      setupFilesAfterEnv.unshift(FIRST);
      setupFilesAfterEnv.push(LAST);
    }
    lane.load(path);
  }

  onTestResult({ path }, { testResults, testExecError, failureMessage }) {
    const failure = testResults.length === 0
      ? failureMessage
      : testExecError?.message || testExecError?.stack;
    const errors = testExecError ? [causeOf(failure ?? "")] : [];
    emit({ type: "result", spec: path, tests: testResults.map(testOf), errors });
  }

  onRunComplete() {
    lane.release();
    emit({ type: "finished", whole: true });
  }
};
