import { type Flip, flip, type Origin, type Pick, varied } from "../interpreter/choice.ts";
import type { Run } from "../interpreter/run.ts";
import { primitive, UNDEFINED, type Value } from "../interpreter/value.ts";
import {
  fillForm,
  filling,
  misfilling,
  offerFilling,
  offerValues,
  resetForm,
} from "../models/libraries/forms/form_filling.ts";
import type { Field } from "../trace.ts";

export type FormStep =
  | { readonly kind: "fillForm"; readonly field: Field; readonly values: Value }
  | { readonly kind: "resetForm"; readonly field: Field };

/** Does to a form what a run has chosen. */
export function arrangeForm(run: Run, field: Field, form: Value, pick: Pick): FormStep {
  if (pick.kind === "reset") return resetForm(form), { kind: "resetForm", field };
  // A mutant of the validators is given what its original was.
  const key = `${pick.kind} ${field.name}`;
  const given = run.mutant && run.hints.get(key)?.patch;
  const values = given ? given : pick.kind === "typed"
    ? pick.path.reduceRight<Value>(
      (inner, name) => run.object({ [name]: inner }),
      primitive(pick.value),
    )
    : (pick.kind === "filled" ? filling(run, form, field.name) : misfilling(run, form)) ??
      UNDEFINED;
  run.hints.set(key, { patch: values });
  fillForm(form, values);
  return { kind: "fillForm", field, values };
}

/** From now on, a condition on a form's values offers the choices that would turn it round. */
export function offerFormChoices(run: Run, origin: Origin, form: Value): void {
  if (filling(run, form, origin.name)) offerFilling(form, flip(origin, { kind: "filled" }));
  offerValues(form, (path, value) => ({
    ...flip({ ...origin, label: [origin.label, ...path].join(".") }, { kind: "value", value }),
    pick: { kind: "typed", path, value },
  }));
}

export function trialsOf(run: Run, origin: Origin, form: Value): Flip[] {
  const refused = misfilling(run, form)
    ? [flip(origin, { kind: "misfilled" }, "holds wrong values")]
    : [];
  return [...refused, flip(origin, { kind: "reset" })].map(varied);
}
