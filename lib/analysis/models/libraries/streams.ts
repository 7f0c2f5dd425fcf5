import { get } from "../../interpreter/access.ts";
import { apply } from "../../interpreter/calls.ts";
import { flip } from "../../interpreter/choice.ts";
import { takes } from "../../interpreter/declared.ts";
import { expectStream } from "../../interpreter/hints.ts";
import type { Models } from "../../interpreter/model_table.ts";
import { onSettled, pending, settle } from "../../interpreter/promise_queue.ts";
import { Dead, type Run, Thrown } from "../../interpreter/run.ts";
import { failureOf, partOf, type Slot } from "../../interpreter/slot.ts";
import {
  isNullish,
  maybeOneOf,
  native,
  type Observer,
  procedure,
  some,
  type StreamValue,
  UNDEFINED,
  UNKNOWN,
  type Value,
  variadic,
} from "../../interpreter/value.ts";
import { isNever } from "../../shape.ts";

export function stream(connect: (observer: Observer) => void, hot?: boolean): StreamValue {
  return { kind: "stream", connect, props: new Map(), hot };
}

/** Anything that RxJS accepts as a source. What is not known may emit anything, or nothing. */
export function toStream(run: Run, source: Value): StreamValue {
  expectStream(run, source);
  if (source.kind === "object" && run.slotOf(source)) {
    throw new Dead(`no sample of ${source.origin!.label} can be subscribed to`);
  }
  if (source.kind === "stream") return source;
  if (source.kind === "primitive" && typeof source.value !== "string") {
    throw new Dead(`it subscribes to ${source.value}`);
  }
  return stream((observer) => {
    if (source.kind === "promise") {
      if (run.flow.guarded) run.offer(source.failures);
      return onSettled(run, source, () => {
        if (source.state === "rejected") return observer.error(source.value);
        observer.next(source.value);
        observer.complete();
      });
    }
    if (source.kind === "array" && !source.open) {
      for (const item of [...source.items]) observer.next(item);
      return observer.complete();
    }
    const known = source.kind === "unknown"
      ? source.candidates?.filter(({ kind }) => kind === "stream")
      : [];
    for (const each of known ?? []) run.maybe(() => void subscribe(run, each, observer));
    if (known?.length) return;
    run.maybe(() => {
      observer.next(source.kind === "array" ? maybeOneOf(source.items) : UNKNOWN);
      observer.complete();
    });
  });
}

/**
 * Connects an observer. After one event that may not happen, none is certain: an operator's state
 * could differ. Returns what unsubscribes.
 */
export function subscribe(run: Run, source: Value, observer: Observer): () => void {
  let closed = false;
  let doubtful = !run.certain;
  const deliver = (work: () => void, closes: boolean): void => {
    if (closed) return;
    run.step();
    if (!run.certain) doubtful = true;
    else if (closes) closed = true;
    run.when(!doubtful || !run.certain, work);
  };
  toStream(run, source).connect({
    next: (value) => deliver(() => observer.next(value), false),
    error: (error) => deliver(() => observer.error(error), true),
    complete: () => deliver(() => observer.complete(), true),
  });
  return () => deliver(() => {}, true);
}

/** Runs a callback of an operator, turning what it throws into an error of the stream. */
export function attempt(run: Run, observer: Observer, work: () => void): void {
  const { mayHaveThrown } = run.flow;
  try {
    work();
  } catch (signal) {
    if (!(signal instanceof Thrown)) throw signal;
    observer.error(signal.value);
  }
  if (run.flow.mayHaveThrown === mayHaveThrown) return;
  run.flow.mayHaveThrown = mayHaveThrown;
  run.maybe(() => observer.error(UNKNOWN));
}

/** The callbacks of `subscribe` or `tap`, given one by one or as an object. */
export function callbacksOf(run: Run, args: readonly Value[]): (Value | undefined)[] {
  const [first] = args;
  const names = ["next", "error", "complete"];
  const given = first?.kind === "object" || first?.kind === "stream"
    ? names.map((name) => get(run, first, name))
    : args;
  return names.map((_, index) =>
    given[index] && !isNullish(given[index]) ? given[index] : undefined
  );
}

export function subscription(run: Run, end: () => void = () => {}): Value {
  return { ...run.object({ unsubscribe: procedure(end), add: procedure(() => {}) }), open: true };
}

function streamMember(run: Run, source: Value, name: string): Value | undefined {
  if (source.kind !== "stream") return undefined;
  const own = source.props.get(name);
  if (own) return own;
  if (name === "pipe") {
    return native(variadic(({ args }) =>
      args.reduce<Value>((input, operator) => {
        if (operator.kind === "function") return apply(run, operator, input);
        return stream((observer) => {
          // An operator without a model subscribes to its source, and may emit anything.
          const next = (value: Value): void =>
            void run.maybe(() => observer.next(maybeOneOf([value])));
          subscribe(run, input, {
            next,
            error: (error) => void run.maybe(() => observer.error(error)),
            complete: () => void run.maybe(observer.complete),
          });
        });
      }, source)
    ));
  }
  if (name === "asObservable") return native(takes(0, () => stream(source.connect, source.hot)));
  if (name === "toPromise") return native(takes(0, () => valueFrom(run, source, "last")));
  if (name !== "subscribe") return name === "closed" ? some("Boolean") : UNKNOWN;
  return native(takes(3, ({ args }) => {
    const [next, error, complete] = callbacksOf(run, args);
    const unhandled = (): never => {
      throw new Dead("an error of an Observable is left unhandled");
    };
    const safely = (work: () => void): void =>
      attempt(run, { next() {}, complete() {}, error: unhandled }, work);
    const observer: Observer = {
      next: (value) => safely(() => apply(run, next, value)),
      error: (failure) => error ? safely(() => apply(run, error, failure)) : unhandled(),
      complete: () => safely(() => apply(run, complete)),
    };
    return subscription(run, run.handling(!!error, () => subscribe(run, source, observer)));
  }));
}

/** `firstValueFrom` and `lastValueFrom`. */
export function valueFrom(run: Run, source: Value, which: "first" | "last"): Value {
  const promise = pending(run);
  let last: Value | undefined;
  subscribe(run, source, {
    next: (value) =>
      which === "first" ? settle(run, promise, "resolved", value) : void (last = value),
    error: (error) => settle(run, promise, "rejected", error),
    complete(): void {
      if (promise.state === "pending") {
        settle(run, promise, last ? "resolved" : "rejected", last ?? UNKNOWN);
      }
    },
  });
  return promise;
}

/** A `Subject`, an `EventEmitter` or an output. With `replays`, it gives a newcomer its last value. */
export function subject(run: Run, replays = false, initial?: Value): StreamValue {
  const observers: Observer[] = [];
  const cell = run.object(initial ? { value: initial } : {});
  let unsure = false;
  let ended = false;
  const self = stream((observer) => {
    observers.push(observer);
    const value = self.props.get("value");
    if (replays && value) run.when(!unsure, () => observer.next(value));
    if (ended) observer.complete();
  }, true);
  const send = (event: (observer: Observer, value: Value) => void, ends = false): Value =>
    native(takes(1, ({ args: [value = UNDEFINED] }) => {
      if (!ends) {
        const old = self.props.get("value");
        unsure = !old && !run.certain;
        self.props.set("value", run.changes(cell) ? value : maybeOneOf([old ?? value, value]));
      } else ended ||= run.certain;
      for (const observer of [...observers]) event(observer, value);
      return UNDEFINED;
    }));
  const next = send((observer, value) => observer.next(value));
  const members = {
    next,
    emit: next,
    error: send((observer, error) => observer.error(error), true),
    complete: send((observer) => observer.complete(), true),
    getValue: native(takes(0, () => self.props.get("value") ?? UNKNOWN)),
    ...(initial ? { value: initial } : {}),
  };
  for (const [name, member] of Object.entries(members)) self.props.set(name, member);
  return self;
}

function sample(run: Run, slot: Slot): Value | undefined {
  const { origin, variant } = slot;
  if (variant.kind !== "stream") return undefined;
  const pick = run.choices.get(origin.key)?.kind;
  const name = origin.name.replace(/\$$/, "");
  const content = (): Value =>
    partOf(run, slot, "value", { type: variant.element, name, verb: "emits" }).value;
  // A subject is made with its first value, whether or not anything listens.
  if (variant.form === "subject" && pick !== "silent") content();
  return stream((observer) => {
    if (pick === "silent") return;
    if (pick === "fails") return observer.error(failureOf(run, slot));
    if (run.flow.guarded && variant.form === "observable") {
      run.offer([flip(origin, { kind: "fails" })]);
    }
    run.offer([{ ...flip(origin, { kind: "silent" }), repair: true }]);
    if (!isNever(variant.element)) observer.next(content());
    if (variant.form !== "subject") observer.complete();
  });
}

export const STREAMS: Models = { member: streamMember, sample };
