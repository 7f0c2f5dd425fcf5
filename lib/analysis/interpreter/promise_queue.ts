import { shapeOf } from "../shape.ts";
import { Dead, type Flow, perRun, type Run, Thrown } from "./run.ts";
import {
  isObjectLike,
  maybeOneOf,
  type PromiseValue,
  UNDEFINED,
  type UnknownValue,
  type Value,
} from "./value.ts";

/** A test's `settle()` waits for 100 ticks, and a library's promises need a few more than ours. */
const MAX_TICKS = 80;

export type Outcome = "resolved" | "rejected";

interface Queue {
  readonly jobs: (() => void)[];
  /** What gives up waiting when no job is left. */
  readonly idle: (() => void)[];
  readonly rejections: PromiseValue[];
  /** Whether work went on in promises that the test does not await. */
  floating: boolean;
  /** The promise that the test is awaiting. */
  awaited?: PromiseValue;
  /** Whether the code has met a promise that it is up to a library to settle. */
  waitsForLibrary?: boolean;
}

export const queueOf = perRun((): Queue => ({
  jobs: [],
  idle: [],
  rejections: [],
  floating: false,
}));

export function pending(run: Run): PromiseValue {
  return {
    kind: "promise",
    state: "pending",
    value: UNDEFINED,
    epoch: run.flow.epoch,
    unsure: false,
    mayReject: false,
    handled: false,
    waiters: [],
    feeds: [],
    failures: [],
  };
}

export function settled(run: Run, state: Outcome, value: Value): PromiseValue {
  const promise = { ...pending(run), state, value };
  if (state === "rejected" && run.certain) queueOf(run).rejections.push(promise);
  return promise;
}

/** What a promise's own `resolve` and `reject` do. */
export function settle(run: Run, promise: PromiseValue, state: Outcome, value: Value): void {
  if (promise.state !== "pending" || promise.follows) {
    if (promise.unsure) promise.mayReject ||= state !== promise.state || value.kind === "promise";
    return;
  }
  promise.unsure ||= promise.epoch !== run.flow.epoch || !!run.flow.untimed ||
    run.flow.mayHaveThrown;
  if (state === "rejected" || !mayBeThenable(run, value)) return finish(run, promise, state, value);
  // A promise that may have settled in another way need not wait as long as this takes.
  const doubtful = promise.unsure || promise.mayReject || value.kind !== "promise";
  const leader = toPromise(run, doubtful ? maybeOneOf([value]) : value);
  promise.follows = leader.handled = true;
  promise.failures.push(...leader.failures);
  leader.feeds.push(promise);
  const adopt = inFlow(run, () => {
    inherit(promise, leader);
    finish(run, promise, leader.state as Outcome, leader.value);
  });
  if (!doubtful) queueOf(run).jobs.push(() => whenSettled(run, leader, adopt));
  else if (leader.state === "pending") leader.waiters.push(adopt);
  else adopt();
}

/** Makes a promise as doubtful as one that it takes its outcome from. */
export function inherit(promise: PromiseValue, from: PromiseValue): void {
  promise.unsure ||= from.unsure;
  promise.mayReject ||= from.mayReject;
  promise.adrift ||= from.adrift;
}

function finish(run: Run, promise: PromiseValue, state: Outcome, value: Value): void {
  Object.assign(promise, { state, value });
  const sure = run.certain && !promise.unsure && !promise.mayReject;
  if (state === "rejected" && sure) queueOf(run).rejections.push(promise);
  queueOf(run).jobs.push(...promise.waiters.splice(0));
}

/** Settles a promise with what `work` returns or throws. Nothing, if it returns nothing. */
export function resolveWith(run: Run, promise: PromiseValue, work: () => Value | undefined): void {
  let outcome: [Outcome, Value | undefined];
  try {
    outcome = ["resolved", work()];
  } catch (signal) {
    if (!(signal instanceof Thrown)) throw signal;
    outcome = ["rejected", signal.value];
  }
  const [state, value] = outcome;
  if (!value) return;
  promise.mayReject ||= run.flow.mayHaveThrown;
  run.flow.mayHaveThrown = false;
  settle(run, promise, state, value);
}

function mayBeThenable(run: Run, value: Value): boolean {
  if (value.kind === "object") {
    return value.props.has("then") ||
      (value.class?.kind === "function" && !!value.class.member?.("then"));
  }
  if (value.kind !== "unknown") return value.kind === "promise";
  if (value.closed) return value.candidates!.some((each) => mayBeThenable(run, each));
  if (!isObjectLike(value) || value.of) return false;
  const variants = value.node &&
    shapeOf(run.checker, run.checker.getTypeAtLocation(value.node)).variants;
  return variants?.some(({ kind, type }) => kind === "any" || type?.getProperty("then")) ?? true;
}

/** `Promise.resolve(value)`. What may be a library's promise is taken to resolve, at some time. */
export function toPromise(run: Run, value: Value): PromiseValue {
  if (value.kind === "promise") return value;
  if (!mayBeThenable(run, value)) return settled(run, "resolved", value);
  const { candidates = [], reach = [] }: Partial<UnknownValue> = value.kind === "unknown"
    ? value
    : {};
  const parts = [...new Set([...candidates, ...reach])].filter((each) => each.kind === "promise");
  const promise = { ...pending(run), adrift: true };
  queueOf(run).waitsForLibrary = true;
  const end = (sure: boolean): void => {
    for (const part of parts) inherit(promise, part);
    promise.unsure ||= !sure;
    promise.mayReject ||= parts.some(({ state }) => state !== "resolved");
    const contents = candidates.map((each) => each.kind === "promise" ? each.value : each);
    finish(run, promise, "resolved", maybeOneOf([...contents, { kind: "unknown", reach }]));
  };
  for (const part of parts) {
    part.handled = true;
    part.feeds.push(promise);
    promise.failures.push(...part.failures);
  }
  mayWait(run, parts.filter(({ state }) => state === "pending"), end);
  return promise;
}

/**
 * Waits for promises that the code may not wait for at all. That is exact only if nothing else runs
 * in the meantime; if something does, the run starts again and goes on at once, as not `sure`.
 */
export function mayWait(
  run: Run,
  promises: readonly PromiseValue[],
  goOn: (sure: boolean) => void,
): void {
  const queue = queueOf(run);
  const key = `unordered:${run.flow.stack.at(-1)?.pos}`;
  for (const promise of promises) promise.handled = true;
  if (promises.length === 0) return goOn(true);
  if (run.hints.has(key)) return goOn(false);
  const { evaluated } = run;
  let left = promises.length;
  const end = (sure: boolean): void => {
    if (run.evaluated !== evaluated || queue.jobs.length > 0) run.hint(key, { needed: true });
    left = -1;
    goOn(sure);
  };
  for (const promise of promises) whenSettled(run, promise, () => --left === 0 && end(true));
  queue.idle.push(() => left > 0 && end(false));
}

export function whenSettled(run: Run, promise: PromiseValue, job: () => void): void {
  promise.handled = true;
  (promise.state === "pending" ? promise.waiters : queueOf(run).jobs).push(job);
}

/** The present flow, for code that goes on from here later. */
export function laterFlow({ flow }: Run): Flow {
  return { ...flow, mayHaveThrown: false, stalled: flow.stalled || flow.mayHaveThrown };
}

/** Makes a job of `work`, which is as sure to run as the code that makes it. */
export function inFlow(run: Run, work: () => void, flow: Flow = laterFlow(run)): () => void {
  const unsure = flow.unsure > 0;
  return () =>
    run.within(flow, () => {
      try {
        work();
      } catch (signal) {
        if (!unsure) throw signal;
        run.absorb(signal);
      }
    });
}

/**
 * Notes in a flow that its code goes on after a promise. A library's promise is sure to come in
 * time only if the test waits for it, and in order only if no other job is waiting.
 */
export function goOnAfter(run: Run, promise: PromiseValue, flow: Flow): void {
  const { jobs, awaited } = queueOf(run);
  const leadsToTest = (each: PromiseValue, seen = new Set<PromiseValue>()): boolean =>
    each === awaited ||
    (!seen.has(each) && each.feeds.some((next) => leadsToTest(next, seen.add(each))));
  if (promise.unsure || (promise.adrift && (jobs.length > 0 || !leadsToTest(promise)))) {
    flow.stalled = flow.untimed = true;
  }
}

/** Runs `work` when a promise has settled, as unsure unless it is known when and how it does. */
export function onSettled(run: Run, promise: PromiseValue, work: () => void): void {
  whenSettled(
    run,
    promise,
    inFlow(run, () => {
      goOnAfter(run, promise, run.flow);
      run.when(!promise.mayReject && !run.flow.untimed, work);
    }),
  );
}

export function isBusy(run: Run): boolean {
  const { jobs, idle } = queueOf(run);
  return jobs.length + idle.length > 0;
}

/** Runs the jobs in their order, until there are none or the promise that the test awaits settles. */
export function drain(run: Run, awaited?: PromiseValue): void {
  const queue = queueOf(run);
  const { jobs, idle } = queue;
  queue.floating ||= !awaited && jobs.length > 0;
  queue.awaited = awaited;
  for (let tick = 0, left = 0; isBusy(run) && (awaited?.state ?? "pending") === "pending"; left--) {
    if (left <= 0) [tick, left] = [tick + 1, jobs.length];
    if (!awaited && tick > MAX_TICKS && left > 0) {
      throw new Dead("its promises take too long to settle", true);
    }
    run.step();
    run.passTime();
    (jobs.shift() ?? idle.pop()!)();
  }
  if (awaited || queue.floating) run.passTime();
  queue.awaited = undefined;
}

/** What awaiting a promise gives or throws, once it has settled or the wait was given up. */
export function outcomeOf(run: Run, promise: PromiseValue): Value {
  const { state, value, unsure, mayReject } = promise;
  if (run.flow.guarded) run.offer(promise.failures);
  if (state === "pending" || mayReject || (unsure && state === "rejected")) {
    run.flow.mayHaveThrown = true;
  } else if (state === "rejected") throw new Thrown(value);
  return state === "pending" || unsure || mayReject ? maybeOneOf([value]) : value;
}
