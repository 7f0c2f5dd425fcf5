// Loaded first in every process and thread of a runner. The guard sleeps until a spec is loaded.
const { syncBuiltinESMExports } = require("node:module");
const os = require("node:os");
const process = require("node:process");
const vm = require("node:vm");
const { job } = require("./journal.cjs");
const lane = require("./lane.cjs");
const guardNode = require("./node_guard.cjs");
const { shiftClock } = require("./vary_realm.cjs");

guardNode(job, lane);
if (job.variation) {
  // Fake timers start from the clock that the runner saw when it loaded.
  shiftClock(globalThis, job.variation.clockShift);
  const { userInfo } = os;
  os.hostname = () => `host-${job.variation.seed}`;
  os.userInfo = (...args) => ({
    ...userInfo(...args),
    username: process.env.USER,
    homedir: os.homedir(),
  });
}
syncBuiltinESMExports();

// Jest's sandbox shares no global and no module with this file, except for Node's own modules.
Object.defineProperty(vm, Symbol.for("scuri.lane"), { value: lane });
