import { get } from "../../../interpreter/access.ts";
import { truthOf } from "../../../interpreter/conditions.ts";
import { expectForm } from "../../../interpreter/hints.ts";
import { Dead, type Run } from "../../../interpreter/run.ts";
import {
  isNullish,
  maybeOneOf,
  primitive,
  same,
  UNDEFINED,
  type Value,
} from "../../../interpreter/value.ts";
import { plainEntries } from "../doubt.ts";
import { type Control, controls, type Spread } from "./control.ts";

export type Writing = "setValue" | "patchValue" | "reset";

/** Whether a value has a property, if that is known. A sample has what its type declares. */
function holds(run: Run, whole: Value, name: string): boolean | undefined {
  if (whole.kind === "array") return whole.open ? undefined : Number(name) < whole.items.length;
  if (whole.kind !== "object") return whole.kind === "unknown" ? undefined : false;
  if (whole.open) return undefined;
  if (whole.props.has(name)) return true;
  const slot = run.slotOf(whole);
  const type = slot?.variant.type;
  if (type && !type.getProperty(name)) return type.getStringIndexType() ? undefined : false;
  if (!slot && !whole.spreads) return whole.model ? undefined : false;
  // A sample that is undefined may be written out or left out.
  const part = get(run, whole, name);
  return part === UNDEFINED ? false : !same(part, UNDEFINED) || undefined;
}

/** The names of a value that are known, in their order. */
function namesOf(run: Run, whole: Value): string[] {
  if (whole.kind === "array") return whole.items.map((_, at) => `${at}`);
  if (whole.kind !== "object") return [];
  const samples = [whole, ...whole.spreads ?? []].map((each) => run.slotOf(each));
  return [...whole.props.keys(), ...samples.flatMap((slot) => [...slot?.parts.keys() ?? []])];
}

/** Gives a single control a value, which may be boxed as `{ value, disabled }`. */
export function applyState(control: Control, state: Value): void {
  const { run } = control;
  const entries = plainEntries(state);
  const boxed = entries?.size === 2 && entries.has("value") && entries.has("disabled");
  control.hold(boxed ? entries.get("value")! : state);
  if (!boxed) return;
  const off = truthOf(entries.get("disabled")!);
  for (const side of off === undefined ? [true, false] : [off]) {
    run.when(off !== undefined, () => control.toggle(side, { onlySelf: true, emits: false }));
  }
}

export function writeControl(control: Control, how: Writing, given: Value, spread: Spread): void {
  const { run, members } = control;
  if (!members) {
    if (how !== "reset") control.hold(given);
    else applyState(control, same(given, UNDEFINED) ? control.initial : given);
    return control.update(spread);
  }
  if (how === "patchValue" && isNullish(given)) return;
  const inner = { ...spread, onlySelf: true };
  if (how === "reset") resetChildren(control, given, inner);
  else writeChildren(control, how, given, inner);
  // What is not known may be nothing, which patches nothing.
  run.when(how !== "patchValue" || given.kind !== "unknown", () => control.update(spread));
}

function resetChildren(control: Control, given: Value, spread: Spread): void {
  const { run } = control;
  const blank = given.kind === "primitive" && given.value !== undefined && !given.value;
  if (control.members!.kind === "array" && blank && isNullish(given)) {
    if (control.children().length > 0) throw new Dead("it resets a list of controls to null");
  }
  control.forEach((child, name) => {
    const has = holds(run, given, name);
    const part = blank && control.members!.kind === "object"
      ? primitive(null)
      : has === false
      ? UNDEFINED
      : get(run, given, name);
    writeControl(child, "reset", has === undefined ? maybeOneOf([part]) : part, spread);
  });
}

function writeChildren(control: Control, how: Writing, given: Value, spread: Spread): void {
  const { run } = control;
  const isList = control.members!.kind === "array";
  expectForm(run, given, { kind: isList ? "array" : "object" });
  const children = new Map(control.children());
  const held = new Map([...children.keys()].map((name) => [name, holds(run, given, name)]));
  const names = namesOf(run, given);
  const lacks = (name: string): boolean =>
    held.get(name) === false || same(get(run, given, name), UNDEFINED);
  const misfits = (isList && given.kind !== "array" && given.kind !== "unknown") ||
    (how === "setValue" &&
      (isNullish(given) || names.some((name) => !children.has(name)) ||
        [...children.keys()].some(lacks)));
  run.given(misfits && (!control.loose || undefined), () => {
    throw new Dead("it gives a form a value that does not fit its controls");
  });
  const order = run.slotOf(given) ? children.keys() : new Set([...names, ...children.keys()]);
  for (const name of order) {
    const value = children.get(name);
    const child = value && controls.get(value);
    const has = control.members!.open ? held.get(name) && undefined : held.get(name);
    if (child) run.given(has, () => writeControl(child, how, get(run, given, name), spread));
  }
}
