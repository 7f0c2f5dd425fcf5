import { itemsOf } from "../../interpreter/access.ts";
import {
  awaitValue,
  onSettled,
  pending,
  resolveWith,
  settle,
  settled,
} from "../../interpreter/awaiting.ts";
import { apply } from "../../interpreter/calls.ts";
import { takes } from "../../interpreter/declared.ts";
import type { Models } from "../../interpreter/model_table.ts";
import type { Run } from "../../interpreter/run.ts";
import {
  native,
  procedure,
  type PromiseValue,
  UNDEFINED,
  UNKNOWN,
  type Value,
  variadic,
} from "../../interpreter/value.ts";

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

function promiseMember(run: Run, promise: Value, name: string): Value | undefined {
  if (promise.kind !== "promise") return undefined;
  if (name === "then") return native(takes(2, ({ args }) => then(run, promise, args[0], args[1])));
  if (name === "catch") {
    return native(takes(1, ({ args }) => then(run, promise, undefined, args[0])));
  }
  if (name !== "finally") return UNKNOWN;
  return native(takes(1, ({ args: [always] }) => {
    onSettled(run, promise, () => void apply(run, always));
    return then(run, promise);
  }));
}

function toPromise(run: Run, value: Value): PromiseValue {
  if (value.kind === "promise") return value;
  return settled(run, "resolved", value.kind === "unknown" ? awaitValue(run, value) : value);
}

export const PROMISES: Models = {
  member: promiseMember,
  functions: {
    "#Promise.resolve": variadic(({ run, args }) => toPromise(run, args[0] ?? UNDEFINED)),
    "#Promise.reject": variadic(({ run, args }) => settled(run, "rejected", args[0] ?? UNDEFINED)),
    "#Promise.all": takes(1, ({ run, args }) => {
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
    }),
    "new #Promise": takes(1, ({ run, args: [executor] }) => {
      const promise = pending(run);
      const settler = (state: "resolved" | "rejected"): Value => ({
        ...procedure((value) => settle(run, promise, state, value)),
        // As the project's own callbacks are, it is taken to be called by unknown code that gets it.
        node: executor?.kind === "function" ? executor.node : undefined,
      });
      apply(run, executor, settler("resolved"), settler("rejected"));
      return promise;
    }),
    "#queueMicrotask": takes(1, ({ run, args }) => {
      then(run, settled(run, "resolved", UNDEFINED), args[0]);
      return UNDEFINED;
    }),
  },
};
