import type { ClassFacts } from "../class_facts.ts";
import { get } from "../interpreter/access.ts";
import { apply } from "../interpreter/calls.ts";
import { flip, type Origin, varied } from "../interpreter/choice.ts";
import type { Run } from "../interpreter/run.ts";
import { type Slot, slotFor } from "../interpreter/slot.ts";
import { isNullish, type ObjectValue, partsOf } from "../interpreter/value.ts";
import { storeStates } from "../models/libraries/component_store.ts";
import { shapeOf, typeOfProperty } from "../shape.ts";
import { typeOfMember } from "./fields.ts";

export interface StateStep {
  readonly kind: "patchState";
  readonly slots: readonly Slot[];
}

const PREFIX = "state:";

function originOf(run: Run, facts: ClassFacts, name: string): Origin | undefined {
  const [stream] = shapeOf(run.checker, typeOfMember(run, facts, "state$")).variants;
  const property = stream?.kind === "stream" && stream.element?.getProperty(name);
  if (!property) return undefined;
  return { key: PREFIX + name, name, label: name, type: typeOfProperty(run.checker, property) };
}

/** Patches a component store with the entries that this run has chosen. */
export function arrangeState(run: Run, facts: ClassFacts, subject: ObjectValue): StateStep[] {
  const slots = [...run.choices.keys()].filter((key) => /^state:[^/(]+$/.test(key))
    .flatMap((key) => originOf(run, facts, key.slice(PREFIX.length)) ?? [])
    .map((origin) => slotFor(run, origin));
  if (slots.length === 0) return [];
  const patch = run.object(
    Object.fromEntries(slots.map(({ origin, value }) => [origin.name, value])),
  );
  apply(run, get(run, subject, "patchState"), patch);
  return [{ kind: "patchState", slots }];
}

/** From now on, reading an entry of a component store's state offers to choose it. */
export function watchState(run: Run, facts: ClassFacts, subject: ObjectValue): void {
  const state = storeStates.get(subject)?.();
  if (state?.kind !== "object" || state.origin || facts.members.has("patchState")) return;
  state.onRead = (name, value) => {
    const origin = !value.origin && !run.choices.has(PREFIX + name) && originOf(run, facts, name);
    if (!origin) return value;
    const isEmpty = isNullish(value) ||
      ((value.kind === "array" || value.kind === "object") && partsOf(value).length === 0);
    const present = flip(origin, { kind: "present" });
    run.offer([isEmpty ? present : varied(present)]);
    return value.kind === "primitive" ? { ...value, origin } : value;
  };
}
