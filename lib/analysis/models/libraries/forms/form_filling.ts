import type { Flip } from "../../../interpreter/choice.ts";
import type { Run } from "../../../interpreter/run.ts";
import { primitive, stringOf, UNDEFINED, UNKNOWN, type Value } from "../../../interpreter/value.ts";
import { PLAIN_EMAIL, plainString } from "../../../plain_string.ts";
import { controls } from "./control.ts";
import { writeControl } from "./form_writing.ts";
import { type Rule, ruleOf } from "./validators.ts";

export function isForm(value: Value): boolean {
  return controls.has(value);
}

/** What `getRawValue` gives, if all of its parts are known to be there. */
export function formValue(form: Value): Value {
  const value = controls.get(form)?.value(true) ?? UNKNOWN;
  return (value.kind === "object" || value.kind === "array") && value.open ? UNKNOWN : value;
}

/** Tells a form, and each of its controls, which choice fills it in. */
export function offerFilling(form: Value, fill: Flip): void {
  const control = controls.get(form);
  if (control) control.fill = fill;
  for (const [, child] of control?.children() ?? []) offerFilling(child, fill);
}

/** Values that satisfy the usual validators, for the controls that hold an empty string. */
export function filling(run: Run, form: Value, name: string): Value | undefined {
  const control = controls.get(form);
  if (!control || control.members?.kind === "array") return undefined;
  if (control.members) {
    const parts = control.children().map(([key, child]) =>
      [key, filling(run, child, key)] as const
    );
    const known = parts.filter((part): part is [string, Value] => part[1] !== undefined);
    return known.length ? run.object(Object.fromEntries(known)) : undefined;
  }
  if (stringOf(control.value(true)) !== "") return undefined;
  const rule = (wanted: string): Rule | undefined =>
    control.validators.map(ruleOf).find((each) => each?.name === wanted);
  const text = rule("email") ? PLAIN_EMAIL : plainString(name);
  const shortest = Math.min(rule("minLength")?.limit ?? 0, 100);
  return primitive(text.padEnd(shortest, "1").slice(0, rule("maxLength")?.limit));
}

/** The test's own `patchValue`. */
export function fillForm(form: Value, values: Value): void {
  const control = controls.get(form);
  if (control) writeControl(control, "patchValue", values, { emits: true });
}

export function resetForm(form: Value): void {
  const control = controls.get(form);
  if (control) writeControl(control, "reset", UNDEFINED, { emits: true });
}

/** The errors of a form and of each control in its groups, by the path that `get` takes. */
export function formErrors(form: Value, path = ""): [string, Value][] {
  const control = controls.get(form);
  if (!control) return [];
  const children = control.members?.kind === "object" && !control.loose ? control.children() : [];
  return [
    [path, control.errors],
    ...children.filter(([name]) => !name.includes("."))
      .flatMap(([name, child]) => formErrors(child, path ? `${path}.${name}` : name)),
  ];
}
