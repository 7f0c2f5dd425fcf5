import { get, keyOf } from "../../interpreter/access.ts";
import { apply } from "../../interpreter/calls.ts";
import { decide, equals, truthOf } from "../../interpreter/conditions.ts";
import { takes } from "../../interpreter/declared.ts";
import { type Models, within } from "../../interpreter/model_table.ts";
import type { Run } from "../../interpreter/run.ts";
import {
  type Declared,
  type Invocation,
  type Model,
  native,
  numberOf,
  type Observer,
  primitive,
  UNDEFINED,
  UNKNOWN,
  type Value,
  variadic,
} from "../../interpreter/value.ts";
import { schedule } from "../language/timers.ts";
import { combined, concatenated, merged } from "./rxjs_sources.ts";
import { attempt, callbacksOf, stream, subscribe } from "./streams.ts";

/** For one subscription: how an operator treats each event of its source. */
type Handlers = (out: Observer, invocation: Invocation) => Partial<Observer>;

export function operator(handlers: Handlers, handlesErrors = false): Model {
  return (invocation) =>
    native(variadic(({ run, args: [source = UNKNOWN] }) =>
      stream((out) => {
        const { next, error, complete } = { ...out, ...handlers(out, invocation) };
        run.handling(handlesErrors, () =>
          subscribe(run, source, {
            next: (value) => attempt(run, out, () => next(value)),
            error: (failure) => attempt(run, out, () => error(failure)),
            complete: () => attempt(run, out, complete),
          }));
      })
    ));
}

/** An operator that changes nothing that a single, short test can see. */
export const passThrough: Model = () => native(variadic(({ args }) => args[0] ?? UNKNOWN));

/** The flattening operators differ only while an inner Observable is still running. */
const flatten = operator((out, { run, args }) => {
  let active = 1;
  let index = 0;
  const complete = (): void => --active === 0 ? out.complete() : undefined;
  return {
    next(value): void {
      active++;
      subscribe(run, apply(run, args[0], value, primitive(index++)), { ...out, complete });
    },
    complete,
  };
});

function taking(count: (args: readonly Value[]) => number | undefined, tested = false): Model {
  return operator((out, { run, args, site }) => {
    let left = count(args);
    return {
      next(value): void {
        const passes = tested && args[0] ? decide(run, apply(run, args[0], value), site) : true;
        if (left !== undefined && left <= 0) return;
        run.given(left === undefined && passes ? undefined : passes, () => {
          if (left !== undefined && run.certain) left--;
          out.next(value);
          if (left === 0) out.complete();
        });
      },
    };
  });
}

function delaying(keepsAll: boolean): Model {
  return operator((out, { run, args }) => {
    let cancel = (): void => {};
    let waiting: Value | undefined;
    const time = numberOf(args[0]);
    return {
      next(value): void {
        if (!keepsAll) cancel();
        waiting = value;
        cancel = schedule(run, time, () => {
          waiting = undefined;
          out.next(value);
        });
      },
      complete(): void {
        if (keepsAll) return void schedule(run, time, out.complete);
        // `debounceTime` gives up its last value as soon as its source ends.
        cancel();
        if (waiting) out.next(waiting);
        out.complete();
      },
    };
  });
}

function joining(join: (run: Run, source: Value, args: readonly Value[]) => Value): Model {
  return ({ run, args }) =>
    native(variadic(({ args: [source = UNKNOWN] }) => join(run, source, args)));
}

const tap: Model = (invocation) => {
  const [next, error, complete] = callbacksOf(invocation.run, invocation.args);
  return operator((out, { run }) => ({
    next: (value) => (apply(run, next, value), out.next(value)),
    error: (failure) => (apply(run, error, failure), out.error(failure)),
    complete: () => (apply(run, complete), out.complete()),
  }), false)(invocation);
};

const filter = operator((out, { run, args, site }) => ({
  next: (value) => run.given(decide(run, apply(run, args[0], value), site), () => out.next(value)),
}));
const operators: Record<string, Declared> = {
  map: takes(
    1,
    operator((out, { run, args }) => ({
      next: (value) => out.next(apply(run, args[0], value, UNKNOWN)),
    })),
  ),
  mapTo: takes(1, operator((out, { args }) => ({ next: () => out.next(args[0] ?? UNDEFINED) }))),
  pluck: variadic(operator((out, { run, args }) => ({
    next: (value) =>
      out.next(
        args.reduce(
          (part, name) => keyOf(name) === undefined ? UNKNOWN : get(run, part, keyOf(name)!),
          value,
        ),
      ),
  }))),
  tap: takes(3, tap),
  filter: takes(1, filter),
  takeWhile: takes(1, filter),
  switchMap: takes(1, flatten),
  mergeMap: takes(1, flatten),
  concatMap: takes(1, flatten),
  exhaustMap: takes(1, flatten),
  take: takes(1, taking((args) => numberOf(args[0]))),
  first: takes(1, taking(() => 1, true)),
  skip: takes(
    1,
    operator((out, { run, args }) => {
      let left = numberOf(args[0]);
      return {
        next: (value) =>
          run.given(left === undefined ? undefined : left-- <= 0, () => out.next(value)),
      };
    }),
  ),
  catchError: takes(
    1,
    operator((out, { run, args }) => ({
      error: (failure) => void subscribe(run, apply(run, args[0], failure, UNKNOWN), out),
    }), true),
  ),
  finalize: takes(
    1,
    operator((out, { run, args }) => ({
      error: (failure) => (out.error(failure), void apply(run, args[0])),
      complete: () => (out.complete(), void apply(run, args[0])),
    })),
  ),
  scan: takes(
    2,
    operator((out, { run, args }) => {
      let total: Value | undefined = args[1];
      return {
        next: (value) => out.next(total = total ? apply(run, args[0], total, value) : value),
      };
    }),
  ),
  distinctUntilChanged: takes(
    1,
    operator((out, { run, args: [compare] }) => {
      let last: Value | undefined;
      return {
        next(value): void {
          const repeated = last &&
            truthOf(compare ? apply(run, compare, last, value) : equals(run, last, value, false));
          run.given(
            !last || (repeated === undefined ? undefined : !repeated),
            () => out.next(value),
          );
          last = value;
        },
      };
    }),
  ),
  withLatestFrom: variadic(operator((out, { run, args }) => {
    const project = args.at(-1)?.kind === "function" ? args.at(-1) : undefined;
    const others = args.filter((arg) => arg !== project);
    const latest = new Map<number, Value>();
    let sure = true;
    others.forEach((other, index) =>
      subscribe(run, other, {
        ...out,
        complete() {},
        next: (value) => void (sure &&= run.certain, latest.set(index, value)),
      })
    );
    return {
      next(value): void {
        if (latest.size < others.length) return;
        const values = [value, ...others.map((_, index) => latest.get(index)!)];
        run.when(
          sure,
          () => out.next(project ? apply(run, project, ...values) : run.array(values)),
        );
      },
    };
  })),
  takeUntil: takes(
    1,
    joining((run, source, [notifier = UNKNOWN]) =>
      stream((out) => {
        let stopped = false;
        const stop = (): void => void (run.certain && (stopped = true, out.complete()));
        subscribe(run, notifier, { next: stop, error: out.error, complete() {} });
        if (!stopped) subscribe(run, source, out);
      })
    ),
  ),
  startWith: variadic(joining((run, source, args) => concatenated(run, [run.array(args), source]))),
  mergeWith: variadic(joining((run, source, args) => merged(run, [source, ...args]))),
  combineLatestWith: variadic(
    joining((run, source, args) => combined(run, [run.array([source, ...args])])),
  ),
  ignoreElements: takes(0, operator(() => ({ next() {} }))),
  debounceTime: takes(1, delaying(false)),
  delay: takes(1, delaying(true)),
  share: takes(0, passThrough),
  shareReplay: takes(1, passThrough),
  retry: takes(1, passThrough),
  timeout: takes(1, passThrough),
};

export const RXJS_OPERATORS: Models = {
  functions: {
    ...within("rxjs", operators),
    "@ngneat/until-destroy#untilDestroyed": takes(1, passThrough),
  },
};
