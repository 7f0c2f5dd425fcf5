import { apply } from "../../../interpreter/calls.ts";
import { truthOf } from "../../../interpreter/conditions.ts";
import { takes } from "../../../interpreter/declared.ts";
import { type Models, within } from "../../../interpreter/model_table.ts";
import { numberOf, primitive, UNDEFINED, UNKNOWN, type Value } from "../../../interpreter/value.ts";
import { numberOr, option } from "../doubt.ts";
import type { Sink } from "./sink.ts";
import { type Call, lift, type Operation, rxjsOf, toStream, vagueOperator } from "./streams.ts";
import { timer } from "./timing.ts";

/**
 * Listens until an error, which may lead to what follows. That comes after the failed subscription
 * has ended, and so after the subscribing is over if the error came at once. RxJS 6 does not wait.
 */
function untilError(
  it: Operation,
  source: Value,
  onError: (error: Value, then: (work: () => void) => void) => void,
  { next = it.out.next, handles = false } = {},
): void {
  let subscribing = !rxjsOf(it.run).legacy;
  const deferred: { work: () => void; sure: boolean }[] = [];
  const then = (work: () => void): void => {
    if (subscribing) return void deferred.push({ work, sure: it.out.sure() });
    sink.unsubscribe();
    work();
  };
  const error = (failure: Value): void => onError(failure, then);
  const known = toStream(it.run, source);
  const sink = it.sink({ next, error });
  it.run.handling(handles, () => known.connect(sink));
  subscribing = false;
  for (const { work, sure } of deferred) it.run.when(sure, () => then(work));
}

export function catchError(call: Call): Value {
  const { run, args: [selector] } = call;
  const self: Value = lift(call, (it, source) => {
    untilError(it, source, (error, then) => {
      const caught = run.certain ? apply(run, self, source) : UNKNOWN;
      const fallback = toStream(run, apply(run, selector, error, caught));
      const resume = (): void => fallback.connect(it.out);
      // An error that is only suspected must stay so, which it does only while it is delivered.
      if (it.out.sure()) then(resume);
      else resume();
    }, { handles: true });
  }, true);
  return self;
}

function retry(call: Call): Value {
  const { run, args: [given] } = call;
  const count = numberOf(given) ?? numberOf(option(given, "count") ?? primitive(Infinity));
  const resets = truthOf(option(given, "resetOnSuccess") ?? UNDEFINED);
  const delay = option(given, "delay");
  if (count === undefined || resets === undefined || delay?.kind === "unknown") {
    return vagueOperator(call);
  }
  return lift(call, (it, source) => {
    let failures = 0;
    let retriedInDoubt = false;
    const next = (value: Value): void => (failures = resets ? 0 : failures, it.out.next(value));
    const start = (): void =>
      untilError(it, source, (error, then) => {
        if (it.lost) {
          it.lose(!!delay);
          if (!retriedInDoubt) retriedInDoubt = true, start();
          return it.out.error(error);
        }
        if (failures++ >= count) return it.out.error(error);
        if (!delay) return then(start);
        const notifier = delay.kind === "function"
          ? apply(run, delay, error, primitive(failures))
          : timer({ run, args: [delay] });
        const waiting: Sink = it.sink({ next: () => (waiting.unsubscribe(), then(start)) });
        toStream(run, notifier).connect(waiting);
      }, { next });
    start();
  });
}

export const RECOVERING: Models = {
  functions: within("rxjs", {
    catchError: takes(1, catchError),
    retry: takes([numberOr("count", "delay", "resetOnSuccess")], retry),
  }),
};
