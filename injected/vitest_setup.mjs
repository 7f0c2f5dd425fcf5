// Runs in Vitest's worker before each spec, and before the project's own set-up.
import vm from "node:vm";
import { afterAll, afterEach, beforeEach, expect } from "vitest";

const lane = vm[Symbol.for("scuri.lane")];

function titlesOf(task) {
  return task && !("filepath" in task) && task.name !== ""
    ? [...titlesOf(task.suite), task.name]
    : [];
}

lane.load(expect.getState().testPath);
lane.prepare(globalThis);
beforeEach(({ task }) => lane.begin(titlesOf(task).join(" ")));
afterEach(() => lane.end());
afterAll(() => lane.settle());
