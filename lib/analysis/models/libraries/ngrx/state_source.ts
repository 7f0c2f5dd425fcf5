import type ts from "typescript";
import { copyInto, excerpt, get, keysOf } from "../../../interpreter/access.ts";
import { Attached } from "../../../interpreter/attached.ts";
import { apply } from "../../../interpreter/calls.ts";
import { takes } from "../../../interpreter/declared.ts";
import { forget } from "../../../interpreter/forgetting.ts";
import { type Models, within } from "../../../interpreter/model_table.ts";
import { Dead, perRun, type Run } from "../../../interpreter/run.ts";
import { callUnknown } from "../../../interpreter/unfollowed.ts";
import {
  type ArrayValue,
  type FunctionValue,
  type Invocation,
  type Model,
  type ObjectValue,
  procedure,
  same,
  stringOf,
  UNDEFINED,
  UNKNOWN,
  type Value,
  variadic,
} from "../../../interpreter/value.ts";
import { Teardown } from "../rxjs/sink.ts";
import { shownBy, untracked } from "../signals/reactive_graph.ts";
import { computed, deepSignal, onSignalRead, signalOf } from "../signals/signals.ts";

/** The property by which a store, and each view of it, leads to its state. */
export const STATE_SOURCE = "[STATE_SOURCE]";

/** The real stores that the subject is given, by the name of the dependency. */
export const injectedStores = perRun(() => new Map<string, { value: Value; type: ts.Type }>());

const sources = new Attached<Value, StateSource>();

/** The state of a signal store or of a `signalState`: a signal for each of its entries. */
export class StateSource {
  readonly signals = new Map<string, FunctionValue>();
  readonly watchers = new Map<Value, Teardown>();
  /** What stands under `STATE_SOURCE`. */
  readonly key: Value;
  /** Whether it may have entries that are not known. */
  open = false;
  readonly #linked = new Set<string>();

  constructor(readonly run: Run) {
    this.key = { kind: "unknown", present: true, forget: () => this.forget() };
    sources.set(this.key, this);
  }

  /** Adds the entries of an object, and gives the signal by which the code reads each. */
  add(state: Value, linkedTo?: (value: Value) => FunctionValue): [string, Value][] {
    const keys = keysOf(this.run, state) as ArrayValue;
    this.open ||= !!keys.open;
    return keys.items.map((key) => {
      const name = stringOf(key)!;
      const value = get(this.run, state, name);
      const signal = linkedTo?.(value) ?? signalOf(this.run, value);
      if (linkedTo) this.#linked.add(name);
      this.signals.set(name, signal);
      return [name, deepSignal(this.run, signal)];
    });
  }

  /** `getState`, which tracks every entry. An entry counts as read only once the code reads it. */
  read(): ObjectValue {
    const { run } = this;
    const state = { ...run.object(), open: this.open };
    for (const [name, signal] of this.signals) {
      state.props.set(name, unnoticed(signal, () => apply(run, signal)));
    }
    state.onRead = (name, value) => {
      const cell = this.signals.get(name)?.cell;
      return cell?.props.get("value") === value ? onSignalRead.get(cell)?.(value) ?? value : value;
    };
    return state;
  }

  /** The state as a test would read it. */
  shown(): Value {
    const entries = [...this.signals].map(([name, { cell }]) => [name, shownBy(cell!)]);
    return { ...this.run.object(Object.fromEntries(entries)), open: this.open };
  }

  patch(updaters: readonly Value[]): void {
    const { run } = this;
    const current = untracked(run, () => this.read());
    const patched = new Set<string>();
    const next = updaters.reduce((state: ObjectValue, updater) => {
      const mayBeFunction = updater.kind === "unknown";
      const part = updater.kind === "function" || mayBeFunction
        ? apply(run, updater, state)
        : updater;
      const merged = { ...run.object(), onRead: current.onRead };
      for (const each of [state, part]) copyInto(run, merged, each);
      for (const [name, value] of merged.props) {
        const isGiven = part.kind === "object" && part.props.has(name);
        if (isGiven || value !== state.props.get(name)) patched.add(name);
      }
      return merged;
    }, current);
    for (const [name, signal] of this.signals) {
      if (!patched.has(name)) continue;
      const [old, value] = [current, next].map(({ props }) => props.get(name)!);
      // An entry that stays as it is is not set, so a linked one still follows its source.
      const isKnown = old.kind !== "unknown" && value.kind !== "unknown";
      const sets = !this.#linked.has(name) || (isKnown ? !same(old, value) : undefined);
      run.given(sets, () => apply(run, signal.props.get("set"), value));
    }
    for (const [watcher, life] of [...this.watchers]) {
      if (!life.closed) run.when(!life.mayBeClosed, () => this.notify(watcher));
    }
  }

  notify(watcher: Value): void {
    untracked(this.run, () => apply(this.run, watcher, this.read()));
  }

  /** Code that cannot be followed may patch it, at any time. */
  forget(): void {
    for (const signal of this.signals.values()) forget(this.run, signal);
  }
}

function unnoticed({ cell }: FunctionValue, read: () => Value): Value {
  const notice = cell && onSignalRead.get(cell);
  if (!notice) return read();
  onSignalRead.delete(cell);
  try {
    return read();
  } finally {
    onSignalRead.set(cell, notice);
  }
}

export function stateSourceOf(value: Value | undefined): StateSource | undefined {
  const holds = value?.kind === "object" || value?.kind === "function";
  const key = holds && value.props.get(STATE_SOURCE);
  return key ? sources.get(key) : undefined;
}

/** A function that is handed a state source. A stub of one would lack what it looks for. */
function onSource(work: (source: StateSource, invocation: Invocation) => Value): Model {
  return (invocation) => {
    const { run, args: [given = UNKNOWN], site } = invocation;
    const source = stateSourceOf(given);
    if (source) return work(source, invocation);
    if (run.slotOf(given)) throw new Dead(`${excerpt(site?.expression)} needs a real store`);
    return callUnknown(invocation);
  };
}

const signalState: Model = ({ run, args: [initial = UNKNOWN] }) => {
  const source = new StateSource(run);
  const state = computed(run, () => source.read());
  for (const [name, signal] of source.add(initial)) state.props.set(name, signal);
  state.props.set(STATE_SOURCE, source.key);
  return { ...state, forget: () => source.forget() };
};

const watchState = onSource((source, { run, args: [, watcher = UNKNOWN] }) => {
  const life = new Teardown(run);
  life.mayBeClosed = !run.certain;
  source.watchers.set(watcher, life);
  source.notify(watcher);
  return run.object({ destroy: procedure(life.unsubscribe) });
});

export const STATE_SOURCES: Models = {
  onLend: (_, value) => stateSourceOf(value)?.forget(),
  functions: within("@ngrx/signals", {
    signalState: takes(1, signalState),
    deepComputed: takes(
      1,
      ({ run, args }) => deepSignal(run, computed(run, () => apply(run, args[0]))),
    ),
    patchState: variadic(onSource((source, { args }) => (source.patch(args.slice(1)), UNDEFINED))),
    getState: takes(1, onSource((source) => source.read())),
    watchState: takes(3, watchState),
  }),
};
