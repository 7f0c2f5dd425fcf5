import type { Flip } from "../../../interpreter/choice.ts";
import type { Run } from "../../../interpreter/run.ts";
import { primitive, UNDEFINED, UNKNOWN, type Value } from "../../../interpreter/value.ts";
import type { Primitive } from "../../../test_values.ts";
import { controls } from "./control.ts";
import type { Leaf, Typed } from "./demands.ts";
import { writeControl } from "./form_writing.ts";
import { demandsOf } from "./validators.ts";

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

/** The single controls of a form, in its groups and its arrays. */
export function leavesOf(form: Value, path: readonly string[] = []): Leaf[] {
  const control = controls.get(form);
  if (!control) return [];
  if (control.members) {
    return control.children().flatMap(([name, child]) => leavesOf(child, [...path, name]));
  }
  return [{ path, value: control.value(true), demands: demandsOf(control.validators) }];
}

/** The single controls that are listened to. For a group that is, its first stands for all. */
export function heardLeaves(
  form: Value,
  path: readonly string[] = [],
  isHeard = false,
): { path: readonly string[]; control: Value; held: Value }[] {
  const control = controls.get(form);
  if (!control || control.loose || control.members?.kind === "array") return [];
  const heard = isHeard || !!control.valueChanges.observed || !!control.statusChanges.observed;
  if (!control.members) return heard ? [{ path, control: form, held: control.value(true) }] : [];
  return control.children().filter(([name]) => !name.includes("."))
    .flatMap(([name, child], at) => heardLeaves(child, [...path, name], heard && at === 0));
}

/** What `patchValue` takes to give some controls these values. */
export function patchFor(run: Run, form: Value, entries: readonly Typed[]): Value {
  const control = controls.get(form);
  if (!control?.members) return entries.length ? primitive(entries[0].value) : formValue(form);
  const parts = control.children().map(([name, child]) => {
    const own = entries.filter(({ path }) => path[0] === name)
      .map(({ path, value }) => ({ path: path.slice(1), value }));
    return { name, own, value: () => patchFor(run, child, own) };
  });
  // A list is patched by position, so the items before one are given again.
  if (control.members.kind === "array") {
    const count = parts.findLastIndex(({ own }) => own.length > 0) + 1;
    return run.array(parts.slice(0, count).map(({ value }) => value()));
  }
  return run.object(Object.fromEntries(
    parts.filter(({ own }) => own.length > 0).map(({ name, value }) => [name, value()]),
  ));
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

/** The errors of a form and of each control in it, by the path that `get` takes. */
export function formErrors(form: Value, path = ""): [string, Value][] {
  const control = controls.get(form);
  if (!control) return [];
  const children = control.loose ? [] : control.children();
  return [
    [path, control.errors],
    ...children.filter(([name]) => !name.includes("."))
      .flatMap(([name, child]) => formErrors(child, path ? `${path}.${name}` : name)),
  ];
}
