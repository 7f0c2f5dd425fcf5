import type ts from "typescript";
import type { ClassFacts } from "../class_facts.ts";
import { get } from "../interpreter/access.ts";
import { apply } from "../interpreter/calls.ts";
import { type Flip, flip, type Origin, quiet, varied } from "../interpreter/choice.ts";
import { flipTo } from "../interpreter/conditions.ts";
import type { Run } from "../interpreter/run.ts";
import { type Slot, slotFor } from "../interpreter/slot.ts";
import { isNullish, type ObjectValue, partsOf, type Value } from "../interpreter/value.ts";
import { storeStates } from "../models/libraries/ngrx/component_store.ts";
import { stateSourceOf } from "../models/libraries/ngrx/state_source.ts";
import { onSignalRead } from "../models/libraries/signals/signals.ts";
import { shapeOf, typeOfProperty } from "../shape.ts";
import { stateSourceIn } from "../store_facts.ts";
import type { StateAccess } from "../trace.ts";
import { after, typeOfMember } from "./fields.ts";
import type { Stage } from "./scenario.ts";

export interface StateStep {
  readonly kind: "patchState";
  readonly via: StateAccess;
  readonly slots: readonly Slot[];
}

const PREFIX = "state:";

/** How a test can patch the subject's state, if it is a store. */
function accessTo(run: Run, { facts, unprotects }: Stage, subject: Value): StateAccess | undefined {
  if (storeStates.has(subject)) return facts!.members.has("patchState") ? undefined : "method";
  if (!stateSourceOf(subject)) return undefined;
  const source = stateSourceIn(facts!.type);
  const signals = source && run.checker.getTypeOfSymbol(source);
  const isWritable = (type: ts.Type): boolean => !!type.getProperty("asReadonly");
  const isOpen = !signals || isWritable(signals) ||
    signals.getProperties().some((each) => isWritable(run.checker.getTypeOfSymbol(each)));
  return isOpen ? "writable" : unprotects ? "protected" : undefined;
}

function originOf(run: Run, facts: ClassFacts, name: string): Origin | undefined {
  const base = { key: PREFIX + name, name, label: name };
  const state = facts.members.get(name)?.state;
  // The entries of a collection must agree with each other, so only its own methods fill it.
  if (state) {
    return /^(ids|entityMap)$|(Ids|EntityMap)$/.test(name) && hasEntities(facts)
      ? undefined
      : { ...base, ...state };
  }
  const [stream] = shapeOf(run.checker, typeOfMember(run, facts, "state$")).variants;
  const property = stream?.kind === "stream" && stream.element?.getProperty(name);
  return property ? { ...base, type: typeOfProperty(run.checker, property) } : undefined;
}

function hasEntities({ members }: ClassFacts): boolean {
  return [...members.keys()].some((name) => /^entityMap$|EntityMap$/.test(name));
}

/** Patches a store with the entries that this run has chosen. */
export function arrangeState(run: Run, stage: Stage, subject: ObjectValue): StateStep[] {
  const slots = [...run.choices.keys()].filter((key) => /^state:[^/(]+$/.test(key))
    .flatMap((key) => originOf(run, stage.facts!, key.slice(PREFIX.length)) ?? [])
    .map((origin) => slotFor(run, origin));
  const via = slots.length > 0 && accessTo(run, stage, subject);
  if (!via) return [];
  const patch = run.object(
    Object.fromEntries(slots.map(({ origin, value }) => [origin.name, value])),
  );
  if (via === "method") apply(run, get(run, subject, "patchState"), patch);
  else stateSourceOf(subject)!.patch([patch]);
  return [{ kind: "patchState", via, slots }];
}

/** From now on, reading an entry of a store's state offers to choose it. */
export function watchState(run: Run, stage: Stage, subject: ObjectValue): void {
  const patchable = accessTo(run, stage, subject) !== undefined;
  const read = (name: string, value: Value): Value => {
    if (value.origin || run.choices.has(PREFIX + name)) return value;
    const origin = patchable && originOf(run, stage.facts!, name);
    const isEmpty = isNullish(value) ||
      ((value.kind === "array" || value.kind === "object") && partsOf(value).length === 0);
    const flips = origin ? [flip(origin, { kind: "present" })] : writersOf(stage, name);
    run.offer(isEmpty ? flips : flips.map(varied));
    return origin && value.kind === "primitive" ? { ...value, origin } : value;
  };
  const state = storeStates.get(subject)?.();
  if (patchable && state?.kind === "object" && !state.origin) state.onRead = read;
  const start = run.writes.length;
  for (const [name, { cell }] of stateSourceOf(subject)?.signals ?? []) {
    const isWritten = (): boolean => run.writes.slice(start).some(({ object }) => object === cell);
    onSignalRead.set(cell!, (value) => isWritten() ? value : read(name, value));
  }
}

function writersOf({ writers }: Stage, name: string): Flip[] {
  return (writers.get(name) ?? []).map(after);
}

/** Ways to give the entries that the act patches another value first, so that the patch shows. */
export function stateContrasts(run: Run, stage: Stage): Flip[] {
  const subject = run.subject!;
  const written = new Set(run.writes.slice(run.writesBefore).map(({ object }) => object));
  return [...stateSourceOf(subject)?.signals ?? []].flatMap(([name, { cell }]) => {
    const origin = accessTo(run, stage, subject) && originOf(run, stage.facts!, name);
    if (!origin || !written.has(cell!)) return [];
    const now = cell!.props.get("value");
    const isTrue = now?.kind === "primitive" && now.value === true;
    return (isTrue ? flipTo(run, origin, false) : [flip(origin, { kind: "present" })]).map(quiet);
  });
}
