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
  queueOf,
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
  primitive,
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

/** `Promise.all`, or with `reports` `Promise.allSettled`, which no failure ends. */
function all(reports: boolean): Model {
  return ({ run, args }) => {
    const { whole, parts, open } = gathering(run, args[0]);
    const flow = laterFlow(run);
    const entry = ({ state, value, mayReject, unsure }: PromiseValue): Value => {
      if (mayReject || unsure || state === "pending") return maybeOneOf(reports ? [] : [value]);
      if (!reports) return value;
      return run.object(
        state === "resolved"
          ? { status: primitive("fulfilled"), value }
          : { status: primitive(state), reason: value },
      );
    };
    const resolve = inFlow(
      run,
      () => settle(run, whole, "resolved", run.array(parts.map(entry), open)),
      flow,
    );
    let left = parts.length;
    for (const part of parts) {
      whenSettled(
        run,
        part,
        inFlow(run, () => {
          if (whole.state !== "pending") return;
          inherit(whole, part);
          const fails = part.state === "rejected" && !reports;
          // Of a list that is not known, no promise is sure to be a part.
          whole.mayReject = !reports &&
            (whole.mayReject || (fails && (open || part.unsure || !!part.adrift)));
          if (fails && !whole.mayReject) settle(run, whole, "rejected", part.value);
          else if (--left === 0) resolve();
          else if (whole.mayReject) mayEndEarly(run, whole, parts, resolve);
        }),
      );
    }
    if (left === 0) resolve();
    return whole;
  };
}

/** A promise that waits for those of a list. */
function gathering(
  run: Run,
  list: Value = UNDEFINED,
): { whole: PromiseValue; parts: PromiseValue[]; open: boolean } {
  const { items, open } = itemsOf(run, list);
  const whole = { ...pending(run), adrift: open };
  const parts = (open ? [...items, UNKNOWN] : items).map((item) => toPromise(run, item));
  for (const part of parts) {
    whole.failures.push(...part.failures);
    part.feeds.push(whole);
  }
  return { whole, parts, open };
}

function mayEndEarly(
  run: Run,
  whole: PromiseValue,
  parts: readonly PromiseValue[],
  resolve: () => void,
): void {
  mayWait(run, parts.filter(({ state }) => state === "pending"), (sure) => {
    for (const part of parts) inherit(whole, part);
    Object.assign(whole, { adrift: true, unsure: whole.unsure || !sure });
    resolve();
  });
}

const race: Model = ({ run, args }) => {
  const { whole, parts, open } = gathering(run, args[0]);
  for (const part of parts) {
    whenSettled(
      run,
      part,
      inFlow(run, () => {
        if (whole.state !== "pending") return;
        inherit(whole, part);
        // While something waits that may not have to, another may already have won.
        const wins = !open && !part.adrift && !part.unsure && queueOf(run).idle.length === 0;
        // If this one comes later than it seems to, any other may win, and may do so by failing.
        if (!wins && parts.some((each) => each.state !== "resolved" || each.mayReject)) {
          whole.mayReject = true;
        }
        const value = wins
          ? part.value
          : { ...maybeOneOf(parts.map((each) => each.value)), closed: true };
        settle(run, whole, part.state as Outcome, value);
      }),
    );
  }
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
    "#Promise.all": takes(1, all(false)),
    "#Promise.allSettled": takes(1, all(true)),
    "#Promise.race": takes(1, race),
    "new #Promise": takes(1, construct),
    "#queueMicrotask": takes(1, ({ run, args }) => {
      then(run, settled(run, "resolved", UNDEFINED), () => apply(run, args[0]) && UNDEFINED);
      return UNDEFINED;
    }),
  },
};
