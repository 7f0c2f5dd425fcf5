import ts from "typescript";
import { get } from "../../../interpreter/access.ts";
import { Attached } from "../../../interpreter/attached.ts";
import { apply, call } from "../../../interpreter/calls.ts";
import { flip } from "../../../interpreter/choice.ts";
import { takes } from "../../../interpreter/declared.ts";
import type { Models } from "../../../interpreter/model_table.ts";
import { pending, settle } from "../../../interpreter/promise_queue.ts";
import { Dead, perRun, type Run } from "../../../interpreter/run.ts";
import { failureOf, partOf, type Slot } from "../../../interpreter/slot.ts";
import {
  type Invocation,
  isNullish,
  maybeOneOf,
  native,
  some,
  UNDEFINED,
  UNKNOWN,
  type Value,
  variadic,
} from "../../../interpreter/value.ts";
import { isNever } from "../../../shape.ts";
import { resolveAlias, symbolAt } from "../../../symbol_origins.ts";
import { attempt, Sink } from "./sink.ts";
import {
  type Call,
  isOfLegacy,
  LIBRARY_ERROR,
  rxjsOf,
  stream,
  subscribe,
  toStream,
  vagueStream,
} from "./streams.ts";
import { emittingOnce, noteSubscriber, sinkOf, subscriptionValue } from "./subscriptions.ts";

/** The members that only some streams have, such as a subject's. */
export const ownMembers = new Attached<Value, (name: string) => Value | undefined>();

/** The latest call at each place of an RxJS function, which may turn out to have no model. */
const latestCalls = perRun(() => new Map<unknown, Call>());

export function piped(run: Run, source: Value, ...operators: readonly Value[]): Value {
  return operators.reduce((input, operator) => {
    if (operator.kind === "function") return apply(run, operator, input);
    const made = operator.kind === "unknown" ? latestCalls(run).get(operator.node) : undefined;
    const candidates = operator.kind === "unknown" ? operator.candidates ?? [] : [];
    const results = candidates.map((each) => run.maybe(() => apply(run, each, input)));
    return vagueStream(made ?? { run, args: results }, input);
  }, source);
}

/** The callbacks of `subscribe` or `tap`, given one by one or as an object. */
export function callbacksOf(
  run: Run,
  args: readonly Value[],
  names: readonly string[] = ["next", "error", "complete"],
): (((...args: Value[]) => void) | undefined)[] {
  const self = args[0]?.kind === "object" || args[0]?.kind === "stream" ? args[0] : undefined;
  // What is not known may be an object with any of them.
  const given = self
    ? names.map((name) => get(run, self, name))
    : args.length === 1 && args[0].kind === "unknown"
    ? [args[0], ...names.slice(1).map((name) => run.maybe(() => get(run, args[0], name)))]
    : args;
  return names.map((_, index) => {
    const callback = given[index];
    if (!callback || isNullish(callback)) return undefined;
    return (...args: Value[]) => void call(callback, { run, self, args });
  });
}

export function subscribeWith(run: Run, source: Value, args: readonly Value[]): Value {
  const known = toStream(run, source);
  const given = args[0] && sinkOf.get(args[0]);
  if (given) return known.connect(given), args[0];
  const [next, error, complete] = callbacksOf(run, args);
  const unhandled = (): void => {
    if (!rxjsOf(run).suspected) throw new Dead("an error of an Observable is left unhandled");
  };
  const safely = (work: () => void): void => attempt(run, { error: unhandled }, work);
  const sink = new Sink(run, {
    next: (value) => safely(() => next?.(value)),
    error: (failure) => error ? safely(() => error(failure)) : unhandled(),
    complete: () => safely(() => complete?.()),
  });
  run.handling(!!error, () => known.connect(sink));
  return subscriptionValue(sink);
}

/** `firstValueFrom` and `lastValueFrom`. Without a `fallback`, an empty stream rejects. */
export function valueFrom(
  { run, site }: Call,
  source: Value,
  first: boolean,
  fallback?: Value,
): Value {
  const promise = pending(run);
  const known = toStream(run, source);
  const handled = run.flow.guarded > 0 || (!!site && ts.isPropertyAccessExpression(site.parent));
  let last: Value | undefined;
  let doubted = false;
  let filled = false;
  const end = (state: "resolved" | "rejected", value: Value): void => {
    if (state === "rejected" && rxjsOf(run).suspected && !handled) return;
    promise.mayReject ||= doubted && handled;
    run.when(!doubted, () => settle(run, promise, state, doubted ? maybeOneOf([value]) : value));
  };
  const sink: Sink = new Sink(run, {
    next(value): void {
      doubted ||= !sink.sure();
      filled ||= sink.sure();
      last = doubted ? maybeOneOf([last ?? value, value]) : value;
      if (!first) return;
      end("resolved", value);
      sink.unsubscribe();
    },
    error: (error) => (doubted ||= !sink.sure(), end("rejected", error)),
    complete(): void {
      doubted ||= !sink.sure();
      const value = last ?? fallback;
      if (value) end("resolved", value);
      if (!filled && !fallback) end("rejected", LIBRARY_ERROR);
    },
  });
  known.connect(sink);
  return promise;
}

function streamMember(run: Run, source: Value, name: string): Value | undefined {
  if (source.kind !== "stream") return undefined;
  const own = source.props.get(name) ?? ownMembers.get(source)?.(name);
  if (own) return own;
  switch (name) {
    case "pipe":
      return native(variadic(({ args }) => piped(run, source, ...args)));
    case "subscribe":
      return native(takes(3, ({ args }) => subscribeWith(run, source, args)));
    case "asObservable":
      return native(takes(0, () => stream(run, source.connect, source.hot)));
    case "toPromise":
      return native(takes(0, (call) => valueFrom(call, source, false, UNDEFINED)));
    case "forEach":
      return native(variadic(({ args }) => {
        subscribe(run, vagueStream({ run, args }, source), {});
        return UNKNOWN;
      }));
    default:
      return name === "closed" ? some("Boolean") : UNKNOWN;
  }
}

function sample(run: Run, slot: Slot): Value | undefined {
  const { origin, variant } = slot;
  if (variant.kind !== "stream") return undefined;
  const pick = run.choices.get(origin.key)?.kind;
  const name = origin.name.replace(/\$$/, "");
  const content = (): Value => {
    const part = partOf(run, slot, "value", { type: variant.element, name, verb: "emits" });
    const { keys = [] } = part.value.kind === "object" && run.hints.get(part.origin.key) || {};
    for (const key of keys) get(run, part.value, key);
    return part.value;
  };
  const later = pick === "again" && content()
    ? partOf(run, slot, "next", {
      type: variant.element,
      name,
      label: `${origin.label} next`,
      verb: "emits",
    })
    : undefined;
  // A subject is made with its first value, whether or not anything listens.
  if (variant.form === "subject" && pick !== "silent") content();
  return stream(run, (sink) => {
    if (pick === "silent") return;
    if (pick === "fails") return sink.error(failureOf(run, slot));
    if (run.flow.guarded && variant.form === "observable") {
      run.offer([flip(origin, { kind: "fails" })]);
    }
    // What the act has set so far may be set back as soon as the stream emits.
    const variation = run.acting && run.writes.length > run.writesBefore;
    run.offer([{ ...flip(origin, { kind: "silent" }), repair: true, variation }]);
    if ((!run.acting || pick === "open") && variant.form === "observable") {
      noteSubscriber(run, slot, sink);
    }
    if (variant.form === "observable" && !pick && run.certain) emittingOnce(run).add(origin);
    if (!isNever(variant.element)) sink.next(content());
    if (pick === "again" && !sink.closed) sink.next(later!.value);
    if (variant.form !== "subject" && pick !== "open") sink.complete();
  });
}

function noteCall(invocation: Invocation, path: string): void {
  const { run, site } = invocation;
  if (!path.startsWith("rxjs#") || !site) return;
  latestCalls(run).set(site, invocation);
  const symbol = symbolAt(run.checker, site.expression);
  rxjsOf(run).legacy ||= isOfLegacy(symbol && resolveAlias(run.checker, symbol));
}

export const STREAM_MEMBERS: Models = { member: streamMember, sample, onLibraryCall: noteCall };
