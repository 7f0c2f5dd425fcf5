import { get, itemsOf } from "../../interpreter/access.ts";
import { apply } from "../../interpreter/calls.ts";
import { decide } from "../../interpreter/conditions.ts";
import { takes } from "../../interpreter/declared.ts";
import { expectForm } from "../../interpreter/hints.ts";
import { type Models, within } from "../../interpreter/model_table.ts";
import type { Run } from "../../interpreter/run.ts";
import {
  type Declared,
  native,
  numberOf,
  type Observer,
  primitive,
  procedure,
  some,
  UNDEFINED,
  UNKNOWN,
  type Value,
  variadic,
} from "../../interpreter/value.ts";
import { schedule } from "../language/timers.ts";
import {
  attempt,
  stream,
  subject,
  subscribe,
  subscription,
  toStream,
  valueFrom,
} from "./streams.ts";

function streamConstant(_: Run, path: string): Value | undefined {
  if (path === "rxjs#EMPTY") return stream((observer) => observer.complete());
  return path === "rxjs#NEVER" ? stream(() => {}) : undefined;
}

/** `combineLatest`, or with `atEnd` `forkJoin`, over a list, a dictionary or separate arguments. */
export function combined(run: Run, args: readonly Value[], atEnd = false): Value {
  const [first] = args;
  const keys = first?.kind === "object" && !first.origin && args.length === 1
    ? [...first.props.keys()]
    : undefined;
  const project = args.at(-1)?.kind === "function" ? args.at(-1) : undefined;
  const { items: sources, open } = first?.kind === "array" ? itemsOf(run, first) : {
    items: keys && first.kind === "object"
      ? [...first.props.values()]
      : args.filter((arg) => arg !== project),
    open: false,
  };
  if (open) return UNKNOWN;
  return stream((observer) => {
    const latest = new Map<number, Value>();
    let active = sources.length;
    let doubtful = false;
    const emit = (): void => {
      if (latest.size < sources.length) return;
      const values = sources.map((_, index) => latest.get(index)!);
      const whole = keys
        ? run.object(Object.fromEntries(keys.map((key, at) => [key, values[at]])))
        : run.array(values);
      const next = (): void => observer.next(project ? apply(run, project, ...values) : whole);
      run.when(!doubtful, () => attempt(run, observer, next));
    };
    if (active === 0) observer.complete();
    sources.forEach((source, index) =>
      subscribe(run, source, {
        next(value): void {
          doubtful ||= !run.certain;
          latest.set(index, value);
          if (!atEnd) emit();
        },
        error: observer.error,
        complete(): void {
          if (--active > 0) return;
          if (atEnd) emit();
          run.when(!doubtful, observer.complete);
        },
      })
    );
  });
}

export function merged(run: Run, sources: readonly Value[]): Value {
  return stream((observer) => {
    let active = sources.length;
    const complete = (): void => --active === 0 ? observer.complete() : undefined;
    for (const source of sources) subscribe(run, source, { ...observer, complete });
  });
}

export function concatenated(run: Run, sources: readonly Value[]): Value {
  const from = (index: number, observer: Observer): void => {
    if (index === sources.length) return observer.complete();
    subscribe(run, sources[index], { ...observer, complete: () => from(index + 1, observer) });
  };
  return stream((observer) => from(0, observer));
}

function ticking(run: Run, delay: Value | undefined, period: Value | undefined): Value {
  return stream((observer) => {
    const fire = (): void => {
      observer.next(primitive(0));
      if (!period) observer.complete();
    };
    schedule(run, delay ? numberOf(delay) : 0, fire, period && (numberOf(period) || 1));
  });
}

const sources: Record<string, Declared> = {
  of: variadic(({ run, args }) => toStream(run, run.array(args))),
  from: takes(1, ({ run, args }) => toStream(run, args[0] ?? UNDEFINED)),
  throwError: takes(
    1,
    ({ run, args: [error = UNDEFINED] }) =>
      stream((observer) => observer.error(error.kind === "function" ? apply(run, error) : error)),
  ),
  defer: takes(
    1,
    ({ run, args }) =>
      stream((observer) =>
        attempt(run, observer, () => subscribe(run, apply(run, args[0]), observer))
      ),
  ),
  iif: takes(3, ({ run, args: [test, ...sources], site }) =>
    stream((observer) => {
      const truth = decide(run, apply(run, test), site);
      if (truth !== undefined) subscribe(run, sources[truth ? 0 : 1] ?? UNKNOWN, observer);
      else for (const source of sources) run.maybe(() => void subscribe(run, source, observer));
    })),
  combineLatest: variadic(({ run, args }) => combined(run, args)),
  zip: variadic(({ run, args }) => combined(run, args)),
  forkJoin: variadic(({ run, args }) => combined(run, args, true)),
  merge: variadic(({ run, args }) => merged(run, args)),
  concat: variadic(({ run, args }) => concatenated(run, args)),
  timer: takes(2, ({ run, args }) => ticking(run, args[0], args[1])),
  interval: takes(1, ({ run, args }) => ticking(run, args[0], args[0])),
  fromEvent: takes(3, ({ run, args: [target = UNKNOWN] }) => {
    // RxJS takes anything with these two methods as an event target.
    for (const name of ["addEventListener", "removeEventListener"]) {
      if (target.kind === "object" || target.origin) {
        expectForm(run, get(run, target, name), { kind: "function" });
      }
    }
    return stream(() => {});
  }),
  firstValueFrom: takes(1, ({ run, args }) => valueFrom(run, args[0] ?? UNDEFINED, "first")),
  lastValueFrom: takes(1, ({ run, args }) => valueFrom(run, args[0] ?? UNDEFINED, "last")),
  isObservable: variadic(({ args: [value = UNDEFINED] }) =>
    value.kind === "unknown" ? some("Boolean") : primitive(value.kind === "stream")
  ),
  pipe: variadic(({ run, args }) =>
    native(variadic(({ args: [source] }) => apply(run, get(run, source, "pipe"), ...args)))
  ),
};

export const RXJS_SOURCES: Models = {
  value: streamConstant,
  functions: {
    ...within("rxjs", sources),
    "new rxjs#Subject": takes(0, ({ run }) => subject(run)),
    "new rxjs#ReplaySubject": takes(1, ({ run }) => subject(run, true)),
    "new rxjs#BehaviorSubject": takes(
      1,
      ({ run, args }) => subject(run, true, args[0] ?? UNDEFINED),
    ),
    "new rxjs#Subscription": takes(0, ({ run }) => subscription(run)),
    "new rxjs#Observable": takes(1, ({ run, args: [producer] }) =>
      stream((observer) => {
        const [next, error, complete] = [observer.next, observer.error, observer.complete].map(
          procedure,
        );
        const subscriber = run.object({ next, error, complete });
        attempt(run, observer, () => apply(run, producer, { ...subscriber, open: true }));
      })),
  },
};
