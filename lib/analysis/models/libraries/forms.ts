import { get, keyOf, set } from "../../interpreter/access.ts";
import { apply } from "../../interpreter/calls.ts";
import type { Flip } from "../../interpreter/choice.ts";
import { truthOf } from "../../interpreter/conditions.ts";
import { takes } from "../../interpreter/declared.ts";
import { expectFormat } from "../../interpreter/hints.ts";
import type { Models } from "../../interpreter/model_table.ts";
import type { Run } from "../../interpreter/run.ts";
import {
  type Declared,
  isNullish,
  lookUp,
  type Model,
  native,
  numberOf,
  type ObjectValue,
  primitive,
  some,
  stringOf,
  UNDEFINED,
  UNKNOWN,
  type Value,
} from "../../interpreter/value.ts";
import { PLAIN_EMAIL, plainString } from "../../plain_string.ts";
import { subject } from "./streams.ts";

/** What the analysis knows of a real `FormControl` or `FormGroup`. */
interface Control {
  /** Holds `value`, and `disabled` where that is known. */
  readonly cell: ObjectValue;
  readonly children?: Map<string, Value>;
  readonly validators: readonly Value[];
  readonly initial: Value;
  readonly changes: Value;
  /** The choice that fills it in, when a test can reach it. */
  fill?: Flip;
}

const controls = new WeakMap<Value, Control>();
const limits = new WeakMap<Value, { readonly rule: string; readonly limit?: number }>();

export function isForm(value: Value): boolean {
  return controls.has(value);
}

/** Tells a form, and each of its controls, which choice fills it in. */
export function offerFilling(form: Value, fill: Flip): void {
  const control = controls.get(form);
  if (control) control.fill = fill;
  for (const child of control?.children?.values() ?? []) offerFilling(child, fill);
}

function ruleOf(validator: Value): { rule: string; limit?: number } | undefined {
  const name = validator.kind === "unknown" &&
    /#Validators\.(\w+)$/.exec(validator.library ?? "")?.[1];
  return name ? { rule: name } : limits.get(validator);
}

/** Values that satisfy the usual validators, for the controls that hold an empty string. */
export function filling(run: Run, form: Value, name: string): Value | undefined {
  const control = controls.get(form);
  if (!control) return undefined;
  if (control.children) {
    const parts = [...control.children].map(([key, child]) =>
      [key, filling(run, child, key)] as const
    );
    const known = parts.filter((part): part is [string, Value] => part[1] !== undefined);
    return known.length ? run.object(Object.fromEntries(known)) : undefined;
  }
  if (stringOf(control.cell.props.get("value")) !== "") return undefined;
  const rules = control.validators.map(ruleOf);
  const limit = (rule: string): number | undefined =>
    rules.find((each) => each?.rule === rule)?.limit;
  const text = rules.some((each) => each?.rule === "email") ? PLAIN_EMAIL : plainString(name);
  return primitive(
    text.padEnd(Math.min(limit("minLength") ?? 0, 100), "1").slice(0, limit("maxLength")),
  );
}

export function formValue(run: Run, form: Value, raw = true): Value {
  const control = controls.get(form);
  if (!control) return UNKNOWN;
  if (!control.children) {
    const value = control.cell.props.get("value") ?? UNKNOWN;
    return value.kind === "primitive" && !value.value && control.fill
      ? { ...value, flips: [control.fill] }
      : value;
  }
  const whole = { ...run.object(), open: control.cell.open };
  for (const [name, child] of control.children) {
    const disabled = raw ? false : isDisabled(child);
    if (disabled === undefined) whole.open = true;
    else if (!disabled) whole.props.set(name, formValue(run, child, raw));
  }
  return whole;
}

function isDisabled(form: Value): boolean | undefined {
  const state = controls.get(form)?.cell.props.get("disabled");
  return state && truthOf(state);
}

function validity(form: Value): boolean | undefined {
  const control = controls.get(form);
  if (!control || control.cell.open || isDisabled(form) !== false) return undefined;
  const value = control.cell.props.get("value") ?? UNKNOWN;
  const text = stringOf(value);
  const empty = isNullish(value) || text === "";
  const own = control.validators.map((validator) => {
    const { rule, limit } = ruleOf(validator) ?? {};
    if (value.kind !== "primitive" || !rule) return undefined;
    if (rule === "required") return !empty;
    if (rule === "requiredTrue") return value.value === true;
    if (empty) return true;
    if (rule === "email") return text === PLAIN_EMAIL || undefined;
    if (text === undefined || limit === undefined) return undefined;
    return rule === "minLength" ? text.length >= limit : text.length <= limit;
  });
  const children = [...control.children?.values() ?? []].filter((child) =>
    isDisabled(child) !== true
  );
  const all = [...own, ...children.map(validity)];
  return all.includes(false) ? false : all.includes(undefined) ? undefined : true;
}

/** `patchValue`, or `reset` when `resets`; `given` is absent where the caller gave nothing. */
export function writeForm(run: Run, form: Value, given: Value | undefined, resets = false): void {
  const control = controls.get(form);
  if (!control || (!given && !resets)) return;
  if (!control.children) {
    const boxed = resets && given?.kind === "object" && given.props.has("disabled");
    if (boxed) set(run, control.cell, "disabled", given.props.get("disabled")!);
    set(run, control.cell, "value", boxed ? get(run, given, "value") : given ?? control.initial);
  }
  for (const [name, child] of control.children ?? []) {
    const type = given && run.slotOf(given)?.variant.type;
    const written = given?.kind === "object" && given.props.has(name);
    const absent = !given || given.kind === "primitive" ||
      (type && !type.getProperty(name) && !written);
    const part = absent ? UNDEFINED : get(run, given, name);
    writeForm(run, child, part === UNDEFINED ? undefined : part, resets);
  }
  run.maybe(() => apply(run, get(run, control.changes, "next"), formValue(run, form, false)));
}

function create(
  run: Run,
  state: Value,
  options: Value | undefined,
  nonNullable: boolean,
  children?: Map<string, Value>,
): Value {
  const settings = options?.kind === "object" && !options.model ? options.props : undefined;
  const listed = settings ? settings.get("validators") : options;
  const validators = !listed || isNullish(listed)
    ? []
    : listed.kind === "array"
    ? listed.items
    : [listed];
  const boxed = state.kind === "object" && state.props.has("disabled") && state.props.has("value");
  const value = boxed ? state.props.get("value")! : state === UNDEFINED ? primitive(null) : state;
  const disabled = boxed ? state.props.get("disabled")! : primitive(false);
  const control: Control = {
    cell: run.object({ value, disabled }),
    children,
    validators: settings?.has("asyncValidators") ? [...validators, UNKNOWN] : validators,
    initial: nonNullable || settings?.has("nonNullable") ? value : primitive(null),
    changes: subject(run),
  };
  const form: ObjectValue = { ...run.object(), open: true };
  const does = (work: (first: Value | undefined) => void): Value =>
    native(takes(1, ({ args }) => (work(args[0]), UNDEFINED)));
  const valid = (wanted: boolean): Value => {
    const known = validity(form);
    return known === undefined
      ? some("Boolean")
      : primitive(known === wanted, control.fill ? [control.fill] : []);
  };
  const toggle = (target: Value, off: boolean): void => {
    const each = controls.get(target);
    if (each) set(run, each.cell, "disabled", primitive(off));
    for (const child of each?.children?.values() ?? []) toggle(child, off);
  };
  const members: Record<string, () => Value> = {
    value: () => formValue(run, form, isDisabled(form) === true),
    getRawValue: () => native(takes(0, () => formValue(run, form))),
    valid: () => valid(true),
    invalid: () => valid(false),
    controls: () =>
      children ? { ...run.object(Object.fromEntries(children)), open: control.cell.open } : UNKNOWN,
    get: () =>
      native(takes(1, ({ args: [path = UNKNOWN] }) => {
        const child = children?.get(keyOf(path) ?? "");
        const [first] = children?.keys() ?? [];
        if (!child && first !== undefined) expectFormat(run, path, first);
        return child ?? UNKNOWN;
      })),
    setValue: () => does((given) => writeForm(run, form, given)),
    patchValue: () => does((given) => writeForm(run, form, given)),
    reset: () => does((given) => writeForm(run, form, given, true)),
    disable: () => does(() => toggle(form, true)),
    enable: () => does(() => toggle(form, false)),
    valueChanges: () => control.changes,
  };
  form.model = (name) => {
    if (/^(add|remove|set|clear)(Control|Validators|Errors)$/.test(name)) control.cell.open = true;
    if (name === "setControl" || name === "removeControl") children?.clear();
    return lookUp(members, name)?.();
  };
  controls.set(form, control);
  return form;
}

function group(nonNullable: boolean): Model {
  return ({ run, args: [config = UNKNOWN, options] }) => {
    if (config.kind !== "object" || config.open || config.model) return some("Object");
    const children = [...config.props].map(([name, entry]): [string, Value] => {
      if (
        controls.has(entry) || entry.kind === "unknown" || (entry.kind === "object" && entry.open)
      ) return [name, entry];
      const [state = UNDEFINED, validators] = entry.kind === "array" ? entry.items : [entry];
      return [name, create(run, state, validators, nonNullable)];
    });
    return create(run, UNKNOWN, options, nonNullable, new Map(children));
  };
}

const single = (nonNullable: boolean): Model => ({ run, args }) =>
  create(run, args[0] ?? UNDEFINED, args[1], nonNullable);
const limit = (rule: string): Model => ({ args }) => {
  const validator = some("Function");
  limits.set(validator, { rule, limit: numberOf(args[0]) });
  return validator;
};
const functions: Record<string, Declared> = {
  "@angular/forms#Validators.minLength": takes(1, limit("minLength")),
  "@angular/forms#Validators.maxLength": takes(1, limit("maxLength")),
};
for (const prefix of ["", "Untyped"]) {
  functions[`new @angular/forms#${prefix}FormControl`] = takes(2, single(false));
  functions[`new @angular/forms#${prefix}FormGroup`] = takes(2, group(false));
}
for (const builder of ["FormBuilder", "FormBuilder.nonNullable"]) {
  functions[`@angular/forms#${builder}.control`] = takes(2, single(builder.includes(".")));
  functions[`@angular/forms#${builder}.group`] = takes(2, group(builder.includes(".")));
}

export const FORMS: Models = { functions };
