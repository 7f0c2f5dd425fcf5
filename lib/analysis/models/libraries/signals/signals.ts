import { get } from "../../../interpreter/access.ts";
import { Attached } from "../../../interpreter/attached.ts";
import { apply } from "../../../interpreter/calls.ts";
import { truthOf } from "../../../interpreter/conditions.ts";
import { anything, options, takes } from "../../../interpreter/declared.ts";
import { type Models, within } from "../../../interpreter/model_table.ts";
import { Dead, type Run } from "../../../interpreter/run.ts";
import { partOf } from "../../../interpreter/slot.ts";
import {
  type Declared,
  type FunctionValue,
  type Invocation,
  type Model,
  native,
  numberOf,
  type ObjectValue,
  oneOf,
  primitive,
  procedure,
  some,
  UNDEFINED,
  UNKNOWN,
  type Value,
  variadic,
} from "../../../interpreter/value.ts";
import { shapeOf } from "../../../shape.ts";
import { option, plainEntries, sureSince } from "../doubt.ts";
import { subscribe } from "../rxjs/streams.ts";
import { Derived, SignalState, untracked } from "./reactive_graph.ts";

/** What lets a scenario arrange the signal of a cell when the code reads it. */
export const onSignalRead = new Attached<ObjectValue, (value: Value) => Value>();

/** The `transform` of each input that has one, and the state behind it. */
const inputs = new Attached<Value, { readonly state: SignalState; readonly transform?: Value }>();

export function readonlySignal(read: () => Value, cell?: ObjectValue): FunctionValue {
  return { ...native(variadic(read)), signal: true, cell };
}

/** `whenUnset` says why it cannot be read before it has a value. */
export function writableSignal(state: SignalState, whenUnset = ""): FunctionValue {
  const { run, cell } = state;
  const read = (): Value => {
    const value = state.read();
    if (!value) throw new Dead(whenUnset);
    return onSignalRead.get(cell)?.(value) ?? value;
  };
  const signal = readonlySignal(read, cell);
  const update = (change: Value): void => state.write(apply(run, change, untracked(run, read)));
  signal.props.set("set", procedure((value) => state.write(value)));
  signal.props.set("update", procedure(update));
  signal.props.set("asReadonly", native(takes(0, () => readonlySignal(read, cell))));
  signal.forget = () => state.forget();
  return signal;
}

export function signalOf(run: Run, value: Value, equal?: Value): FunctionValue {
  return writableSignal(new SignalState(run, run.object({ value }), equal));
}

export function computed(run: Run, compute: () => Value, equal?: Value): FunctionValue {
  const state = new Derived(run, compute, equal);
  return readonlySignal(() => state.read());
}

/** A signal that has a signal for each property of its value. */
export function deepSignal(run: Run, signal: FunctionValue): FunctionValue {
  const parts = new Map<string, Value>();
  const model = (name: string): Value | undefined => {
    const value = untracked(run, () => apply(run, signal));
    const isRecord = value.kind === "object" && !value.iterate;
    if (!isRecord || !(value.props.has(name) || value.spreads || run.slotOf(value))) return;
    if (!parts.has(name)) {
      parts.set(name, deepSignal(run, computed(run, () => get(run, apply(run, signal), name))));
    }
    return parts.get(name);
  };
  return { ...readonlySignal(() => apply(run, signal), signal.cell), model };
}

/**
 * What a field holds once a test has given its input or query a value. A fixture sets the signal
 * that is there, through its `transform`; any other test puts a plain signal in its place.
 */
export function givenSignal(run: Run, old: Value, given: Value): Value {
  const { state, transform } = inputs.get(old) ?? {};
  let value = given;
  if (transform) {
    value = UNKNOWN;
    run.maybe(() => void (value = oneOf([given, apply(run, transform, given)])));
  }
  if (state?.held) run.maybe(() => state.write(value));
  return signalOf(run, value);
}

/** An input or a query. One that is required has no value until the test gives it one. */
function bound({ run, site }: Invocation, value?: Value, options?: Value): Value {
  const state = new SignalState(run, run.object(value && { value }));
  const name = value ? "" : site?.getText().replace(/[<(].*/s, "");
  const signal = writableSignal(state, `${name} is read before it has a value`);
  const unclear = options && options.kind !== "primitive" && !plainEntries(options);
  inputs.set(signal, { state, transform: unclear ? UNKNOWN : option(options, "transform") });
  return signal;
}

const linkedSignal: Model = ({ run, args: [from = UNDEFINED, options] }) => {
  if (from.kind === "function") {
    return writableSignal(new Derived(run, () => apply(run, from), option(options, "equal")));
  }
  const sure = sureSince(run);
  let last: Value | undefined;
  let doubted = false;
  const compute = (value?: Value): Value => {
    const source = apply(run, option(from, "source"));
    const known = value && last && !doubted;
    const previous = known ? run.object({ source: last!, value }) : value ? UNKNOWN : UNDEFINED;
    doubted = !sure();
    last = source;
    return apply(run, option(from, "computation"), source, previous);
  };
  return writableSignal(new Derived(run, compute, option(from, "equal")));
};

const toSignal: Model = ({ run, args: [source = UNKNOWN, options] }) => {
  const initial = options ? get(run, options, "initialValue") : UNDEFINED;
  const equal = option(options, "equal");
  const state = new SignalState(run, run.object({ value: initial }), equal);
  const sure = sureSince(run);
  const required = truthOf(option(options, "requireSync") ?? UNDEFINED);
  let emitted = false;
  let failed: boolean | undefined = false;
  const failures = new SignalState(run, run.object({ value: UNDEFINED }));
  const next = (value: Value): void => {
    // Where a value is required, there is none to compare the first with.
    if (required && !emitted && equal) state.cell.props.delete("value");
    emitted = true;
    state.write(value);
  };
  const error = (): void => {
    failed ||= sure() || undefined;
    failures.write(run.object());
  };
  untracked(run, () => subscribe(run, source, { next, error, complete() {} }));
  if (required && !emitted) throw new Dead("an Observable that must emit at once does not");
  const latest = computed(run, () => state.read()!, equal);
  return readonlySignal(() => {
    failures.read();
    run.given(failed, () => {
      throw new Dead("a signal is read after its Observable failed");
    });
    return apply(run, latest);
  });
};

const booleanAttribute: Model = ({ args: [value = UNDEFINED] }) => {
  if (value.kind !== "primitive") return some("Boolean");
  const given = value.value;
  return primitive(typeof given === "boolean" ? given : given != null && given !== "false");
};

const numberAttribute: Model = ({ args: [value] }) =>
  Number.isFinite(numberOf(value)) ? value : some("Number");

const EQUAL = options("equal", "debugName");
const optional = takes(2, (call) => bound(call, call.args[0] ?? UNDEFINED, call.args[1]));
const required = takes(1, (call) => bound(call, undefined, call.args[0]));
const query = (value: (run: Run) => Value | undefined): Declared =>
  takes(2, (call) => bound(call, value(call.run)));

const core: Record<string, Declared> = {
  signal: takes(
    [anything, EQUAL],
    ({ run, args: [value = UNDEFINED, given] }) => signalOf(run, value, option(given, "equal")),
  ),
  computed: takes(
    [anything, EQUAL],
    ({ run, args: [work, given] }) => computed(run, () => apply(run, work), option(given, "equal")),
  ),
  linkedSignal: takes([
    (from) =>
      from.kind === "function" || options("source", "computation", "equal", "debugName")(from),
    EQUAL,
  ], linkedSignal),
  untracked: takes(1, ({ run, args }) => untracked(run, () => apply(run, args[0]))),
  input: optional,
  model: optional,
  "input.required": required,
  "model.required": required,
  viewChild: query(() => UNDEFINED),
  contentChild: query(() => UNDEFINED),
  "viewChild.required": query(() => undefined),
  "contentChild.required": query(() => undefined),
  viewChildren: query((run) => run.array([])),
  contentChildren: query((run) => run.array([])),
  booleanAttribute: takes(1, booleanAttribute),
  numberAttribute: takes(2, numberAttribute),
};

export const SIGNALS: Models = {
  sample(run, slot): Value | undefined {
    if (slot.variant.kind !== "signal") return undefined;
    const { value } = partOf(run, slot, "value", { type: slot.variant.element });
    const signal = writableSignal(new SignalState(run, { ...run.object({ value }), epoch: 0 }));
    const { type } = slot.variant;
    const model = (name: string): Value | undefined => {
      const part = type?.getProperty(name);
      const isDeep = part && !type!.getProperty("asReadonly") &&
        shapeOf(run.checker, run.checker.getTypeOfSymbol(part)).variants[0]?.kind === "signal";
      if (!isDeep) return undefined;
      slot.deep = true;
      return get(run, deepSignal(run, signal), name);
    };
    return { ...signal, model };
  },
  functions: {
    ...within("@angular/core", core),
    "@angular/core/rxjs-interop#toSignal": takes([
      anything,
      options("initialValue", "requireSync", "equal", "injector", "manualCleanup", "debugName"),
    ], toSignal),
  },
};
