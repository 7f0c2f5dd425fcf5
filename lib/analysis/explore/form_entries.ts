/** What a user enters into a form after an act that has begun to listen to it. */
import type { ClassFacts } from "../class_facts.ts";
import { callMethod } from "../interpreter/calls.ts";
import type { Flip, Origin } from "../interpreter/choice.ts";
import { Dead, type Run, Thrown } from "../interpreter/run.ts";
import { type Slot, slotFor } from "../interpreter/slot.ts";
import type { Value } from "../interpreter/value.ts";
import { heardLeaves } from "../models/libraries/forms/form_filling.ts";
import { isUntyped, shapeOf } from "../shape.ts";
import type { Field } from "../trace.ts";
import { asField, fieldsOf, typeOfMember } from "./fields.ts";
import { typeAt } from "./form_choices.ts";

/** The key of the choice. A test enters one value at most. */
const ENTRY = "entry";

export interface FormEntry {
  readonly field: Field;
  readonly path: readonly string[];
  /** Whether the type of the field allows for no form. */
  readonly optional: boolean;
  readonly slot: Slot;
}

interface Heard extends Omit<FormEntry, "slot"> {
  readonly key: string;
  readonly origin: Origin;
  readonly control: Value;
  readonly held: Value;
}

/** The controls of the public forms whose changes some subscriber would hear. */
export function heardControls(run: Run, facts: ClassFacts | undefined): Heard[] {
  return (facts && run.subject ? fieldsOf(facts) : []).flatMap((member) => {
    const form = member.internal ? undefined : run.subject!.props.get(member.name);
    return (form ? heardLeaves(form) : []).map(({ path, control, held }): Heard => {
      const declared = typeOfMember(run, facts!, member.name);
      const label = [member.name, ...path].join(".");
      const key = `entered:${label}`;
      const name = path.at(-1) ?? member.name.replace(/(?<=.)(Form)?(Control|Ctrl)$/, "");
      const origin = { key, name, label, type: typeAt(run, declared, path) };
      const optional = shapeOf(run.checker, declared).nullish.length > 0;
      return { key, origin, field: asField(member), path, optional, control, held };
    });
  });
}

/** `before` names the controls that were heard before the act. */
export function entryFlips(run: Run, facts: ClassFacts, before: readonly string[]): Flip[] {
  return heardControls(run, facts).filter(({ key }) => !before.includes(key)).map((
    { key, origin },
  ) => ({ key: ENTRY, pick: { kind: "enters", control: key }, label: `${origin.label} changes` }));
}

export function enterChosen(run: Run, facts: ClassFacts | undefined): FormEntry | undefined {
  const pick = run.choices.get(ENTRY);
  if (pick?.kind !== "enters") return undefined;
  const heard = heardControls(run, facts).find(({ key }) => key === pick.control);
  if (!heard || run.flow.mayHaveThrown) throw new Dead("it does not listen to its form");
  const { origin, field, path, optional, control, held } = heard;
  // Where the form has no type, the control's own value shows what it takes.
  const like = held.kind === "primitive" && isUntyped(run.checker, origin.type) &&
    typeof held.value;
  const { checker } = run;
  const type = like === "boolean"
    ? checker.getBooleanType()
    : like === "number"
    ? checker.getNumberType()
    : origin.type;
  const slot = slotFor(run, { ...origin, type });
  try {
    callMethod(run, control, "setValue", slot.value);
  } catch (signal) {
    throw signal instanceof Thrown ? new Dead("it throws after the act") : signal;
  }
  return { field, path, optional, slot };
}
