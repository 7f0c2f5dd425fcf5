import type ts from "typescript";
import { get } from "../interpreter/access.ts";
import { apply } from "../interpreter/calls.ts";
import { type Flip, flip, type Origin, quiet, varied } from "../interpreter/choice.ts";
import { flipTo } from "../interpreter/conditions.ts";
import type { Run } from "../interpreter/run.ts";
import { type Slot, slotFor } from "../interpreter/slot.ts";
import { isNullish, type ObjectValue, partsOf, type Value } from "../interpreter/value.ts";
import { storeStates } from "../models/libraries/ngrx/component_store.ts";
import { injectedStores, stateSourceOf } from "../models/libraries/ngrx/state_source.ts";
import { onSignalRead } from "../models/libraries/signals/signals.ts";
import { shapeOf, typeOfProperty } from "../shape.ts";
import { stateOf, stateSourceIn } from "../store_facts.ts";
import type { StateAccess } from "../trace.ts";
import { after, typeOfMember } from "./fields.ts";
import type { Stage } from "./scenario.ts";

export interface StateStep {
  readonly kind: "patchState";
  readonly via: StateAccess;
  readonly double?: string;
  readonly slots: readonly Slot[];
}

/** The subject, or a real dependency, whose state a test may arrange. */
interface Store {
  readonly value: Value;
  readonly double?: string;
  /** Absent if a test cannot patch it. */
  readonly via?: StateAccess;
  originOf(entry: string): Origin | undefined;
}

const PREFIX = "state:";

function storesOf(run: Run, stage: Stage): Store[] {
  const { checker } = run;
  const { members, type } = stage.facts!;
  const value = run.subject!;
  const injected = [...injectedStores(run)].map(([double, { value, type }]) =>
    signalStore(run, stage, { value, double }, type, stateOf(checker, type))
  );
  if (storeStates.has(value)) {
    const originOf = (name: string): Origin | undefined => {
      const [stream] = shapeOf(checker, typeOfMember(run, stage.facts!, "state$")).variants;
      const property = stream?.kind === "stream" && stream.element?.getProperty(name);
      if (!property) return undefined;
      return { key: PREFIX + name, name, label: name, type: typeOfProperty(checker, property) };
    };
    return [
      { value, via: members.has("patchState") ? undefined : "method", originOf },
      ...injected,
    ];
  }
  if (!stateSourceOf(value)) return injected;
  const entries = [...members].filter(([, { state }]) => state)
    .map(([name, { state }]) => [name, state!.type] as const);
  return [signalStore(run, stage, { value }, type, new Map(entries)), ...injected];
}

function signalStore(
  { checker }: Run,
  { unprotects }: Stage,
  store: Pick<Store, "value" | "double">,
  type: ts.Type,
  entries: ReadonlyMap<string, ts.Type | undefined>,
): Store {
  const source = stateSourceIn(type);
  const signals = source && checker.getTypeOfSymbol(source);
  const isWritable = (type: ts.Type): boolean => !!type.getProperty("asReadonly");
  const isOpen = !signals || isWritable(signals) ||
    signals.getProperties().some((each) => isWritable(checker.getTypeOfSymbol(each)));
  // The entries of a collection must agree with each other, so only its own methods fill it.
  const isOfCollection = (name: string): boolean =>
    /^(ids|entityMap)$|(Ids|EntityMap)$/.test(name) &&
    [...entries.keys()].some((each) => /^entityMap$|EntityMap$/.test(each));
  const originOf = (name: string): Origin | undefined => {
    if (!entries.has(name) || isOfCollection(name) || name.startsWith("_")) return undefined;
    const label = store.double ? `${store.double}.${name}` : name;
    return { key: PREFIX + label, name, label, type: entries.get(name) };
  };
  return { ...store, via: isOpen ? "writable" : unprotects ? "protected" : undefined, originOf };
}

/** Patches each store with the entries that this run has chosen. */
export function arrangeState(run: Run, stage: Stage, subject: ObjectValue): StateStep[] {
  const chosen = [...run.choices.keys()].filter((key) => /^state:[^/(]+$/.test(key));
  if (chosen.length === 0) return [];
  return storesOf(run, stage).flatMap(({ value, double, via, originOf }): StateStep[] => {
    const slots = chosen.flatMap((key) => {
      const origin = originOf(key.replace(/.*[:.]/, ""));
      return origin?.key === key ? [slotFor(run, origin)] : [];
    });
    if (!via || slots.length === 0) return [];
    const patch = run.object(
      Object.fromEntries(slots.map(({ origin, value }) => [origin.name, value])),
    );
    if (via === "method") apply(run, get(run, subject, "patchState"), patch);
    else stateSourceOf(value)!.patch([patch]);
    return [{ kind: "patchState", via, double, slots }];
  });
}

/** From now on, reading an entry of a store's state offers to choose it. */
export function watchState(run: Run, stage: Stage): void {
  const start = run.writes.length;
  for (const { value: store, double, via, originOf } of storesOf(run, stage)) {
    const read = (name: string, value: Value): Value => {
      const origin = via && originOf(name);
      if (value.origin || (origin && run.choices.has(origin.key))) return value;
      const isEmpty = isNullish(value) ||
        ((value.kind === "array" || value.kind === "object") && partsOf(value).length === 0);
      const writers = double ? [] : stage.writers.get(name) ?? [];
      const flips = origin ? [flip(origin, { kind: "present" })] : writers.map(after);
      run.offer(isEmpty ? flips : flips.map(varied));
      return origin && value.kind === "primitive" ? { ...value, origin } : value;
    };
    const state = storeStates.get(store)?.();
    if (via && state?.kind === "object" && !state.origin) state.onRead = read;
    for (const [name, { cell }] of stateSourceOf(store)?.signals ?? []) {
      const isWritten = (): boolean =>
        run.writes.slice(start).some(({ object }) => object === cell);
      onSignalRead.set(cell!, (value) => isWritten() ? value : read(name, value));
    }
  }
}

/** Ways to give the entries that the act patches another value first, so that the patch shows. */
export function stateContrasts(run: Run, stage: Stage): Flip[] {
  const written = new Set(run.writes.slice(run.writesBefore).map(({ object }) => object));
  return storesOf(run, stage).flatMap(({ value, via, originOf }) =>
    [...stateSourceOf(value)?.signals ?? []].flatMap(([name, { cell }]) => {
      const origin = via && originOf(name);
      if (!origin || !written.has(cell!)) return [];
      const now = cell!.props.get("value");
      const isTrue = now?.kind === "primitive" && now.value === true;
      return (isTrue ? flipTo(run, origin, false) : [flip(origin, { kind: "present" })]).map(quiet);
    })
  );
}

/** Ways to change the stores that the subject watches. */
export function watchedStates(run: Run, stage: Stage): Flip[] {
  return storesOf(run, stage).flatMap(({ value, via, originOf }) => {
    const source = stateSourceOf(value);
    const names = via && source?.watchers.size ? [...source.signals.keys()] : [];
    return names.flatMap((name) => originOf(name) ?? [])
      .map((origin) => varied(flip(origin, { kind: "present" }, "changes")));
  });
}
