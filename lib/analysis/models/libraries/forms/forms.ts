import { libraryValue } from "../../../interpreter/access.ts";
import { truthOf } from "../../../interpreter/conditions.ts";
import { takes } from "../../../interpreter/declared.ts";
import type { Models } from "../../../interpreter/model_table.ts";
import type { Run } from "../../../interpreter/run.ts";
import {
  type ArrayValue,
  type Declared,
  isObjectLike,
  type ObjectValue,
  partsOf,
  primitive,
  same,
  UNDEFINED,
  UNKNOWN,
  type Value,
} from "../../../interpreter/value.ts";
import { plainEntries } from "../doubt.ts";
import { Control, controls } from "./control.ts";
import { withMembers } from "./control_members.ts";
import { applyState } from "./form_writing.ts";
import { listOf, ruleOf } from "./validators.ts";

const NULL = primitive(null);

/** The arguments that follow the first when a control is made. */
function configure(control: Control, [given, async]: readonly Value[]): Value {
  const settings = given?.kind === "object" ? plainEntries(given) : undefined;
  control.validators = listOf(settings ? settings.get("validators") : given);
  control.asyncValidators = listOf(settings ? settings.get("asyncValidators") : async);
  // What is not known may be options of any kind.
  const unclear = given?.kind === "object"
    ? !settings
    : given?.kind === "unknown" && !ruleOf(given);
  if (unclear || settings?.has("validator") || settings?.has("asyncValidator")) {
    control.validators = [UNKNOWN];
    control.initial = UNKNOWN;
  }
  return withMembers(control);
}

function single(run: Run, [state = NULL, ...rest]: readonly Value[], nonNullable: boolean): Value {
  const control = new Control(run);
  configure(control, rest);
  applyState(control, same(state, UNDEFINED) ? NULL : state);
  const settings = rest[0] && plainEntries(rest[0]);
  const keeps = nonNullable ||
    truthOf(settings?.get("nonNullable") ?? settings?.get("initialValueIsDefault") ?? UNDEFINED);
  if (keeps !== false) control.initial = keeps ? control.value(true) : UNKNOWN;
  control.update({ onlySelf: true, emits: false });
  return control.self;
}

/** What a builder makes of an entry: a control as it is, or one from a value or from a list. */
function built(run: Run, entry: Value, nonNullable: boolean): Value {
  const mayBeControl = entry.kind === "unknown"
    ? isObjectLike(entry) && !entry.of &&
      !(entry.closed && entry.candidates!.every(({ kind }) => kind === "primitive"))
    : entry.kind === "object" &&
      (entry.open || !!run.slotOf(entry)?.variant.type?.getProperty("updateValueAndValidity"));
  if (controls.has(entry) || mayBeControl) return entry;
  if (entry.kind === "array" && entry.open) return UNKNOWN;
  return single(run, entry.kind === "array" ? entry.items : [entry], nonNullable);
}

/** A group or an array. A builder says whether its controls are `nonNullable`. */
function container(kind: "object" | "array", nonNullable?: boolean): Declared {
  return takes(3, ({ run, args: [given = UNKNOWN, ...rest] }) => {
    const child = (entry: Value): Value =>
      nonNullable === undefined ? entry : built(run, entry, nonNullable);
    const entries = plainEntries(given);
    let members: ObjectValue | ArrayValue;
    if (kind === "array") {
      members = given.kind !== "array"
        ? run.array([], true)
        : nonNullable === undefined
        ? given
        : run.array(given.items.map(child), given.open);
    } else if (!entries) members = { ...run.object(), open: true };
    else if (nonNullable === undefined) members = given as ObjectValue;
    else members = run.object(Object.fromEntries([...entries].map(([k, v]) => [k, child(v)])));
    if (members.open) { for (const part of partsOf(given)) controls.get(part)?.loosen(); }
    const control = new Control(run, members);
    configure(control, rest);
    control.update({ onlySelf: true, emits: false });
    return control.self;
  });
}

const functions: Record<string, Declared> = {};
for (const prefix of ["", "Untyped"]) {
  const name = `new @angular/forms#${prefix}Form`;
  functions[`${name}Control`] = takes(3, ({ run, args }) => single(run, args, false));
  functions[`${name}Group`] = container("object");
  functions[`${name}Array`] = container("array");
  functions[`${name}Builder`] = takes(
    0,
    ({ run }) => libraryValue(run, "@angular/forms#FormBuilder"),
  );
}
functions["new @angular/forms#FormRecord"] = container("object");
for (const nonNullable of [false, true]) {
  const name = `@angular/forms#FormBuilder${nonNullable ? ".nonNullable" : ""}`;
  functions[`${name}.control`] = takes(3, ({ run, args }) => single(run, args, nonNullable));
  functions[`${name}.group`] = functions[`${name}.record`] = container("object", nonNullable);
  functions[`${name}.array`] = container("array", nonNullable);
}

export const FORMS: Models = { functions };
