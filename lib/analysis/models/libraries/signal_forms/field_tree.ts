import { get } from "../../../interpreter/access.ts";
import { Attached } from "../../../interpreter/attached.ts";
import { apply } from "../../../interpreter/calls.ts";
import { type Flip, varied } from "../../../interpreter/choice.ts";
import { takes } from "../../../interpreter/declared.ts";
import { forget } from "../../../interpreter/forgetting.ts";
import {
  type FunctionValue,
  lookUp,
  native,
  primitive,
  procedure,
  same,
  some,
  UNDEFINED,
  UNKNOWN,
  type Value,
  variadic,
} from "../../../interpreter/value.ts";
import { CALL, type Route } from "../../../trace.ts";
import type { Facet } from "../facets.ts";
import { untracked } from "../signals/reactive_graph.ts";
import { readonlySignal } from "../signals/signals.ts";
import { EACH, places } from "./form_schema.ts";
import type { SignalForm } from "./form_state.ts";

/** A place in a signal form. */
export interface FormField {
  readonly form: SignalForm;
  readonly path: readonly string[];
}

/** The field that each tree stands for. */
export const formFields = new Attached<Value, FormField>();

const truth = (known: boolean | undefined, flips?: Flip[]): Value =>
  known === undefined ? some("Boolean") : primitive(known, flips);

export function mark({ run, marked }: SignalForm): void {
  apply(run, marked.props.get("set"), some("Boolean"));
}

/** Code that cannot be followed may write to it, and submit it. */
function loosen(form: SignalForm): void {
  for (const signal of [form.model, form.marked, form.submitting, form.refused]) {
    forget(form.run, signal);
  }
}

/** A field's value, with the choices that would give it another. */
function valueOf({ form, path }: FormField): Value {
  const value = form.valueAt(path);
  const { become, fill } = form;
  if (value.kind !== "primitive" || value.origin || !become) return value;
  const turned = typeof value.value === "boolean" ? [become(path, !value.value)] : undefined;
  const flips = turned ?? (!value.value && fill ? [fill] : undefined);
  return { ...value, become: (wanted) => [become(path, wanted)], flips };
}

function valueSignal(field: FormField): FunctionValue {
  const { form, path } = field;
  const { run } = form;
  const read = (): Value => valueOf(field);
  const signal = readonlySignal(read);
  const update = (change: Value): void =>
    form.write(path, apply(run, change, untracked(run, read)));
  signal.props.set("set", procedure((value) => form.write(path, value)));
  signal.props.set("update", procedure(update));
  return { ...signal, forget: () => loosen(form) };
}

/** What calling a tree gives. */
function stateOf(field: FormField): Value {
  const { form, path } = field;
  const { run } = form;
  const fills = (): Flip[] => form.fill ? [form.fill] : [];
  const validity = (wanted: boolean): Value => {
    const invalid = form.isInvalid(path);
    // With rules that are not known, it may be pending, and so neither.
    return truth(invalid === undefined ? invalid : invalid !== wanted, fills());
  };
  const readers: Record<string, () => Value> = {
    valid: () => validity(true),
    invalid: () => validity(false),
    errors: () => (run.offer(fills().map(varied)), form.errorsAt(path)),
    pending: () => truth(form.schema.open ? undefined : false),
    disabled: () => truth(form.is("disabled", path)),
    hidden: () => truth(form.is("hidden", path)),
    readonly: () => truth(form.is("readonly", path)),
    submitting: () => apply(run, form.submitting),
    touched: () => apply(run, form.marked),
    dirty: () => apply(run, form.marked),
  };
  const reset = (value: Value): void => {
    if (same(value, UNDEFINED)) return;
    run.when(value.kind !== "unknown", () => form.write(path, value));
  };
  const model = (name: string): Value | undefined => {
    if (name === "value") return valueSignal(field);
    if (name === "reset") return procedure(reset);
    if (/^markAs(Touched|Dirty)$/.test(name)) return procedure(() => mark(form));
    if (/^(markAs\w+|focusBoundControl)$/.test(name)) return procedure(() => {});
    if (name === "controlValue") loosen(form);
    const reader = lookUp(readers, name);
    return reader ? readonlySignal(reader) : native(variadic(() => UNKNOWN));
  };
  return { ...run.object(), open: true, model };
}

export function treeOf(field: FormField): FunctionValue {
  const { form, path } = field;
  const { run } = form;
  const model = (name: string): Value => {
    const value = untracked(run, () => form.valueAt(path));
    const vague: Value = { kind: "unknown", reach: [tree] };
    if (value.kind === "array" && name === "length") return get(run, form.valueAt(path), name);
    if (value.kind === "primitive" || value.kind === "unknown") {
      return value.kind === "primitive" ? UNDEFINED : vague;
    }
    // A list's fields follow their items as these move, which is not modelled.
    if (value.kind === "array" && (value.open || !/^\d+$/.test(name))) return vague;
    const part = get(run, value, name);
    return same(part, UNDEFINED) ? UNDEFINED : treeOf({ form, path: [...path, name] });
  };
  const tree: FunctionValue = {
    ...native(takes(0, () => stateOf(field))),
    model,
    forget: () => loosen(form),
  };
  formFields.set(tree, field);
  return tree;
}

/** What the rules of a field are handed. */
export function contextOf(field: FormField): Value {
  const { form, path } = field;
  const { run } = form;
  const other = (give: (field: FormField) => Value): Value =>
    native(takes(1, ({ args: [given] }) => {
      const place = places.get(given);
      const names = place?.path.map((name, at) => name === EACH ? path[at] : name);
      return names ? give({ form, path: names }) : UNKNOWN;
    }));
  const members = {
    value: readonlySignal(() => valueOf(field)),
    valueOf: other((each) => form.valueAt(each.path)),
    fieldTreeOf: other(treeOf),
    stateOf: other(stateOf),
  };
  return { ...run.object(members), open: true };
}

/** The way from a form to one of its fields' state. */
export function routeTo(path: readonly string[]): Route {
  return [...path.map((name) => /^\d+$/.test(name) ? Number(name) : name), CALL];
}

/** Its value, and the kinds of the errors of its fields. */
export function facetsOfForm(form: SignalForm): Facet[] {
  const { run } = form;
  const { rules } = form.schema;
  // A plain field is read with or without rules, so that the loss of its only one shows.
  const leaves = form.leaves().map(({ path }) => ({ path, kind: "errors" as const }));
  const asked = [...rules, ...leaves];
  const paths = new Map(asked.map(({ path }) => [path.join("."), path]));
  const reachable = [...paths.values()].filter((path) =>
    !path.includes(EACH) &&
    path.every((_, at) => {
      const part = form.valueAt(path.slice(0, at + 1));
      return part.kind !== "unknown" && !same(part, UNDEFINED);
    })
  );
  const brief = (error: Value): Value => {
    const entries = ["kind", "message"].map((name) => [name, get(run, error, name)]);
    return { ...run.object(Object.fromEntries(entries)), open: true };
  };
  const states = reachable.flatMap((path) => {
    const kinds = new Set(
      asked.filter((rule) => `${rule.path}` === `${path}`).map(({ kind }) => kind),
    );
    return [...kinds].map((kind): Facet => {
      const errors = kind === "errors" && form.errorsAt(path);
      const value = errors
        ? errors.open ? UNKNOWN : run.array(errors.items.map(brief))
        : truth(form.is(kind as "hidden", path));
      return { route: [...routeTo(path), kind, CALL], value, derived: true };
    });
  });
  // A model that a field of the subject holds is read there.
  const derived = [...run.subject?.props.values() ?? []].includes(form.model);
  return [{ route: [CALL, "value", CALL], value: form.valueAt([]), derived }, ...states];
}
