import type ts from "typescript";
import { type Flip, flip, type Origin, type Pick, varied } from "../interpreter/choice.ts";
import type { Run } from "../interpreter/run.ts";
import { primitive, type Value } from "../interpreter/value.ts";
import {
  type Kind,
  kindOf,
  type Leaf,
  refused,
  satisfying,
  type Typed,
} from "../models/libraries/forms/demands.ts";
import {
  fillForm,
  isForm,
  leavesOf,
  offerFilling,
  offerValues,
  patchFor,
  resetForm,
} from "../models/libraries/forms/form_filling.ts";
import { offerTouches, touchAll } from "../models/libraries/forms/touches.ts";
import { formFields, routeTo } from "../models/libraries/signal_forms/field_tree.ts";
import type { SignalForm } from "../models/libraries/signal_forms/form_state.ts";
import { withoutNullish } from "../shape.ts";
import type { Primitive } from "../test_values.ts";
import type { Field, PerformStep } from "../trace.ts";

export type FormStep =
  | { readonly kind: "fillForm"; readonly field: Field; readonly values: Value }
  | { readonly kind: "resetForm"; readonly field: Field }
  | PerformStep;

/** The most refused values that are tried for one control. */
const MAX_TRIALS = 3;
/** In the place of the number of a refused value: none. */
const UNCHANGED = -1;

/** The signal form whose root a value is. */
export function signalFormOf(value: Value): SignalForm | undefined {
  const field = formFields.get(value);
  return field?.path.length === 0 && !value.origin ? field.form : undefined;
}

/** Whether it is a form of either kind that a test can fill in. */
export function isFillable(value: Value): boolean {
  return isForm(value) || signalFormOf(value) !== undefined;
}

/** The declared type of a form's value, or of a part of it. */
export function typeAt(
  { checker }: Run,
  form: ts.Type | undefined,
  path: readonly string[],
): ts.Type | undefined {
  const part = (type: ts.Type | undefined, name: string): ts.Type | undefined => {
    const whole = type && withoutNullish(checker, type);
    const property = whole?.getProperty(name);
    return property ? checker.getTypeOfSymbol(property) : whole?.getNumberIndexType();
  };
  const result = (type?: ts.Type): ts.Type | undefined =>
    type?.getCallSignatures()[0]?.getReturnType();
  const value = result(part(form, "getRawValue")) ?? result(part(result(form), "value"));
  return path.reduce(part, value);
}

/** What `choose` gives for each control of a form. */
function entriesOf(
  run: Run,
  origin: Origin,
  form: Value,
  choose: (leaf: Leaf, kind: Kind) => Primitive,
): Typed[] {
  return (signalFormOf(form)?.leaves() ?? leavesOf(form)).flatMap((leaf) => {
    const kind = kindOf(run.checker, leaf, typeAt(run, origin.type, leaf.path));
    const value = kind && choose(leaf, kind);
    return value === undefined ? [] : [{ path: leaf.path, value }];
  });
}

function filling(run: Run, origin: Origin, form: Value): Typed[] {
  return entriesOf(
    run,
    origin,
    form,
    (leaf, kind) =>
      satisfying(leaf, kind, leaf.path.findLast((name) => /\D/.test(name)) ?? origin.name),
  );
}

function misfilling(run: Run, origin: Origin, form: Value, nth: number): Typed[] {
  return entriesOf(run, origin, form, (leaf, kind) => refused(leaf, kind)[nth]);
}

/** Does to a form what a run has chosen. */
export function arrangeForm(
  run: Run,
  field: Field,
  origin: Origin,
  form: Value,
  pick: Pick,
): FormStep[] {
  if (pick.kind === "reset") return resetForm(form), [{ kind: "resetForm", field }];
  // A mutant of the validators is given what its original was.
  const key = `${pick.kind} ${field.name}`;
  const typed = (run.mutant && run.hints.get(key)?.typed) ||
    (pick.kind === "misfilled"
      ? misfilling(run, origin, form, pick.value)
      : pick.kind === "typed"
      ? [pick]
      : filling(run, origin, form));
  run.hints.set(key, { typed });
  const signalForm = signalFormOf(form);
  if (signalForm) {
    return typed.map(({ path, value }) => {
      signalForm.write(path, primitive(value));
      return { kind: "perform", field, route: [...routeTo(path), "value", "set"], values: [value] };
    });
  }
  const values = patchFor(run, form, typed);
  const touches = pick.kind === "misfilled" && pick.touched;
  const fills = typed.length > 0 || !touches;
  if (fills) fillForm(form, values);
  if (touches) touchAll(run, form);
  return [
    ...fills ? [{ kind: "fillForm", field, values } as const] : [],
    ...touches
      ? [{ kind: "perform", field, route: ["markAllAsTouched"], values: [] } as const]
      : [],
  ];
}

/** From now on, a condition on a form's values offers the choices that would turn it round. */
export function offerFormChoices(run: Run, origin: Origin, form: Value): void {
  const fill = filling(run, origin, form).length > 0 ? flip(origin, { kind: "filled" }) : undefined;
  const become = (path: readonly string[], value: Primitive): Flip => ({
    ...flip({ ...origin, label: [origin.label, ...path].join(".") }, { kind: "value", value }),
    pick: { kind: "typed", path, value },
  });
  const signalForm = signalFormOf(form);
  if (signalForm) return void Object.assign(signalForm, { fill, become });
  if (fill) offerFilling(form, fill);
  offerValues(form, become);
  offerTouches(run, form, () =>
    run.choices.has(origin.key) ? [] : [
      flip(origin, { kind: "misfilled", value: UNCHANGED, touched: true }, "is touched"),
      ...refusalsOf(run, origin, form, true),
    ]);
}

/** The choices that give a form values which its validators refuse. */
function refusalsOf(run: Run, origin: Origin, form: Value, touched?: boolean): Flip[] {
  return Array.from({ length: MAX_TRIALS }, (_, nth) => {
    const [first, ...others] = misfilling(run, origin, form, nth);
    if (!first) return [];
    const words = others.length
      ? `holds ${["", "other ", "further "][nth]}wrong values`
      : "holds a wrong value";
    return [flip(origin, { kind: "misfilled", value: nth, touched }, words)];
  }).flat();
}

export function trialsOf(run: Run, origin: Origin, form: Value): Flip[] {
  // A choice is made from how the form starts, and a run has one at most.
  if (run.choices.has(origin.key)) return [];
  const fills = filling(run, origin, form).length > 0 ? [flip(origin, { kind: "filled" })] : [];
  const resets = isForm(form) ? [flip(origin, { kind: "reset" })] : [];
  return [...refusalsOf(run, origin, form), ...resets, ...fills].map(varied);
}
