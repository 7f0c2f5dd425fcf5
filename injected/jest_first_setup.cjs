// Runs in Jest's sandbox before each spec, and before the project's own set-up.
const { beforeEach, expect } = require("@jest/globals");
const lane = require("vm")[Symbol.for("scuri.lane")];

lane.load(expect.getState().testPath);
lane.prepare(globalThis);
beforeEach(() => lane.begin(expect.getState().currentTestName));
