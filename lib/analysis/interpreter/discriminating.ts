/** Hints that make samples tell right code from wrong. */
import { hasFormat } from "../plain_string.ts";
import type { Flip, Hint, Origin } from "./choice.ts";
import type { Run } from "./run.ts";
import type { Slot } from "./slot.ts";
import type { Value } from "./value.ts";

const MAX_INNER_PARTS = 2;

/** The sample that a value is, or that a string was made from. */
export function sourceOf(value: Value): Value | undefined {
  return value.origin ? value : value.kind === "primitive" ? value.source : undefined;
}

/** The slot of a sample whose value nothing has fixed yet. */
function freeSlot(run: Run, value: Value | undefined): Slot | undefined {
  const slot = value && run.choosable(value) && run.slotOf(value);
  return slot && !("value" in (run.hints.get(slot.origin.key) ?? {})) ? slot : undefined;
}

/** Words a string sample so that an operation on it has something to do. */
export function expectWording(run: Run, text: Value, wanted: NonNullable<Hint["wording"]>): void {
  const slot = freeSlot(run, sourceOf(text));
  if (!run.acting || !slot || !/^(string|any)$/.test(slot.variant.kind)) return;
  const { key, name } = slot.origin;
  // A format that the name promises must hold.
  if (hasFormat(name) && (wanted.inner || !name.includes("mail"))) return;
  const known = run.hints.get(key)?.wording ?? {};
  const inner = [...new Set([...known.inner ?? [], ...wanted.inner ?? []])].slice(
    0,
    MAX_INNER_PARTS,
  );
  const wording = { ...known, ...wanted, ...inner.length ? { inner } : {} };
  if (JSON.stringify(wording) !== JSON.stringify(known)) run.rehint(key, { wording });
}

/** The sample list that an item is of, with the item's place in it. */
function listAround(run: Run, origin: Origin | undefined): [Slot, string] | undefined {
  const list = origin?.parent && run.slots.get(origin.parent.key);
  return list?.variant.kind === "array" ? [list, origin!.key.split("/").at(-1)!] : undefined;
}

/** Gives a sample list a second item, so that picking, ordering or summing its items shows. */
export function expectSeveral(run: Run, items: readonly Value[]): void {
  const [list] = items.length === 1 && run.acting ? listAround(run, items[0].origin) ?? [] : [];
  if (list && list.parts.size === 1) run.hint(list.origin.key, { length: 2 });
}

/** Puts a sample list out of order, given the item that already comes first. */
export function expectSwapped(run: Run, first: Value): void {
  const [list] = run.acting && listAround(run, first.origin) || [];
  if (list?.parts.size === 2) run.hint(list.origin.key, { swapped: true });
}

/**
 * Makes the first item of a sample list pass a test, and the second fail it. `flips` would turn
 * round the answer that it has.
 */
export function expectSide(run: Run, item: Value, passes: boolean, flips: readonly Flip[]): void {
  const [list, place] = run.acting && listAround(run, item.origin) || [];
  if (!list || list.parts.size !== 2 || passes === (place === "0")) return;
  const { key: own } = item.origin!;
  const flip = flips.find(({ key }) => key === own || key.startsWith(`${own}/`));
  if (flip?.pick.kind === "value" && !run.choices.has(flip.key)) {
    run.hint(flip.key, { value: flip.pick.value });
  }
}

/** Two samples that the code compares are equal on the main path, if only their count set them apart. */
export function expectAlike(run: Run, left: Value, right: Value): void {
  if (left.kind !== "primitive" || right.kind !== "primitive") return;
  const [a, b] = [run.slotOf(left), run.slotOf(right)];
  if (!a || !b || typeof left.value !== typeof right.value || left.value === right.value) return;
  const isPlain = ({ origin, variant }: Slot): boolean =>
    !run.choices.has(origin.key) && variant.kind !== "literal" &&
    !/\/[1-9]\d*(\/|$)/.test(origin.key);
  if (
    !isPlain(a) || !isPlain(b) || (a.variant.kind !== "number" && a.origin.name !== b.origin.name)
  ) return;
  // An argument belongs to one test, where a double's result is shared.
  const [moved, kept] = a.origin.key.startsWith("arg:") ? [a, right] : [b, left];
  run.hint(moved.origin.key, { value: kept.value });
}

/** Puts an argument in a sample list whose items the code compares with it. */
export function expectMember(run: Run, left: Value, right: Value): void {
  const [item, wanted] = listAround(run, left.origin) ? [left, right] : [right, left];
  const [list, place] = listAround(run, item.origin) ?? [];
  const { origin } = wanted;
  if (!list || place !== "0" || item.kind !== "object" || wanted.kind !== "object") return;
  const isArgument = origin && !origin.parent && origin.key.startsWith("arg:");
  if (!isArgument || !origin.type || origin.type !== item.origin!.type) return;
  if (!list.origin.key.startsWith("arg:")) run.hint(list.origin.key, { holds: origin });
}
