import ts from "typescript";
import { perRun, type Run, Suspended, Thrown } from "./run.ts";
import { isDiscarded } from "./spy.ts";
import { maybeOneOf, type PromiseValue, UNDEFINED, UNKNOWN, type Value } from "./value.ts";

export const queueOf = perRun(() => ({
  jobs: [] as (() => void)[],
  rejections: [] as PromiseValue[],
  /** For each `await` so far, how many writes came before it. */
  awaits: [] as number[],
  /** Whether work went on in promises that nothing awaits. */
  floating: false,
  /** How many enclosing async functions nothing awaits. */
  detached: 0,
  /** How many awaits may never end. */
  stalls: 0,
}));

export function pending(run: Run): PromiseValue {
  return {
    kind: "promise",
    state: "pending",
    value: UNDEFINED,
    unsure: !run.certain,
    mayReject: false,
    handled: false,
    waiters: [],
    failures: [],
  };
}

export function settled(run: Run, state: "resolved" | "rejected", value: Value): PromiseValue {
  const promise = { ...pending(run), state, value, unsure: false };
  if (state === "rejected" && run.certain) queueOf(run).rejections.push(promise);
  return promise;
}

export function settle(
  run: Run,
  promise: PromiseValue,
  state: "resolved" | "rejected",
  value: Value,
): void {
  if (promise.state !== "pending") {
    if (promise.unsure && state !== promise.state) promise.mayReject = true;
    return;
  }
  if (state === "resolved" && value.kind === "promise") {
    promise.failures.push(...value.failures);
    promise.mayReject ||= value.mayReject;
    const adopt = (): void => settle(run, promise, value.state as typeof state, value.value);
    return onSettled(run, value, adopt);
  }
  Object.assign(promise, { state, value, unsure: promise.unsure || !run.certain });
  if (state === "rejected" && run.certain) queueOf(run).rejections.push(promise);
  queueOf(run).jobs.push(...promise.waiters.splice(0));
}

export function onSettled(run: Run, promise: PromiseValue, work: () => void): void {
  const { certain } = run;
  promise.handled = true;
  const job = (): void => run.when(certain && !promise.unsure && !promise.mayReject, work);
  (promise.state === "pending" ? promise.waiters : queueOf(run).jobs).push(job);
}

/** Lets every promise that can settle do so. */
export function drain(run: Run, until?: PromiseValue): void {
  const queue = queueOf(run);
  queue.floating ||= !until && queue.jobs.length > 0;
  while (queue.jobs.length && (!until || until.state === "pending")) {
    run.step();
    queue.jobs.shift()!();
  }
}

export function awaitValue(run: Run, value: Value): Value {
  queueOf(run).awaits.push(run.writes.length);
  if (value.kind === "unknown") {
    // A library's promise may wait for I/O, which a test that awaits nothing does not.
    if (value.node && queueOf(run).detached > 0 && run.certain) {
      queueOf(run).stalls++;
      run.doubt();
    }
    const contents = (value.candidates ?? []).map((each) =>
      each.kind === "promise" ? each.value : each
    );
    return contents.length ? maybeOneOf(contents) : UNKNOWN;
  }
  if (value.kind !== "promise") return value;
  value.handled = true;
  if (run.flow.guarded) run.offer(value.failures);
  drain(run, value);
  if (value.state === "pending") throw new Suspended();
  if (value.unsure && run.certain) queueOf(run).stalls++;
  if (value.mayReject || (value.unsure && value.state === "rejected")) {
    run.flow.mayHaveThrown = true;
  } else if (value.state === "rejected") throw new Thrown(value.value);
  else if (value.unsure && run.certain) run.doubt();
  return value.unsure || value.mayReject ? maybeOneOf([value.value]) : value.value;
}

/** Settles a promise with what `work` returns or throws. */
export function resolveWith(run: Run, promise: PromiseValue, work: () => Value): void {
  const { mayHaveThrown } = run.flow;
  const { stalls } = queueOf(run);
  let outcome: ["resolved" | "rejected", Value] | undefined;
  try {
    outcome = ["resolved", work()];
  } catch (signal) {
    if (signal instanceof Thrown) outcome = ["rejected", signal.value];
    else if (!(signal instanceof Suspended)) throw signal;
  }
  promise.unsure ||= queueOf(run).stalls > stalls;
  promise.mayReject ||= run.flow.mayHaveThrown !== mayHaveThrown;
  run.flow.mayHaveThrown = mayHaveThrown;
  if (outcome) settle(run, promise, ...outcome);
}

/**
 * An async function is followed to its end at once. Where nothing awaits it, what it writes after
 * its first `await` really happens later, so those properties are marked as late.
 */
export function runAsync(run: Run, body: () => Value, site: ts.Node | undefined): Value {
  const promise = pending(run);
  const queue = queueOf(run);
  const [awaits, offered] = [queue.awaits.length, run.flips.length];
  const handledHere = site && ts.isPropertyAccessExpression(site.parent) &&
    site.parent.name.text !== "finally";
  const floats = site ? isDiscarded(site) || !!handledHere : run.flow.depth > 0;
  if (floats) queue.detached++;
  try {
    run.handling(!!handledHere, () => resolveWith(run, promise, body));
  } finally {
    if (floats) queue.detached--;
  }
  promise.failures.push(...run.flips.slice(offered).filter(({ pick }) => pick.kind === "fails"));
  if (floats && queue.awaits.length > awaits) {
    queue.floating = true;
    for (const write of run.writes.slice(queue.awaits[awaits])) {
      (write.object.late ??= new Set()).add(write.name);
    }
  }
  return promise;
}
