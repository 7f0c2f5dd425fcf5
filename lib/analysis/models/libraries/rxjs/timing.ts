import { apply } from "../../../interpreter/calls.ts";
import { anything, type Parameter, takes } from "../../../interpreter/declared.ts";
import { type Models, within } from "../../../interpreter/model_table.ts";
import {
  isNullish,
  type Model,
  numberOf,
  primitive,
  UNKNOWN,
  type Value,
} from "../../../interpreter/value.ts";
import { timeOf } from "../../language/timers.ts";
import { numberOr, option } from "../doubt.ts";
import { flatten } from "./flattening.ts";
import type { Teardown } from "./sink.ts";
import {
  type Call,
  LIBRARY_ERROR,
  lift,
  operating,
  operator,
  rxjsOf,
  toStream,
  vagueOperator,
  vagueStream,
} from "./streams.ts";

export function timer(call: Call): Value {
  const [delay = primitive(0), period] = call.args;
  const repeats = period && !isNullish(period);
  const every = repeats ? numberOf(period) : undefined;
  if (repeats && !(every! >= 0)) return vagueStream(call);
  return operating(call, (it) => {
    const fire = (): void => {
      it.out.next(it.index());
      if (!repeats) it.out.complete();
    };
    if (every === undefined || every === numberOf(delay)) {
      return void it.after(numberOf(delay), fire, every === 0 ? 1 : every);
    }
    it.after(numberOf(delay), () => (fire(), it.after(every, fire, every || 1)));
  });
}

const delay: Model = (call) =>
  lift(call, (it, source) => {
    const time = numberOf(call.args[0]);
    if (rxjsOf(it.run).legacy) {
      // RxJS 6 delays the completion too.
      return void it.listen(source, {
        next: (value) => it.after(time, () => it.out.next(value)),
        complete: () => it.after(time, it.out.complete),
      });
    }
    const later = (value: Value): Value =>
      operating(call, (wait) => {
        wait.after(time, () => (wait.out.next(value), wait.out.complete()));
      });
    flatten(it, source, later, Infinity);
  });

const debounceTime = operator((it, given) => {
  const time = numberOf(given);
  let waiting: { timer: Teardown; value: Value; since: number } | undefined;
  const emit = (): void => {
    const last = waiting;
    waiting = undefined;
    last?.timer.unsubscribe();
    if (last) it.out.next(last.value);
  };
  const emitWhenIdle = (): void => {
    const left = waiting ? waiting.since + (time ?? 0) - timeOf(it.run) : 0;
    if (left > 0) waiting!.timer = it.after(left, emitWhenIdle);
    else emit();
  };
  return {
    next(value): void {
      const timer = waiting?.timer ?? it.after(time, emitWhenIdle);
      waiting = { timer, value, since: timeOf(it.run) };
    },
    complete: () => (emit(), it.out.complete()),
  };
});

/** Without a configuration, it lets the first value through and drops those of the next while. */
const throttleTime = operator((it, time) => {
  let quiet = false;
  return {
    next(value): void {
      if (quiet) return;
      const { legacy } = rxjsOf(it.run);
      if (!legacy) it.out.next(value);
      quiet = true;
      it.after(numberOf(time), () => void (quiet = false));
      if (legacy) it.out.next(value);
    },
  };
});

const timeout: Model = (call) => {
  const { run, args: [given] } = call;
  const period = given?.kind === "object" ? option(given, "each") : given;
  const first = option(given, "first") ?? period;
  const each = period ? numberOf(period) : 0;
  const fallback = option(given, "with");
  if (numberOf(first) === undefined || each === undefined) return vagueOperator(call);
  return lift(call, (it, source) => {
    let timer: Teardown | undefined;
    let seen = false;
    // RxJS 6 starts each timer before what it waits for.
    const { legacy } = rxjsOf(run);
    const expire = (): void => {
      sink.unsubscribe();
      if (!fallback) return it.out.error(LIBRARY_ERROR);
      toStream(run, apply(run, fallback, UNKNOWN)).connect(it.out);
    };
    const sink = it.sink({
      next(value): void {
        timer?.unsubscribe();
        seen = true;
        if (legacy) timer = it.after(each, expire);
        it.out.next(value);
        if (!legacy && each > 0) timer = it.after(each, expire);
      },
      finalize: () => timer?.unsubscribe(),
    });
    if (legacy) timer = it.after(numberOf(first), expire);
    toStream(run, source).connect(sink);
    if (!seen) timer ??= it.after(numberOf(first), expire);
  });
};

const isUsualScheduler: Parameter = (value) =>
  value.kind === "unknown" && value.library === "rxjs#asyncScheduler";

export const TIMING: Models = {
  functions: within("rxjs", {
    timer: takes(2, timer),
    interval: takes(
      1,
      ({ run, args: [period = primitive(0)] }) => timer({ run, args: [period, period] }),
    ),
    delay: takes([anything, isUsualScheduler], delay),
    debounceTime: takes([anything, isUsualScheduler], debounceTime),
    throttleTime: takes([anything, isUsualScheduler], throttleTime),
    timeout: takes([numberOr("first", "each", "with")], timeout),
  }),
};
