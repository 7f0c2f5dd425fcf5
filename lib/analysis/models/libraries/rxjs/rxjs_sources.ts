import { apply } from "../../../interpreter/calls.ts";
import { anything, options, takes } from "../../../interpreter/declared.ts";
import { type Models, within } from "../../../interpreter/model_table.ts";
import type { Run } from "../../../interpreter/run.ts";
import {
  type Declared,
  type Model,
  primitive,
  procedure,
  some,
  UNDEFINED,
  type Value,
  variadic,
} from "../../../interpreter/value.ts";
import { onLent } from "../doubt.ts";
import { piped, valueFrom } from "./stream_members.ts";
import {
  type Call,
  operating,
  operatorValue,
  rxjsOf,
  stream,
  toStream,
  vagueStream,
} from "./streams.ts";
import { addTeardown, sinkOf, subscriptionValue } from "./subscriptions.ts";

export function emptyStream(run: Run): Value {
  return stream(run, (sink) => sink.complete());
}

function streamConstant(run: Run, path: string): Value | undefined {
  if (path === "rxjs#EMPTY") return emptyStream(run);
  return path === "rxjs#NEVER" ? stream(run, () => {}) : undefined;
}

/** Whether a list of values or sources ends with a scheduler, which changes when they emit. */
export function isScheduled({ args }: Call): boolean {
  const last = args.at(-1);
  return last?.kind === "unknown" && /^rxjs#\w+Scheduler$/.test(last.library ?? "");
}

const observable: Model = ({ run, args: [producer] }) =>
  stream(run, (sink) => {
    const subscriber = subscriptionValue(sink);
    for (const name of ["next", "error", "complete"] as const) {
      subscriber.props.set(name, procedure(sink[name]));
    }
    // RxJS 6 links a subscriber to the others only after it has started.
    if (rxjsOf(run).legacy) subscriber.props.set("closed", some("Boolean"));
    sinkOf.set(subscriber, sink);
    let lent = false;
    subscriber.forget = () => {
      if (lent) return;
      lent = true;
      vagueStream({ run, args: [] }).connect(sink);
    };
    onLent.set(subscriber, subscriber.forget);
    addTeardown(sink, apply(run, producer, subscriber));
  });

const valueOf = (first: boolean): Declared =>
  takes([anything, options("defaultValue")], (call) => {
    const [source = UNDEFINED, config] = call.args;
    const given = config?.kind === "object" ? config.props.get("defaultValue") : undefined;
    return valueFrom(call, source, first, config?.kind === "object" ? given ?? UNDEFINED : given);
  });

const throwError: Model = ({ run, args: [error = UNDEFINED] }) => {
  const makes = error.kind === "function" && !rxjsOf(run).legacy;
  return stream(run, (sink) => sink.error(makes ? apply(run, error) : error));
};

const iif: Model = (call) => {
  const { run, args: [test, yes = emptyStream(run), no = emptyStream(run)] } = call;
  return operating(call, (it) => {
    const use = (source: Value) => (): void => toStream(run, source).connect(it.out);
    it.branch(it.test(test), use(yes), use(no));
  }, true);
};

const sources: Record<string, Declared> = {
  of: variadic((call) =>
    isScheduled(call) ? vagueStream(call) : toStream(call.run, call.run.array(call.args))
  ),
  from: takes(1, ({ run, args: [source = UNDEFINED] }) => toStream(run, source)),
  throwError: takes(1, throwError),
  defer: takes(
    1,
    ({ run, args: [factory] }) =>
      stream(run, (sink) => toStream(run, apply(run, factory)).connect(sink)),
  ),
  iif: takes(3, iif),
  firstValueFrom: valueOf(true),
  lastValueFrom: valueOf(false),
  isObservable: takes(
    1,
    ({ args: [value = UNDEFINED] }) =>
      value.kind === "unknown" || (value.kind === "object" && value.open)
        ? some("Boolean")
        : primitive(value.kind === "stream"),
  ),
  pipe: variadic(({ run, args }) => operatorValue(run, (source) => piped(run, source, ...args))),
  identity: variadic(({ args: [value = UNDEFINED] }) => value),
  noop: variadic(() => UNDEFINED),
};

export const RXJS_SOURCES: Models = {
  value: streamConstant,
  functions: { ...within("rxjs", sources), "new rxjs#Observable": takes(1, observable) },
};
