import type ts from "typescript";
import { Attached } from "../../../interpreter/attached.ts";
import { apply } from "../../../interpreter/calls.ts";
import { decide } from "../../../interpreter/conditions.ts";
import { takes } from "../../../interpreter/declared.ts";
import { expectStream } from "../../../interpreter/hints.ts";
import { onSettled } from "../../../interpreter/promise_queue.ts";
import { Dead, perRun, type Run } from "../../../interpreter/run.ts";
import {
  type Invocation,
  maybeOneOf,
  native,
  type Observer,
  partsOf,
  primitive,
  type StreamValue,
  UNKNOWN,
  type Value,
} from "../../../interpreter/value.ts";
import { schedule } from "../../language/timers.ts";
import { onLent, speculate, sureSince } from "../doubt.ts";
import { attempt, inRound, Sink, Teardown, trafficOf } from "./sink.ts";

export const rxjsOf = perRun(() => ({
  /** Whether the project has RxJS 6. */
  legacy: false,
  /** How many enclosing ends are only suspected. An error that they cause fails no test. */
  suspected: 0,
}));

/** Whether a symbol is declared by RxJS 6, whose declarations lie in another folder. */
export function isOfLegacy(symbol: ts.Symbol | undefined): boolean {
  return /\/rxjs\/internal\//.test(symbol?.declarations?.[0]?.getSourceFile().fileName ?? "");
}

/** An error of the library's own making. */
export const LIBRARY_ERROR: Value = { kind: "unknown", present: true };

export function stream(run: Run, start: (sink: Sink) => void, hot?: boolean): StreamValue {
  const connect = (observer: Observer): void => {
    // A connection that may not be made needs a sink of its own, which remembers that.
    const given = observer instanceof Sink ? observer : undefined;
    const sink = given?.sure() ? given : new Sink(run, observer, given);
    inRound(run, () => attempt(run, sink, () => start(sink)));
  };
  return { kind: "stream", connect, props: new Map(), hot };
}

/** A stream whose every subscription is an operation. */
export function operating(
  call: Call,
  start: (operation: Operation) => void,
  stateless = false,
): StreamValue {
  return stream(call.run, (out) => {
    const operation = new Operation(call, out, stateless);
    operation.handle(() => start(operation));
  });
}

/** A stream that may do anything at any time, with the callbacks and streams of a call. */
export function vagueStream(call: Call, source?: Value): StreamValue {
  return operating(call, (operation) => {
    const { run, out } = operation;
    const follow = (value: Value): void => {
      const callbacks = callbacksIn(call.args);
      for (const each of callbacks) speculate(run, () => apply(run, each, value, UNKNOWN, UNKNOWN));
      if (value.kind === "stream") operation.listen(value);
      out.next(maybeOneOf([value]));
    };
    operation.lose(true);
    for (const each of [...source ? [source] : [], ...call.args.flatMap(streamsIn)]) {
      run.maybe(() => void operation.listen(each, { next: follow }));
    }
  });
}

const withParts = (value: Value): Value[] =>
  value.origin || (value.kind === "object" && value.class) ? [value] : [value, ...partsOf(value)];
const streamsIn = (value: Value): Value[] =>
  withParts(value).filter(({ kind }) => kind === "stream");
const callbacksIn = (args: readonly Value[]): Value[] =>
  args.flatMap(withParts).filter((each) => each.kind === "function" && each.node && !each.member);

/** Anything that RxJS accepts as a source. */
export function toStream(run: Run, source: Value): StreamValue {
  expectStream(run, source);
  if (source.kind === "object" && run.slotOf(source)) {
    throw new Dead(`no sample of ${source.origin!.label} can be subscribed to`);
  }
  if (source.kind === "stream") return source;
  if (source.kind === "primitive" && typeof source.value !== "string") {
    throw new Dead(`it subscribes to ${source.value}`);
  }
  if (source.kind === "array" && !source.open) {
    return stream(run, (sink) => {
      for (let at = 0; at < source.items.length && !sink.closed; at++) sink.next(source.items[at]);
      if (source.open) run.maybe(() => sink.next(UNKNOWN));
      sink.complete();
    });
  }
  return operating({ run, args: [] }, (operation) => {
    const { out } = operation;
    if (source.kind === "promise") {
      if (run.flow.guarded) run.offer(source.failures);
      if (source.unsure || source.mayReject) operation.lose(true);
      const deliver = (): void => {
        if (source.state === "rejected") return out.error(source.value);
        out.next(source.value);
        out.complete();
      };
      return onSettled(run, source, () => operation.handle(deliver));
    }
    if (source.kind === "array") {
      run.maybe(() => out.next(maybeOneOf(source.items)));
      return out.complete();
    }
    operation.lose(true);
    for (const each of source.kind === "unknown" ? source.candidates ?? [] : []) {
      if (each.kind === "stream") run.maybe(() => void operation.listen(each));
    }
  });
}

/** Listens as a test does. */
export function subscribe(run: Run, source: Value, observer: Partial<Observer>): Sink {
  const sink = new Sink(run, {
    next: (value) => observer.next?.(value),
    error: (error) => rxjsOf(run).suspected ? undefined : observer.error?.(error),
    complete: () => observer.complete?.(),
  });
  toStream(run, source).connect(sink);
  return sink;
}

export type Call = Pick<Invocation, "run" | "args" | "site">;

export interface Handlers extends Partial<Observer> {
  /** Runs when the subscription to the source ends, for whatever reason. */
  readonly finalize?: () => void;
}

/**
 * One subscription to an operator. It does as RxJS does for as long as all its events are sure.
 * After one that is not, its state is lost, and it may do anything whenever its sources stir.
 */
export class Operation {
  readonly run: Run;
  readonly #sure: () => boolean;
  #doubted = false;
  #lost = false;
  #lingers = false;
  #round = 0;
  #count = 0;

  /** A `stateless` one treats each event alike, whatever came before. */
  constructor(readonly call: Call, readonly out: Sink, readonly stateless = false) {
    this.run = call.run;
    this.#sure = sureSince(call.run);
  }

  get lost(): boolean {
    return this.#lost;
  }

  /** With `lingers`, it may also emit when nothing stirs it. */
  lose(lingers = false): void {
    this.#doubted = this.#lost = true;
    this.#lingers ||= lingers;
  }

  handle(work: () => void): void {
    if (!this.#sure()) this.#doubt();
    this.run.when(!this.#lost, () => attempt(this.run, this.out, work));
    if (!this.#lost || this.out.closed) return;
    // Once in a round is enough, and keeps a long pipe cheap.
    const { round } = trafficOf(this.run);
    if (this.#round === round) return;
    this.#round = round;
    if (this.#lingers) this.run.whenever(() => this.#doAnything());
    else this.#doAnything();
  }

  /** A subscriber to a source, which passes on the events that it has no handler for. */
  sink(handlers: Handlers = {}): Sink {
    const { out } = this;
    const { next = out.next, error = out.error, complete = out.complete, finalize } = handlers;
    const sink = new Sink(this.run, {
      next: (value) => this.handle(() => next(value)),
      error: (failure) => this.handle(() => error(failure)),
      complete: () => this.handle(complete),
    }, out);
    if (finalize) sink.onEnd = () => this.handle(finalize);
    return sink;
  }

  listen(source: Value, handlers?: Handlers): Sink {
    const known = toStream(this.run, source);
    const sink = this.sink(handlers);
    known.connect(sink);
    return sink;
  }

  /** Does something after a delay, and with `every` again and again, unless it is cancelled. */
  after(delay: number | undefined, work: () => void, every?: number): Teardown {
    if (delay === undefined || this.#lost) this.lose(true);
    const timer = new Teardown(this.run);
    const fire = (): void => inRound(this.run, () => this.handle(work));
    timer.add(schedule(this.run, delay, fire, every));
    this.out.add(timer.unsubscribe);
    return timer;
  }

  /** The index of the next value. */
  index(): Value {
    return this.#doubted ? { kind: "unknown", of: "Number" } : primitive(this.#count++);
  }

  /** Takes the branches that a condition allows. */
  branch(truth: boolean | undefined, yes?: () => void, no?: () => void): void {
    if (truth === undefined && !this.stateless) this.lose();
    if (yes) this.run.given(truth, yes);
    if (no) this.run.given(truth === undefined ? truth : !truth, no);
  }

  test(predicate: Value | undefined, ...args: Value[]): boolean | undefined {
    return decide(this.run, apply(this.run, predicate, ...args), this.call.site);
  }

  #doAnything(): void {
    const { run, out } = this;
    for (const callback of callbacksIn(this.call.args)) {
      speculate(run, () => {
        const result = apply(run, callback, UNKNOWN, UNKNOWN, UNKNOWN);
        if (result.kind === "stream") this.listen(result);
      });
    }
    run.maybe(() => out.next(UNKNOWN));
    rxjsOf(run).suspected++;
    speculate(run, () => out.error(UNKNOWN));
    run.maybe(out.complete);
    rxjsOf(run).suspected--;
  }

  #doubt(): void {
    this.#doubted = true;
    this.#lost ||= !this.stateless;
  }
}

const operators = new Attached<Value, true>();

export function isOperator(value: Value): boolean {
  return operators.has(value);
}

/** What `pipe` takes. Whatever else is given it may apply it to anything. */
export function operatorValue(run: Run, transform: (source: Value) => Value): Value {
  const value = native(takes(1, ({ args: [source = UNKNOWN] }) => transform(source)));
  operators.set(value, true);
  onLent.set(
    value,
    () =>
      speculate(
        run,
        () => void subscribe(run, vagueStream({ run, args: [] }, transform(UNKNOWN)), {}),
      ),
  );
  return value;
}

/** An operator that is not followed, or not with these arguments. */
export function vagueOperator(call: Call): Value {
  return operatorValue(call.run, (source) => vagueStream(call, source));
}

export function lift(
  call: Call,
  start: (operation: Operation, source: Value) => void,
  stateless = false,
): Value {
  return operatorValue(
    call.run,
    (source) => operating(call, (operation) => start(operation, source), stateless),
  );
}

/** An operator that subscribes to its source once, with these handlers. */
export function operator(
  handlers: (operation: Operation, ...args: Value[]) => Handlers,
  stateless = false,
): (call: Call) => Value {
  return (call) =>
    lift(call, (it, source) => void it.listen(source, handlers(it, ...call.args)), stateless);
}
