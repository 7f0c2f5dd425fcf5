import { get } from "../../interpreter/access.ts";
import { takes } from "../../interpreter/declared.ts";
import type { Models } from "../../interpreter/model_table.ts";
import { Dead } from "../../interpreter/run.ts";
import {
  type ArrayValue,
  type Invocation,
  isNullish,
  lookUp,
  native,
  numberOf,
  UNDEFINED,
  UNKNOWN,
  type Value,
} from "../../interpreter/value.ts";

/** Methods that change the list of controls, as `splice` would. */
const EDITS: Record<
  string,
  (args: readonly Value[], length: number) => [number?, number?, Value?]
> = {
  push: ([control], length) => [length, 0, control],
  insert: ([index, control]) => [numberOf(index), 0, control],
  setControl: ([index, control]) => [numberOf(index), 1, control],
  removeAt: ([index]) => [numberOf(index), 1],
  clear: (_, length) => [0, length],
};

/** A real `FormArray`. Only its list of controls is followed, and not their values. */
const formArray = takes(2, ({ run, args: [given = UNKNOWN] }) => {
  const plain = given.kind === "array" && given.items.every(({ kind }) => kind === "object");
  const list = run.array(plain ? given.items : [], !plain || given.open);
  const model = (name: string): Value | undefined => {
    // The code may change the list itself, so this is the list and not a copy.
    if (name === "controls") return list;
    if (name === "length" || name === "at") return get(run, list, name);
    const edit = lookUp(EDITS, name);
    return edit && native(takes(2, (invocation) => splice(list, invocation, edit)));
  };
  return { ...run.object(), open: true, model };
});

function splice(list: ArrayValue, { run, args }: Invocation, edit: typeof EDITS[string]): Value {
  const [start, count = 0, control] = edit(args, list.items.length);
  if (control && isNullish(control)) throw new Dead("it adds a missing control to a form");
  if (!run.changes(list) || start === undefined || control?.kind === "array") list.open = true;
  else list.items.splice(start, count, ...control ? [control] : []);
  return UNDEFINED;
}

export const FORM_ARRAYS: Models = {
  functions: {
    "new @angular/forms#FormArray": formArray,
    "new @angular/forms#UntypedFormArray": formArray,
    "@angular/forms#FormBuilder.array": formArray,
    "@angular/forms#FormBuilder.nonNullable.array": formArray,
  },
};
