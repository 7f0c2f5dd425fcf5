import ts from "typescript";
import { itemsOf } from "../../interpreter/access.ts";
import { apply } from "../../interpreter/calls.ts";
import { type Run, Suspended, Thrown } from "../../interpreter/run.ts";
import { isDiscarded } from "../../interpreter/spy.ts";
import {
  maybeOneOf,
  type Model,
  native,
  type PromiseValue,
  UNDEFINED,
  UNKNOWN,
  type Value,
} from "../../interpreter/value.ts";

export function pending(run: Run): PromiseValue {
  const unsure = !run.certain;
  return {
    kind: "promise",
    state: "pending",
    value: UNDEFINED,
    unsure,
    mayReject: false,
    handled: false,
    waiters: [],
    failures: [],
  };
}

export function settled(run: Run, state: "resolved" | "rejected", value: Value): PromiseValue {
  const promise = { ...pending(run), state, value, unsure: false };
  if (state === "rejected" && run.certain) run.rejections.push(promise);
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
    return onSettled(
      run,
      value,
      () => settle(run, promise, value.state as typeof state, value.value),
    );
  }
  Object.assign(promise, { state, value, unsure: promise.unsure || !run.certain });
  if (state === "rejected" && run.certain) run.rejections.push(promise);
  run.jobs.push(...promise.waiters.splice(0));
}

export function onSettled(run: Run, promise: PromiseValue, work: () => void): void {
  const { certain } = run;
  promise.handled = true;
  const job = (): void => run.when(certain && !promise.unsure && !promise.mayReject, work);
  (promise.state === "pending" ? promise.waiters : run.jobs).push(job);
}

/** Lets every promise that can settle do so. */
export function drain(run: Run, until?: PromiseValue): void {
  while (run.jobs.length && (!until || until.state === "pending")) {
    run.step();
    run.jobs.shift()!();
  }
}

export function awaitValue(run: Run, value: Value): Value {
  run.awaits++;
  if (value.kind === "unknown") {
    // A library's promise may wait for I/O, which a test that awaits nothing does not.
    if (value.node && run.detached > 0 && run.certain) {
      run.stalls++;
      run.doubt();
    }
    const contents = (value.candidates ?? []).map((each) =>
      each.kind === "promise" ? each.value : each
    );
    return contents.length ? maybeOneOf(contents) : UNKNOWN;
  }
  if (value.kind !== "promise") return value;
  value.handled = true;
  if (run.guarded) run.offer(value.failures);
  drain(run, value);
  if (value.state === "pending") throw new Suspended();
  if (value.unsure && run.certain) run.stalls++;
  if (value.mayReject || (value.unsure && value.state === "rejected")) run.mayHaveThrown = true;
  else if (value.state === "rejected") throw new Thrown(value.value);
  else if (value.unsure && run.certain) run.doubt();
  return value.unsure || value.mayReject ? maybeOneOf([value.value]) : value.value;
}

/** Settles a promise with what `work` returns or throws. */
function resolveWith(run: Run, promise: PromiseValue, work: () => Value): void {
  const { mayHaveThrown, stalls } = run;
  let outcome: ["resolved" | "rejected", Value] | undefined;
  try {
    outcome = ["resolved", work()];
  } catch (signal) {
    if (signal instanceof Thrown) outcome = ["rejected", signal.value];
    else if (!(signal instanceof Suspended)) throw signal;
  }
  promise.unsure ||= run.stalls > stalls;
  promise.mayReject ||= run.mayHaveThrown !== mayHaveThrown;
  run.mayHaveThrown = mayHaveThrown;
  if (outcome) settle(run, promise, ...outcome);
}

/**
 * An async function is followed to its end at once. Where nothing awaits it, what it writes after
 * its first `await` really happens later, so those properties are marked as late.
 */
export function runAsync(run: Run, body: () => Value, site: ts.Node | undefined): Value {
  const promise = pending(run);
  const { awaits, writes: { length }, flips } = run;
  const offered = flips.length;
  const handledHere = site && ts.isPropertyAccessExpression(site.parent) &&
    site.parent.name.text !== "finally";
  const floats = site ? isDiscarded(site) || !!handledHere : run.depth > 0;
  if (handledHere) run.guarded++;
  if (floats) run.detached++;
  try {
    resolveWith(run, promise, body);
  } finally {
    if (handledHere) run.guarded--;
    if (floats) run.detached--;
  }
  promise.failures.push(...flips.slice(offered).filter(({ pick }) => pick.kind === "fails"));
  if (floats && run.awaits > awaits) {
    run.floating = true;
    for (const write of run.writes.slice(length)) {
      if (write.awaits > awaits) (write.object.late ??= new Set()).add(write.name);
    }
  }
  return promise;
}

function then(run: Run, promise: PromiseValue, resolved?: Value, rejected?: Value): PromiseValue {
  const next = pending(run);
  if (rejected) run.offer(promise.failures);
  else {
    next.failures.push(...promise.failures);
    next.mayReject = promise.mayReject;
  }
  onSettled(run, promise, () => {
    const handler = promise.state === "resolved" ? resolved : rejected;
    if (promise.mayReject && rejected) run.maybe(() => apply(run, rejected, UNKNOWN));
    if (!handler || handler.kind === "primitive") {
      return settle(run, next, promise.state as "resolved", promise.value);
    }
    resolveWith(run, next, () => apply(run, handler, promise.value));
  });
  return next;
}

export function promiseMember(run: Run, promise: PromiseValue, name: string): Value {
  if (name === "then") return native(({ args }) => then(run, promise, args[0], args[1]));
  if (name === "catch") return native(({ args }) => then(run, promise, undefined, args[0]));
  if (name !== "finally") return UNKNOWN;
  return native(({ args: [always] }) => {
    onSettled(run, promise, () => void apply(run, always));
    return then(run, promise);
  });
}

function toPromise(run: Run, value: Value): PromiseValue {
  if (value.kind === "promise") return value;
  return settled(run, "resolved", value.kind === "unknown" ? awaitValue(run, value) : value);
}

export function PROMISES(): Record<string, Model> {
  return {
    "#Promise.resolve": ({ run, args }) => toPromise(run, args[0] ?? UNDEFINED),
    "#Promise.reject": ({ run, args }) => settled(run, "rejected", args[0] ?? UNDEFINED),
    "#Promise.all"({ run, args }): Value {
      const { items, open } = itemsOf(run, args[0] ?? UNDEFINED);
      const all = pending(run);
      const parts = items.map((item) => toPromise(run, item));
      const check = (): void => {
        const failed = parts.find(({ state }) => state === "rejected");
        if (failed) settle(run, all, "rejected", failed.value);
        else if (parts.every(({ state }) => state === "resolved")) {
          settle(run, all, "resolved", run.array(parts.map(({ value }) => value), open));
        }
      };
      for (const part of parts) {
        all.failures.push(...part.failures);
        all.mayReject ||= part.mayReject;
        onSettled(run, part, check);
      }
      if (parts.length === 0) check();
      return all;
    },
    "new #Promise"({ run, args: [executor] }): Value {
      const promise = pending(run);
      const settler = (state: "resolved" | "rejected"): Value => ({
        ...native(({ args }) => (settle(run, promise, state, args[0] ?? UNDEFINED), UNDEFINED)),
        // As the project's own callbacks are, it is taken to be called by unknown code that gets it.
        node: executor?.kind === "function" ? executor.node : undefined,
      });
      apply(run, executor, settler("resolved"), settler("rejected"));
      return promise;
    },
    "#queueMicrotask"({ run, args }): Value {
      then(run, settled(run, "resolved", UNDEFINED), args[0]);
      return UNDEFINED;
    },
  };
}
