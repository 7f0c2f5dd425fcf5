// Knows which test a thread of Node is running, and which test started the code that runs now.
const { createHook, executionAsyncResource } = require("node:async_hooks");
const process = require("node:process");
const { setTimeout } = require("node:timers");
const { inspect } = require("node:util");
const { threadId } = require("node:worker_threads");
const { emit, job } = require("./journal.cjs");
const { varyRealm } = require("./vary_realm.cjs");
const guardWeb = require("./web_guard.cjs");

/** Timers up to this long are waited for at the end of a spec, in case they throw. */
const LONGEST_WAIT_MS = 500;

const NativePromise = Promise;
const lane = `${process.pid}:${threadId}`;
const owners = new WeakMap();
const timers = new WeakSet();
const unfired = new Set();
const prepared = new WeakMap();
const branches = new WeakMap();
let current;
let isLate = false;
let isWatching = false;
let reseed = () => {};

const owner = () => owners.get(executionAsyncResource()) ?? current;
const note = (type, text, by = owner()) => by && emit({ type, ...by, text });

/** A loop may run a branch a million times, and once for each test is enough. */
function noteBranch(branch) {
  const by = owner();
  if (!by) return;
  if (!branches.has(by)) branches.set(by, new Set());
  if (!branches.get(by).has(branch)) note("branch", branch, by);
  branches.get(by).add(branch);
}

function become(doing) {
  current = doing;
  emit({ type: "busy", lane, pid: process.pid, ...doing });
}

// The runner's own promises lead from test to test, so an owner is handed down by timers only.
const hook = createHook({
  init(_id, type, _trigger, resource) {
    const running = executionAsyncResource();
    const by = timers.has(running) ? owners.get(running) : current;
    if (by?.test === undefined && type === "PROMISE") return;
    if (by) owners.set(resource, by);
    if (type !== "Timeout" && type !== "Immediate") return;
    timers.add(resource);
    if (type === "Timeout" && by?.test !== undefined) unfired.add(resource);
  },
  before() {
    const running = executionAsyncResource();
    if (!unfired.delete(running) || owners.get(running) === current) return;
    isLate = true;
    emit({ type: "late", lane, ...owners.get(running) });
  },
  after() {
    if (isLate) emit({ type: "back", lane });
    isLate = false;
  },
});

function describe(error) {
  return typeof error?.message === "string"
    ? `${error.name ?? "Error"}: ${error.message}`
    : inspect(error);
}

/** A runner would blame the test that happens to be running, or die. */
function watchErrors() {
  const { emit: announce } = process;
  process.emit = function (name, error, promise) {
    if (!current || (name !== "uncaughtException" && name !== "unhandledRejection")) {
      return announce.apply(this, arguments);
    }
    note("unhandled", describe(error), owners.get(promise) ?? owner());
    return true;
  };
  hook.enable();
}

function stop(type, text) {
  note(type, text);
  return new Error(`SCuri stopped the test: it ${text}`);
}

module.exports = {
  isGuarding: () => current !== undefined,
  escape: (text) => stop("escape", text),
  crash(cause) {
    note("crash", `It calls ${cause}.`);
    return new Error(`SCuri stopped the test: it calls ${cause}`);
  },

  load(spec) {
    if (!isWatching) watchErrors();
    isWatching = true;
    become({ spec: spec.replace(/\\/g, "/") });
  },

  /** Sets up the global object that a spec runs in. */
  prepare(realm) {
    if (!prepared.has(realm)) prepared.set(realm, varyRealm(realm, job.variation));
    reseed = prepared.get(realm);
    reseed(current.spec.slice(job.root.length));
    guardWeb(realm, this.escape, () => false);
    Object.assign(realm.process.env, job.variation?.variables);
    realm.__scuriRecord = (text) => note("record", String(text));
    realm.__scuriBranch = noteBranch;
    const { exit } = realm.process;
    realm.process.exit = (code) => {
      if (!current) return exit(code);
      throw this.crash("process.exit");
    };
  },

  /** Throws for a test that stopped an earlier start, so that its body does not run. */
  begin(test) {
    const { spec } = current;
    if (job.skip.some((each) => each.spec === spec && each.test === test)) {
      throw new Error("Skipped by SCuri.");
    }
    become({ spec, test });
    reseed(spec.slice(job.root.length) + test);
  },

  end: () => become({ spec: current.spec }),

  /** Gives what the tests left running a moment to fail. */
  async settle() {
    const isPending = (timer) => !timer._destroyed && timer._idleTimeout <= LONGEST_WAIT_MS;
    let waited = 0;
    do await new NativePromise((done) => setTimeout(done, 10)); while (
      (waited += 10) <= LONGEST_WAIT_MS && [...unfired].some(isPending)
    );
    for (const timer of unfired) if (timer._destroyed) unfired.delete(timer);
  },

  /** The thread is the runner's again. */
  release() {
    current = undefined;
  },
};
