import type { Flip } from "../../../interpreter/choice.ts";
import type { Run } from "../../../interpreter/run.ts";
import {
  isNullish,
  numberOf,
  primitive,
  stringOf,
  UNDEFINED,
  UNKNOWN,
  type Value,
} from "../../../interpreter/value.ts";
import { plainString } from "../../../plain_string.ts";
import type { Primitive } from "../../../test_values.ts";
import { controls } from "./control.ts";
import { writeControl } from "./form_writing.ts";
import { type Rule, ruleOf } from "./validators.ts";

/** The longest text that a test types into a control. */
const MAX_LENGTH = 100;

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

/** Tells each control in a form's groups how a test gives it a value. */
export function offerValues(
  form: Value,
  become: (path: string[], value: Primitive) => Flip,
  path: string[] = [],
): void {
  const control = controls.get(form);
  if (control && !control.members) control.become = (value) => [become(path, value)];
  for (const [name, child] of control?.members?.kind === "object" ? control.children() : []) {
    offerValues(child, become, [...path, name]);
  }
}

/** What `patchValue` takes, with the value that `choose` gives for each control. */
function patch(
  run: Run,
  form: Value,
  name: string,
  choose: (value: Value, rule: (name: string) => Rule | undefined, name: string) => Primitive,
): Value | undefined {
  const control = controls.get(form);
  if (!control || control.members?.kind === "array") return undefined;
  if (control.members) {
    const parts = control.children().map(([key, child]) =>
      [key, patch(run, child, key, choose)] as const
    );
    const known = parts.filter((part): part is [string, Value] => part[1] !== undefined);
    return known.length ? run.object(Object.fromEntries(known)) : undefined;
  }
  const rule = (wanted: string): Rule | undefined =>
    control.validators.map(ruleOf).find((each) => each?.name === wanted);
  const chosen = choose(control.value(true), rule, name);
  return chosen === undefined ? undefined : primitive(chosen);
}

/** Values that satisfy the usual validators, for the controls that hold an empty string. */
export function filling(run: Run, form: Value, field: string): Value | undefined {
  return patch(run, form, field, (value, rule, name) => {
    if (stringOf(value) !== "") return undefined;
    const text = plainString(rule("email") ? "email" : name);
    const shortest = Math.min(rule("minLength")?.limit ?? 0, MAX_LENGTH);
    return text.padEnd(shortest, "1").slice(0, rule("maxLength")?.limit);
  });
}

/** For each control, a value that one of its validators refuses. */
export function misfilling(run: Run, form: Value): Value | undefined {
  return patch(run, form, "", (value, rule) => {
    const [shortest, longest, min, max] = ["minLength", "maxLength", "min", "max"]
      .map((name) => rule(name)?.limit);
    if (stringOf(value) !== undefined || isNullish(value)) {
      if (shortest! > 1 || rule("email")) return "a";
      if (longest! < MAX_LENGTH) return "a".repeat(longest! + 1);
    }
    if (numberOf(value) !== undefined && (min ?? max) !== undefined) {
      return min === undefined ? max! + 1 : min - 1;
    }
    return rule("required") && stringOf(value) ? "" : undefined;
  });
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
