import type ts from "typescript";
import { asStream, isUntyped, shapeOf, type Variant, withoutNullish } from "../shape.ts";
import { flip, type Origin } from "./choice.ts";
import type { Run } from "./run.ts";
import { type ArrayValue, isNullish, numberOf, type Value } from "./value.ts";

const MAX_SAMPLE_ITEMS = 8;

export function shapeAt(run: Run, origin: Origin): ReturnType<typeof shapeOf> {
  return shapeOf(run.checker, run.hints.get(origin.key)?.type ?? origin.type);
}

/** Gives an untyped sample the type that the code takes it to have. */
export function refine(run: Run, value: Value, typeOf: () => ts.Type): void {
  const slot = run.slotOf(value);
  if (!slot || isNullish(value) || run.hints.get(slot.origin.key)?.type || slot.instance) return;
  if (/^double:[^/(]*$/.test(slot.origin.key) && slot.variant.kind === "object") return;
  const { checker } = run;
  const { variant, origin } = slot;
  const untyped = isUntyped(checker, origin.type);
  const inner = "element" in variant && isUntyped(checker, variant.element);
  if (!untyped && !inner && variant.kind !== "object") return;
  const type = withoutNullish(checker, typeOf());
  if (isUntyped(checker, type) || type === variant.type) return;
  const wanted = shapeOf(checker, type).variants[0];
  // A cast to `never` or `void` only silences the compiler.
  if (!wanted) return;
  if (inner && !untyped) {
    if (wanted.kind !== variant.kind || !("element" in wanted)) return;
    if (isUntyped(checker, wanted.element)) return;
  } else if (!untyped) {
    const narrower = !(variant.type && checker.isTypeAssignableTo(variant.type, type)) &&
      checker.isTypeAssignableTo(type, origin.type!);
    if (!narrower) return;
  }
  if (untyped && run.hints.get(origin.key)?.variant) run.hints.delete(origin.key);
  // What was guessed of its parts from their use gives way to their types.
  for (const key of untyped || inner ? run.hints.keys() : []) {
    if (key.startsWith(`${origin.key}/`) || key.startsWith(`${origin.key}(`)) run.hints.delete(key);
  }
  run.hint(origin.key, { type, ...(untyped ? { variant: wanted } : {}) });
}

/** Gives a sample the form that the code needs of it, if its type is silent or allows a choice. */
export function expectForm(run: Run, value: Value, wanted: Variant): void {
  const slot = run.slotOf(value);
  if (!slot || slot.variant.kind === wanted.kind || isNullish(value)) return;
  if (slot.variant.kind === "any") return run.hint(slot.origin.key, { variant: wanted });
  const variant = shapeAt(run, slot.origin).variants.find(({ kind }) => kind === wanted.kind);
  if (variant && !run.choices.has(slot.origin.key)) run.hint(slot.origin.key, { variant });
}

/** Makes a sample that the code subscribes to a stream, if it is untyped or a kind of Observable. */
export function expectStream(run: Run, value: Value): void {
  const slot = run.slotOf(value);
  if (slot?.variant.kind === "any") expectForm(run, value, { kind: "stream", form: "observable" });
  const variant = slot?.variant.kind === "object" && !slot.spied
    ? asStream(run.checker, slot.variant.type)
    : undefined;
  if (variant && !slot?.parts.has("emit") && !slot?.parts.has("next")) {
    run.hint(slot!.origin.key, { variant });
  }
}

/** Gives a string sample the format that the code parses it as. */
export function expectFormat(run: Run, value: Value | undefined, text: string): void {
  if (value?.kind === "primitive") value.rename?.(text);
  const kind = value && run.slotOf(value)?.variant.kind;
  if (kind === "string" || kind === "any") run.hint(value!.origin!.key, { value: text });
}

/** Makes a sample that is used as an index of a list point at an item. */
export function expectIndex(run: Run, index: Value, { items }: ArrayValue): void {
  const slot = run.slotOf(index);
  const beyond = items.length > 0 && (numberOf(index) ?? 0) >= items.length;
  if (beyond && slot?.variant.kind === "number") run.hint(slot.origin.key, { value: 0 });
  // A field may start out as pointing at nothing.
  const origin = !slot && (beyond || numberOf(index)! < 0) && run.choosable(index);
  if (origin) run.offer([flip(origin, { kind: "value", value: 0 })]);
}

/** Makes a sample list long enough for an index that the code spells out. */
export function expectItem(run: Run, list: Value, index: number): void {
  const slot = run.slotOf(list);
  if (slot?.variant.kind !== "array" || slot.parts.size === 0 || index >= MAX_SAMPLE_ITEMS) return;
  const { key } = slot.origin;
  const { length = 1, ...others } = run.hints.get(key) ?? {};
  if (index < length) return;
  run.hints.set(key, others);
  run.hint(key, { length: index + 1 });
}

export function expectNumber(run: Run, value: Value): void {
  if (run.slotOf(value)?.variant.kind === "any") expectForm(run, value, { kind: "number" });
}
