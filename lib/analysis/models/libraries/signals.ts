import { get, set } from "../../interpreter/access.ts";
import { apply } from "../../interpreter/calls.ts";
import { takes } from "../../interpreter/declared.ts";
import { type Models, within } from "../../interpreter/model_table.ts";
import { Dead, type Run } from "../../interpreter/run.ts";
import { partOf } from "../../interpreter/slot.ts";
import {
  type Declared,
  type FunctionValue,
  type Model,
  native,
  type ObjectValue,
  primitive,
  procedure,
  some,
  UNDEFINED,
  UNKNOWN,
  type Value,
  variadic,
} from "../../interpreter/value.ts";
import { injectorOf } from "./angular.ts";
import { stream, subject, subscribe } from "./streams.ts";

export function readonlySignal(read: () => Value, cell?: ObjectValue): FunctionValue {
  return { ...native(variadic(read)), signal: true, cell };
}

/** What lets a scenario arrange the signal of a cell when the code reads it. */
export const onSignalRead = new WeakMap<ObjectValue, (value: Value) => Value>();

/** A signal over a cell. A cell without a value falls back on `initial`. */
export function writableSignal(run: Run, cell: ObjectValue, initial?: () => Value): FunctionValue {
  const read = (): Value => {
    const value = cell.props.get("value") ?? initial?.() ?? UNDEFINED;
    return onSignalRead.get(cell)?.(value) ?? value;
  };
  const write = (value: Value): void => set(run, cell, "value", value);
  const signal = readonlySignal(read, cell);
  signal.props.set("set", procedure(write));
  signal.props.set("update", procedure((change) => write(apply(run, change, read()))));
  signal.props.set("asReadonly", native(takes(0, () => readonlySignal(read, cell))));
  return signal;
}

/** An input or a query that has no value until the test gives it one. */
const unset: Model = ({ run, site }) =>
  writableSignal(run, run.object(), () => {
    throw new Dead(`${site?.getText().replace(/[<(].*/s, "")} is read before it has a value`);
  });

const holding: Model = ({ run, args }) =>
  writableSignal(run, run.object({ value: args[0] ?? UNDEFINED }));

const effect: Model = ({ run, args }) => {
  const { certain } = run;
  if (args[0]?.kind === "function") {
    injectorOf(run).effects.push(() =>
      run.when(certain, () => apply(run, args[0], native(variadic(() => UNDEFINED))))
    );
  }
  return some("Object");
};

/** A resource loads in an effect, so a test sees it before it has a value. */
const resource: Model = ({ run, args: [first = UNDEFINED, second] }) => {
  const options = first.kind === "object" ? first : second;
  const fallback = options ? get(run, options, "defaultValue") : UNDEFINED;
  const callbacks = first.kind === "object" ? [...first.props.values()] : [first];
  const load = (): void => {
    for (const callback of callbacks.filter(({ kind }) => kind === "function")) {
      run.maybe(() => apply(run, callback, UNKNOWN));
    }
  };
  // Reading its state computes its request.
  const state = (value: Value): Value => readonlySignal(() => (load(), value));
  injectorOf(run).effects.push(load);
  return {
    ...run.object({
      value: state(fallback),
      hasValue: state(
        fallback.kind === "primitive" ? primitive(fallback.value !== undefined) : some("Boolean"),
      ),
      isLoading: state(some("Boolean")),
      error: state(UNDEFINED),
    }),
    open: true,
  };
};

const core: Record<string, Declared> = {
  signal: takes(1, holding),
  input: takes(2, holding),
  model: takes(2, holding),
  "input.required": takes(1, unset),
  "model.required": takes(1, unset),
  "viewChild.required": takes(2, unset),
  "contentChild.required": takes(2, unset),
  viewChild: takes(2, (call) => holding({ ...call, args: [] })),
  contentChild: takes(2, (call) => holding({ ...call, args: [] })),
  viewChildren: takes(2, (call) => holding({ ...call, args: [call.run.array([])] })),
  contentChildren: takes(2, (call) => holding({ ...call, args: [call.run.array([])] })),
  output: takes(1, ({ run }) => subject(run)),
  computed: takes(1, ({ run, args }) => {
    // A computed signal runs again only when something was written since.
    let cached: { value: Value; writes: number; epoch: number } | undefined;
    return readonlySignal(() => {
      if (cached?.writes === run.writes.length && cached.epoch === run.flow.epoch) {
        return cached.value;
      }
      const value = apply(run, args[0]);
      cached = { value, writes: run.writes.length, epoch: run.flow.epoch };
      return value;
    });
  }),
  linkedSignal: takes(
    1,
    ({ run, args: [from = UNDEFINED] }) =>
      writableSignal(run, run.object(), () => {
        if (from.kind === "function") return apply(run, from);
        const computation = get(run, from, "computation");
        return apply(run, computation, apply(run, get(run, from, "source")), UNDEFINED);
      }),
  ),
  untracked: takes(1, ({ run, args }) => apply(run, args[0])),
  effect: takes(2, effect),
  afterNextRender: takes(2, effect),
  afterRenderEffect: takes(2, effect),
  resource: takes(1, resource),
};

export const SIGNALS: Models = {
  sample(run, slot): Value | undefined {
    if (slot.variant.kind !== "signal") return undefined;
    const { value } = partOf(run, slot, "value", { type: slot.variant.element });
    return writableSignal(run, { ...run.object({ value }), epoch: 0 });
  },
  functions: {
    ...within("@angular/core", core),
    "@angular/core/rxjs-interop#rxResource": takes(1, resource),
    "@angular/common/http#httpResource": takes(2, resource),
    "@angular/core/rxjs-interop#toSignal": takes(
      2,
      ({ run, args: [source = UNKNOWN, options] }) => {
        const cell = run.object({ value: options ? get(run, options, "initialValue") : UNDEFINED });
        let failed = false;
        const next = (value: Value): void => set(run, cell, "value", value);
        subscribe(run, source, { next, error: () => void (failed ||= run.certain), complete() {} });
        return readonlySignal(() => {
          if (failed) throw new Dead("a signal is read after its Observable failed");
          return cell.props.get("value")!;
        });
      },
    ),
    "@angular/core/rxjs-interop#toObservable": takes(2, ({ run, args: [signal] }) => {
      return stream((observer) =>
        void injectorOf(run).effects.push(() => observer.next(apply(run, signal)))
      );
    }),
  },
};
