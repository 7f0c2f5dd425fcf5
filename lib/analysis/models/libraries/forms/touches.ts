/** Whether controls are touched or dirty. That is known only as a view first renders. */
import type { Flip } from "../../../interpreter/choice.ts";
import { perRun, type Run } from "../../../interpreter/run.ts";
import { primitive, some, type Value } from "../../../interpreter/value.ts";
import { type Control, controls } from "./control.ts";

const touchesOf = perRun(() => ({
  known: false,
  touched: new Set<Control>(),
  choices: new Map<Control, readonly Flip[]>(),
}));

function controlsIn(form: Value): Control[] {
  const control = controls.get(form);
  return control ? [control, ...control.children().flatMap(([, child]) => controlsIn(child))] : [];
}

/** Starts or stops following them. */
export function followTouches(run: Run, known: boolean): void {
  touchesOf(run).known = known;
}

/** A reset takes away what the test has marked. */
export function noteReset(run: Run): void {
  if (touchesOf(run).touched.size > 0) followTouches(run, false);
}

/** The test's own `markAllAsTouched`. */
export function touchAll(run: Run, form: Value): void {
  for (const each of controlsIn(form)) touchesOf(run).touched.add(each);
}

/** Tells a form and its controls which choices mark them as touched. */
export function offerTouches(run: Run, form: Value, choices: () => readonly Flip[]): void {
  const touches = touchesOf(run);
  const flips = touches.known ? choices() : [];
  for (const each of controlsIn(form)) touches.choices.set(each, flips);
}

export function touchChoices(control: Control): readonly Flip[] {
  const { known, choices } = touchesOf(control.run);
  return known && choices.get(control) || [];
}

/** `dirty`, `pristine`, `touched` or `untouched`. */
export function flagOf(control: Control, name: string): Value {
  const { known, touched } = touchesOf(control.run);
  if (!known || control.loose) return some("Boolean");
  if (!name.endsWith("touched")) return primitive(name === "pristine");
  return primitive(touched.has(control) === (name === "touched"), touchChoices(control));
}
