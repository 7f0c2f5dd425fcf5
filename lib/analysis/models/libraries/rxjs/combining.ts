import { apply } from "../../../interpreter/calls.ts";
import { takes } from "../../../interpreter/declared.ts";
import { type Models, within } from "../../../interpreter/model_table.ts";
import type { Run } from "../../../interpreter/run.ts";
import {
  type Model,
  numberOf,
  UNDEFINED,
  type Value,
  variadic,
} from "../../../interpreter/value.ts";
import { plainEntries } from "../doubt.ts";
import { flatten } from "./flattening.ts";
import { isScheduled } from "./rxjs_sources.ts";
import { Sink } from "./sink.ts";
import {
  type Call,
  lift,
  operating,
  type Operation,
  operatorValue,
  rxjsOf,
  toStream,
  vagueOperator,
  vagueStream,
} from "./streams.ts";

/** For one subscription: `emit` passes on one value of each source. */
type Join = (it: Operation, sources: readonly Value[], emit: (values: Value[]) => void) => void;

/** A function over a list, a dictionary or separate sources, with or without a projection. */
function joining(join: Join): (call: Call) => Value {
  return (call) => {
    const { run } = call;
    const project = call.args.at(-1)?.kind === "function" ? call.args.at(-1) : undefined;
    const args = project ? call.args.slice(0, -1) : call.args;
    const only = args.length === 1 ? args[0] : undefined;
    const entries = only && plainEntries(only);
    const sources = only?.kind === "array" ? [...only.items] : [...entries?.values() ?? args];
    const unclear = only?.kind === "array"
      ? only.open
      : !entries && (only?.kind === "unknown" || only?.kind === "object");
    if (unclear || isScheduled(call)) return vagueStream(call);
    const keys = entries && [...entries.keys()];
    const whole = (values: Value[]): Value => {
      if (!keys) return project ? apply(run, project, ...values) : run.array(values);
      const object = run.object(Object.fromEntries(keys.map((key, at) => [key, values[at]])));
      return project ? apply(run, project, object) : object;
    };
    return operating(call, (it) => {
      if (sources.length === 0) it.out.complete();
      else join(it, sources, (values) => it.out.next(whole(values)));
    });
  };
}

/** The latest value of each source, once all have one. */
function allOf(latest: ReadonlyMap<number, Value>, sources: readonly Value[]): Value[] | undefined {
  return latest.size === sources.length ? sources.map((_, at) => latest.get(at)!) : undefined;
}

export const combineLatest = joining((it, sources, emit) => {
  const latest = new Map<number, Value>();
  let active = sources.length;
  sources.forEach((source, at) =>
    it.listen(source, {
      next(value): void {
        const values = allOf(latest.set(at, value), sources);
        if (values) emit(values);
      },
      complete: () => --active === 0 ? it.out.complete() : undefined,
    })
  );
});

const forkJoin = joining((it, sources, emit) => {
  const latest = new Map<number, Value>();
  const active = new Set(sources.keys());
  sources.forEach((source, at) =>
    it.listen(source, {
      next: (value) => void latest.set(at, value),
      complete: () => void active.delete(at),
      finalize(): void {
        if (active.size > 0 && latest.has(at)) return;
        const values = allOf(latest, sources);
        if (values) emit(values);
        it.out.complete();
      },
    })
  );
});

const zip = joining((it, sources, emit) => {
  const queues = sources.map((): Value[] => []);
  const ended = new Set<Value[]>();
  const isSpent = (queue: Value[]): boolean => ended.has(queue) && queue.length === 0;
  for (const [at, queue] of queues.entries()) {
    if (it.out.closed) return;
    it.listen(sources[at], {
      next(value): void {
        queue.push(value);
        if (queues.some(({ length }) => length === 0)) return;
        emit(queues.map((each) => each.shift()!));
        if (queues.some(isSpent)) it.out.complete();
      },
      complete: () => (ended.add(queue), isSpent(queue) ? it.out.complete() : undefined),
    });
  }
});

/** Subscribes to so many of the sources at a time. */
function merged(call: Call, sources: readonly Value[], concurrent: number | undefined): Value {
  const { run } = call;
  if (concurrent === undefined || isScheduled(call)) return vagueStream(call);
  if (sources.length === 1) return toStream(run, sources[0]);
  const list = toStream(run, run.array(sources));
  return operating(
    { run, args: sources },
    (it) => flatten(it, list, (source) => source, concurrent),
  );
}

function merge(call: Call): Value {
  const limit = numberOf(call.args.at(-1));
  return merged(call, limit === undefined ? call.args : call.args.slice(0, -1), limit ?? Infinity);
}

const concat = (call: Call): Value => merged(call, call.args, 1);

/** The operator that gives a function its source before its other arguments. */
const withSource = (create: (call: Call) => Value): Model => (call) =>
  operatorValue(call.run, (source) => create({ ...call, args: [source, ...call.args] }));

const padding = (order: (values: Value, source: Value) => Value[]): Model => (call) =>
  isScheduled(call) ? vagueOperator(call) : operatorValue(
    call.run,
    (source) => concat({ run: call.run, args: order(call.run.array(call.args), source) }),
  );

export function withLatestFrom(call: Call): Value {
  const { run, args } = call;
  const project = args.at(-1)?.kind === "function" ? args.at(-1) : undefined;
  const others = project ? args.slice(0, -1) : args;
  return lift(call, (it, source) => {
    const latest = new Map<number, Value>();
    others.forEach((other, at) =>
      it.listen(other, { next: (value) => void latest.set(at, value), complete() {} })
    );
    it.listen(source, {
      next(value): void {
        const rest = allOf(latest, others);
        if (!rest) return;
        it.out.next(project ? apply(run, project, value, ...rest) : run.array([value, ...rest]));
      },
    });
  });
}

export function takeUntil(run: Run, notifier: Value): Value {
  return lift({ run, args: [] }, (it, source) => {
    const { out } = it;
    if (!rxjsOf(run).legacy) {
      it.listen(notifier, { next: out.complete, complete() {} });
      return out.closed ? undefined : toStream(run, source).connect(out);
    }
    // RxJS 6 never lets go of a notifier that emits at once, and goes on after one that fails.
    let seen: boolean | undefined = false;
    const watcher: Sink = new Sink(run, {
      next: () => (seen ||= watcher.sure() || undefined, out.complete()),
      error: out.error,
      complete() {},
    });
    toStream(run, notifier).connect(watcher);
    it.branch(seen, undefined, () => {
      out.add(watcher.unsubscribe);
      if (!out.closed) return toStream(run, source).connect(out);
      run.maybe(() => it.listen(source).unsubscribe());
    });
  }, true);
}

export const COMBINING: Models = {
  functions: within("rxjs", {
    combineLatest: variadic(combineLatest),
    combineLatestWith: variadic(withSource(combineLatest)),
    forkJoin: variadic(forkJoin),
    zip: variadic(zip),
    zipWith: variadic(withSource(zip)),
    merge: variadic(merge),
    mergeWith: variadic(withSource(merge)),
    concat: variadic(concat),
    concatWith: variadic(withSource(concat)),
    startWith: variadic(padding((values, source) => [values, source])),
    endWith: variadic(padding((values, source) => [source, values])),
    withLatestFrom: variadic(withLatestFrom),
    takeUntil: takes(1, ({ run, args: [notifier = UNDEFINED] }) => takeUntil(run, notifier)),
  }),
};
