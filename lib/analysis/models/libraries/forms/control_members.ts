import { get, keyOf } from "../../../interpreter/access.ts";
import { apply } from "../../../interpreter/calls.ts";
import { asBoolean, truthOf } from "../../../interpreter/conditions.ts";
import { anything, options, type Parameter, takes } from "../../../interpreter/declared.ts";
import { expectFormat, expectIndex } from "../../../interpreter/hints.ts";
import { Dead } from "../../../interpreter/run.ts";
import {
  type ArrayValue,
  isNullish,
  lookUp,
  maybeOneOf,
  native,
  numberOf,
  type ObjectValue,
  primitive,
  procedure,
  same,
  some,
  stringOf,
  UNDEFINED,
  UNKNOWN,
  type Value,
  variadic,
} from "../../../interpreter/value.ts";
import { plainEntries } from "../doubt.ts";
import { subject } from "../rxjs/broadcast.ts";
import { type Control, controls, type Spread, type Status } from "./control.ts";
import { writeControl, type Writing } from "./form_writing.ts";
import { listOf, ruleOf } from "./validators.ts";
import { flagOf, followTouches, noteReset, touchChoices } from "./touches.ts";

const NULL = primitive(null);

/** Options that a model follows. With any others the call is unknown, and so is the form. */
const SPREAD: Parameter = (value) =>
  options("onlySelf", "emitEvent", "emitModelToViewChange", "emitViewToModelChange")(value) &&
  truthOf(plainEntries(value)?.get("onlySelf") ?? UNDEFINED) !== undefined;

function spreadOf(given: Value | undefined): Spread {
  const entries = given && plainEntries(given);
  const emitEvent = entries?.get("emitEvent") ?? UNDEFINED;
  return {
    onlySelf: truthOf(entries?.get("onlySelf") ?? UNDEFINED),
    emits: emitEvent.kind === "unknown" ? undefined : !same(emitEvent, primitive(false)),
  };
}

/** A method that takes so many arguments and then its options. */
function method(count: number, work: (args: readonly Value[], spread: Spread) => void): Value {
  return native(takes([...Array(count).fill(anything), SPREAD], ({ args }) => {
    work(args, spreadOf(args[count]));
    return UNDEFINED;
  }));
}

/** A control that may be any within another. A write to it gives that one up. */
const anyWithin = ({ self }: Control): Value => ({ kind: "unknown", reach: [self] });

function childOf(control: Control, name: string): Value | undefined {
  const { members } = control;
  if (members?.kind !== "array") return members?.props.get(name);
  return /^\d+$/.test(name) ? members.items[Number(name)] : undefined;
}

function find(control: Control, path: Value): Value {
  const [first] = control.members?.kind === "object" ? control.members.props.keys() : [];
  if (first !== undefined && !childOf(control, keyOf(path) ?? "")) {
    expectFormat(control.run, path, first);
  }
  const names = path.kind === "array" && !path.open
    ? path.items.map(keyOf)
    : stringOf(path)?.split(".");
  let found: Value = control.self;
  for (const name of names ?? [undefined]) {
    const owner = controls.get(found);
    if (!owner || name === undefined || name.startsWith("-")) return anyWithin(owner ?? control);
    const child = childOf(owner, name);
    if (owner.members?.open) return maybeOneOf([anyWithin(owner), ...child ? [child] : []]);
    // A view's directives, or a parent, may have added what is not found.
    if (!child) return owner.loose ? anyWithin(owner) : UNKNOWN;
    found = child;
  }
  return found === control.self ? NULL : found;
}

function errorOf(control: Control, [code = UNKNOWN, path]: readonly Value[]): Value {
  const target = path && truthOf(path) !== false ? controls.get(find(control, path)) : control;
  const errors = target?.errors ?? UNKNOWN;
  const name = keyOf(code);
  if (errors.kind === "primitive") return primitive(null, target?.fill && [target.fill]);
  return name === undefined ? UNKNOWN : get(control.run, errors, name);
}

function validatorMembers(
  control: Control,
  kind: "" | "Async",
  key: "validators" | "asyncValidators",
): Record<string, () => Value> {
  const change = (next: (given: Value[]) => readonly Value[]) => (): Value =>
    procedure((given) => {
      const list = next(listOf(given));
      const { run, self } = control;
      if (run.changes(self)) return void (control[key] = list);
      // Those of either list may run from now on.
      for (const each of new Set([...control[key], ...list])) {
        if (each.kind === "function") run.whenever(() => apply(run, each, UNKNOWN));
      }
      control[key] = [UNKNOWN];
    });
  const isAmong = (list: readonly Value[], validator: Value): boolean =>
    list.some((each) =>
      each === validator ||
      (each.kind === "unknown" && validator.kind === "unknown" && !!each.library &&
        each.library === validator.library)
    );
  const isKnown = (each: Value): boolean => each.kind === "function" || !!ruleOf(each);
  return {
    [`set${kind}Validators`]: change((given) => given),
    [`clear${kind}Validators`]: change(() => []),
    [`add${kind}Validators`]: change((given) => [
      ...control[key],
      ...given.filter((each, at) => !isAmong([...control[key], ...given.slice(0, at)], each)),
    ]),
    [`remove${kind}Validators`]: change((given) =>
      given.every(isKnown)
        ? control[key].filter((each) => !isKnown(each) || !isAmong(given, each))
        : [UNKNOWN]
    ),
  };
}

/** Changes which controls a group or an array has. `change` says whether it could be followed. */
function editing(
  control: Control,
  count: number,
  change: (args: readonly Value[]) => boolean,
  updates = true,
): Value {
  return method(count, (args, { emits }) => {
    const { run, members } = control;
    const before = new Set(control.children().map(([, child]) => child));
    if (!run.changes(members!) || members!.open || !change(args)) {
      members!.open = true;
      control.loosen();
      for (const arg of args) controls.get(arg)?.loosen();
    }
    for (const [, child] of control.children()) {
      if (isNullish(child)) throw new Dead("it adds a missing control to a form");
      if (!before.has(child)) control.adopt(child);
    }
    if (updates) control.update({ emits });
  });
}

function groupMembers(control: Control, { props }: ObjectValue): Record<string, () => Value> {
  const edit =
    (count: number, change: (name: string, child: Value) => unknown, updates = true) => (): Value =>
      editing(control, count, ([key = UNKNOWN, child = UNDEFINED]) => {
        const name = keyOf(key);
        if (name !== undefined) change(name, child);
        // Names that are numbers are listed first.
        return name !== undefined && !/^\d+$/.test(name);
      }, updates);
  return {
    addControl: edit(2, (name, child) => props.has(name) || props.set(name, child)),
    removeControl: edit(1, (name) => props.delete(name)),
    setControl: edit(2, (name, child) => (props.delete(name), props.set(name, child))),
  };
}

function arrayMembers(control: Control, list: ArrayValue): Record<string, () => Value> {
  const splice =
    (count: number, change: (args: readonly Value[]) => [number?, number?, Value?]) => (): Value =>
      editing(control, count, (args) => {
        const [start = -1, dropped = 0, child] = change(args);
        if (start < 0 || child?.kind === "array") return false;
        list.items.splice(start, dropped, ...child ? [child] : []);
        return true;
      });
  return {
    length: () => get(control.run, list, "length"),
    at: () =>
      native(takes(1, ({ run, args: [index = UNKNOWN] }) => {
        expectIndex(run, index, list);
        const at = numberOf(index) ?? -1;
        const known = at >= 0 && !list.open;
        return known
          ? list.items[at] ?? UNDEFINED
          : maybeOneOf([anyWithin(control), ...list.items]);
      })),
    push: splice(1, ([child = UNDEFINED]) => [list.items.length, 0, child]),
    insert: splice(2, ([index, child = UNDEFINED]) => [numberOf(index), 0, child]),
    setControl: splice(2, ([index, child]) => [numberOf(index), 1, child]),
    removeAt: splice(1, ([index = UNKNOWN]) => {
      expectIndex(control.run, index, list);
      return [numberOf(index), 1];
    }),
    clear: () =>
      list.items.length === 0 && !list.open
        ? procedure(() => {})
        : splice(0, () => [0, list.items.length])(),
  };
}

/** These read or change nothing of its value or its status. */
const HARMLESS =
  /^(mark(All)?As(Unt|T)ouched|mark(All)?As(Dirty|Pristine)|has\w*Validator|contains)$/;
const FLAGS = /^(dirty|pristine|touched|untouched)$/;

/** Gives a control its methods and properties. */
export function withMembers(control: Control): Value {
  const { run, members, self } = control;
  const is = (status: Status, wanted = true) => (): Value => {
    const known = control.is(status);
    const flips = status === "DISABLED"
      ? []
      : [...control.fill ? [control.fill] : [], ...touchChoices(control)];
    return known === undefined ? some("Boolean") : primitive(known === wanted, flips);
  };
  const writing = (how: Writing) => (): Value =>
    method(1, ([given = UNDEFINED], spread) => {
      if (how === "reset") noteReset(run);
      writeControl(control, how, given, spread);
    });
  const [valueChanges, statusChanges] = [control.valueChanges, control.statusChanges]
    .map((broadcast) => subject(run, broadcast));
  const table: Record<string, () => Value> = {
    value: () => control.value(false),
    getRawValue: () => native(takes(0, () => control.value(true))),
    status: () => control.status(),
    valid: is("VALID"),
    invalid: is("INVALID"),
    pending: is("PENDING"),
    disabled: is("DISABLED"),
    enabled: is("DISABLED", false),
    errors: () => control.errors,
    getError: () => native(takes(2, ({ args }) => errorOf(control, args))),
    hasError: () => native(takes(2, ({ args }) => asBoolean(run, errorOf(control, args)))),
    parent: () => control.parent?.self ?? anyWithin(control),
    get: () => native(takes(1, ({ args: [path = UNDEFINED] }) => find(control, path))),
    valueChanges: () => valueChanges,
    statusChanges: () => statusChanges,
    setValue: writing("setValue"),
    patchValue: writing("patchValue"),
    reset: writing("reset"),
    disable: () => method(0, (_, spread) => control.toggle(true, spread)),
    enable: () => method(0, (_, spread) => control.toggle(false, spread)),
    updateValueAndValidity: () => method(0, (_, spread) => control.update(spread)),
    setErrors: () => method(1, ([errors = UNDEFINED], spread) => control.setErrors(errors, spread)),
    ...validatorMembers(control, "", "validators"),
    ...validatorMembers(control, "Async", "asyncValidators"),
    ...members && { controls: () => members },
    ...members?.kind === "array"
      ? arrayMembers(control, members)
      : members && groupMembers(control, members),
  };
  const harmless = (name: string): Value =>
    native(variadic(() => {
      if (name.startsWith("mark")) followTouches(run, false);
      return UNKNOWN;
    }));
  self.model = (name) =>
    lookUp(table, name)?.() ??
      (HARMLESS.test(name)
        ? harmless(name)
        : FLAGS.test(name)
        ? flagOf(control, name)
        : anyWithin(control));
  return self;
}
