import { itemsOf } from "../../interpreter/access.ts";
import { apply } from "../../interpreter/calls.ts";
import { takes } from "../../interpreter/declared.ts";
import type { Models } from "../../interpreter/model_table.ts";
import {
  goOnAfter,
  inFlow,
  inherit,
  laterFlow,
  mayWait,
  type Outcome,
  outcomeOf,
  pending,
  resolveWith,
  settle,
  settled,
  toPromise,
  whenSettled,
} from "../../interpreter/promise_queue.ts";
import { type Run, Thrown } from "../../interpreter/run.ts";
import {
  maybeOneOf,
  type Model,
  native,
  oneOf,
  procedure,
  type PromiseValue,
  UNDEFINED,
  UNKNOWN,
  type Value,
  variadic,
} from "../../interpreter/value.ts";

/** `promise.then(resolved, rejected)`, where a handler that is left out passes the outcome on. */
function then(
  run: Run,
  promise: PromiseValue,
  resolved?: Handler,
  rejected?: Handler,
): PromiseValue {
  const next = pending(run);
  promise.feeds.push(next);
  if (rejected) run.offer(promise.failures);
  else next.failures.push(...promise.failures);
  whenSettled(
    run,
    promise,
    inFlow(run, () => {
      const { state, value, unsure, mayReject } = promise;
      const handler = state === "resolved" ? resolved : rejected;
      if (!handler && !mayReject) {
        inherit(next, promise);
        return settle(run, next, state as Outcome, value);
      }
      goOnAfter(run, promise, run.flow);
      resolveWith(run, next, () => {
        if (!mayReject) return handler!(unsure ? maybeOneOf([value]) : value);
        const vague = maybeOneOf([value]);
        next.mayReject = !rejected;
        const results = [resolved ?? (() => vague), ...rejected ? [rejected] : []];
        return oneOf(results.map((each) => run.maybe(() => each(vague))));
      });
    }),
  );
  return next;
}

type Handler = (value: Value) => Value;

function handlerOf(run: Run, callback: Value | undefined): Handler | undefined {
  return callback && callback.kind !== "primitive"
    ? (value) => apply(run, callback, value)
    : undefined;
}

/** `finally` waits for what its callback returns, then passes the outcome on. */
function always(run: Run, promise: PromiseValue, callback: Value | undefined): PromiseValue {
  if (!callback || callback.kind === "primitive") return then(run, promise);
  const next = pending(run);
  promise.feeds.push(next);
  next.failures.push(...promise.failures);
  whenSettled(
    run,
    promise,
    inFlow(run, () => {
      goOnAfter(run, promise, run.flow);
      const outcome = (): Value => outcomeOf(run, promise);
      resolveWith(run, next, () => then(run, toPromise(run, apply(run, callback)), outcome));
    }),
  );
  return next;
}

function promiseMember(run: Run, promise: Value, name: string): Value | undefined {
  if (promise.kind !== "promise") return undefined;
  const handlers = (args: readonly Value[]): (Handler | undefined)[] =>
    args.map((arg) => handlerOf(run, arg));
  if (name === "then") return native(takes(2, ({ args }) => then(run, promise, ...handlers(args))));
  if (name === "catch") {
    return native(takes(1, ({ args }) => then(run, promise, undefined, ...handlers(args))));
  }
  return name === "finally"
    ? native(takes(1, ({ args }) => always(run, promise, args[0])))
    : UNKNOWN;
}

const all: Model = ({ run, args }) => {
  const { items, open } = itemsOf(run, args[0] ?? UNDEFINED);
  const whole = { ...pending(run), adrift: open };
  const parts = (open ? [...items, UNKNOWN] : items).map((item) => toPromise(run, item));
  const resolve = (): void => {
    const values = parts.map(({ value, mayReject, unsure }) =>
      mayReject || unsure ? maybeOneOf([value]) : value
    );
    settle(run, whole, "resolved", run.array(values, open));
  };
  const flow = laterFlow(run);
  let left = parts.length;
  for (const part of parts) {
    whole.failures.push(...part.failures);
    part.feeds.push(whole);
    whenSettled(
      run,
      part,
      inFlow(run, () => {
        if (whole.state !== "pending") return;
        inherit(whole, part);
        // Of a list that is not known, no promise is sure to be a part.
        const fails = part.state === "rejected";
        whole.mayReject ||= fails && (open || part.unsure || !!part.adrift);
        if (fails && !whole.mayReject) settle(run, whole, "rejected", part.value);
        else if (--left === 0) resolve();
        else if (whole.mayReject) {
          // It may not wait for the others.
          const others = parts.filter(({ state }) => state === "pending");
          const end = (sure: boolean): void => {
            for (const each of parts) inherit(whole, each);
            Object.assign(whole, { adrift: true, unsure: whole.unsure || !sure });
            inFlow(run, resolve, flow)();
          };
          if (others.length > 0) mayWait(run, others, end);
          else end(true);
        }
      }),
    );
  }
  if (left === 0) resolve();
  return whole;
};

const construct: Model = ({ run, args: [executor] }) => {
  const promise = pending(run);
  const settler = (state: Outcome): Value => ({
    ...procedure((value) => settle(run, promise, state, value)),
    // As the project's own callbacks are, it is taken to be called by unknown code that gets it.
    node: executor?.kind === "function" ? executor.node : undefined,
  });
  run.within(laterFlow(run), () => {
    try {
      apply(run, executor, settler("resolved"), settler("rejected"));
    } catch (signal) {
      if (!(signal instanceof Thrown)) throw signal;
      settle(run, promise, "rejected", signal.value);
    }
    if (run.flow.mayHaveThrown) settle(run, promise, "rejected", UNKNOWN);
  });
  return promise;
};

export const PROMISES: Models = {
  member: promiseMember,
  functions: {
    "#Promise.resolve": variadic(({ run, args }) => toPromise(run, args[0] ?? UNDEFINED)),
    "#Promise.reject": variadic(({ run, args }) => settled(run, "rejected", args[0] ?? UNDEFINED)),
    "#Promise.all": takes(1, all),
    "new #Promise": takes(1, construct),
    "#queueMicrotask": takes(1, ({ run, args }) => {
      then(run, settled(run, "resolved", UNDEFINED), () => apply(run, args[0]) && UNDEFINED);
      return UNDEFINED;
    }),
  },
};
