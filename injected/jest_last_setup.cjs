// Runs after the project's set-up. Jest calls `afterEach` hooks in the order that they were added,
// and what the project's hooks do, such as destroying a component, is still the test's doing.
const { afterAll, afterEach } = require("@jest/globals");
const lane = require("vm")[Symbol.for("scuri.lane")];

afterEach(() => lane.end());
afterAll(() => lane.settle());
