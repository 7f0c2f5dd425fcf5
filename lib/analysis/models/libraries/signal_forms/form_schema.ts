import { get } from "../../../interpreter/access.ts";
import { Attached } from "../../../interpreter/attached.ts";
import { apply } from "../../../interpreter/calls.ts";
import { truthOf } from "../../../interpreter/conditions.ts";
import { options, takes } from "../../../interpreter/declared.ts";
import { type Models, within } from "../../../interpreter/model_table.ts";
import type { Run } from "../../../interpreter/run.ts";
import { callUnknown } from "../../../interpreter/unfollowed.ts";
import {
  type Declared,
  type Invocation,
  isNullish,
  numberOf,
  type ObjectValue,
  primitive,
  same,
  stringOf,
  UNDEFINED,
  UNKNOWN,
  type Value,
} from "../../../interpreter/value.ts";
import { statelessPattern } from "../../language/primitives.ts";
import { option } from "../doubt.ts";
import { type Demands, isEmail } from "../forms/demands.ts";
import { lengthOf } from "../forms/validators.ts";

/** Stands in a path for each item of a list. */
export const EACH = "*";

/** A place in a form's model, with the conditions under which the rules that it is given apply. */
export interface Place {
  readonly schema: Schema;
  readonly path: readonly string[];
  readonly guards: readonly Guard[];
}

export interface Guard {
  readonly path: readonly string[];
  readonly holds: (context: Value) => Value;
}

export interface FieldRule extends Place {
  readonly kind: "errors" | "disabled" | "hidden" | "readonly";
  /** The errors that it finds, or whether it applies. */
  readonly evaluate: (context: Value) => Value;
  readonly demands?: Demands;
}

export interface Schema {
  readonly rules: FieldRule[];
  /** Whether it may have rules that are not known. */
  open: boolean;
}

export const places = new Attached<Value, Place>();

/** What a schema's function is handed. */
function pathValue(run: Run, place: Place): Value {
  const value: ObjectValue = {
    ...run.object(),
    open: true,
    model: (name) => pathValue(run, { ...place, path: [...place.path, name] }),
  };
  places.set(value, place);
  return value;
}

/** A function whose first argument is a path. */
function onPath(count: number, work: (place: Place, invocation: Invocation) => void): Declared {
  return takes(count, (invocation) => {
    const place = places.get(invocation.args[0]);
    if (!place) return callUnknown(invocation);
    place.schema.open ||= !invocation.run.certain;
    work(place, invocation);
    return UNDEFINED;
  });
}

const given = (run: Run, setting: Value | undefined, context: Value): Value =>
  setting?.kind === "function" ? apply(run, setting, context) : setting ?? UNDEFINED;

function isBlank(value: Value): boolean | undefined {
  if (value.kind !== "primitive") return value.kind === "unknown" ? undefined : false;
  const own = value.value;
  if (typeof own === "number") return Math.abs(own) === Infinity ? undefined : Number.isNaN(own);
  return own === "" || own === false || own == null;
}

/** Whether a value that is not blank fails, if that is known. */
type Fails = (value: Value, limit: Value) => boolean | undefined;

const comparing =
  (measure: (value: Value) => number | undefined, side: 1 | -1): Fails => (value, limit) => {
    const [size, bound] = [measure(value), numberOf(limit)];
    if (same(limit, UNDEFINED)) return false;
    return size === undefined || bound === undefined ? undefined : side * (size - bound) > 0;
  };

const CHECKS: Readonly<Record<string, Fails>> = {
  required: () => false,
  email: (value) => {
    const fits = stringOf(value) === undefined ? undefined : isEmail(stringOf(value)!);
    return fits === undefined ? fits : !fits;
  },
  min: comparing(numberOf, -1),
  max: comparing(numberOf, 1),
  minLength: comparing(lengthOf, -1),
  maxLength: comparing(lengthOf, 1),
  pattern: (value, limit) => {
    const [text, pattern] = [stringOf(value), statelessPattern(limit)];
    return text === undefined || !pattern ? undefined : !pattern.test(text);
  },
};

function builtIn(kind: string): Declared {
  const isLimited = kind !== "required" && kind !== "email";
  return onPath(isLimited ? 3 : 2, (place, { run, args }) => {
    const [limit, config] = isLimited ? args.slice(1) : [undefined, args[1]];
    place.schema.open ||= !!config && !options("message", "error", "when")(config);
    const evaluate = (context: Value): Value => {
      const when = option(config, "when");
      const applies = !when || truthOf(apply(run, when, context));
      if (applies === false) return UNDEFINED;
      const value = apply(run, get(run, context, "value"));
      const bound = given(run, limit, context);
      const blank = isBlank(value);
      // Versions differ on whether an empty text is a number.
      const vague = blank && /^m(in|ax)$/.test(kind) && !isNullish(value);
      const fails = vague || blank === undefined
        ? undefined
        : blank
        ? kind === "required"
        : CHECKS[kind](value, bound);
      if (!fails || !applies) return fails === false ? UNDEFINED : UNKNOWN;
      if (option(config, "error")) return given(run, option(config, "error"), context);
      const message = given(run, option(config, "message"), context);
      const details = isLimited && kind !== "pattern" && { [kind]: bound };
      return { ...run.object({ kind: primitive(kind), message, ...details }), open: true };
    };
    const demand = !limit || (kind === "pattern" ? statelessPattern(limit) : numberOf(limit));
    place.schema.rules.push({ ...place, kind: "errors", evaluate, demands: { [kind]: demand } });
  });
}

function switching(kind: FieldRule["kind"]): Declared {
  return onPath(2, (place, { run, args: [, config] }) => {
    const logic = config?.kind === "object" ? option(config, "when") : config;
    const evaluate = (context: Value): Value => {
      const result = logic && !isNullish(logic) ? given(run, logic, context) : primitive(true);
      return kind === "disabled" && stringOf(result) !== undefined ? primitive(true) : result;
    };
    place.schema.rules.push({ ...place, kind, evaluate });
  });
}

/** Gives a place the rules of a schema, which is its function. */
export function applySchema(run: Run, place: Place, schema: Value | undefined): void {
  place.schema.open ||= schema?.kind !== "function";
  apply(run, schema, pathValue(run, place));
}

function guarded(holds: (run: Run, logic: Value, context: Value) => Value): Declared {
  return onPath(3, (place, { run, args: [, logic, schema] }) => {
    const guard = { path: place.path, holds: (context: Value) => holds(run, logic, context) };
    applySchema(run, { ...place, guards: [...place.guards, guard] }, schema);
  });
}

export const FORM_SCHEMAS: Models = {
  onLend(_, value): void {
    const place = places.get(value);
    if (place) place.schema.open = true;
  },
  functions: within("@angular/forms/signals", {
    ...Object.fromEntries(Object.keys(CHECKS).map((kind) => [kind, builtIn(kind)])),
    validate: onPath(2, (place, { run, args: [, logic] }) => {
      const evaluate = (context: Value): Value => apply(run, logic, context);
      place.schema.rules.push({ ...place, kind: "errors", evaluate });
    }),
    disabled: switching("disabled"),
    hidden: switching("hidden"),
    readonly: switching("readonly"),
    // It delays only what a control in the view writes.
    debounce: onPath(2, () => {}),
    schema: takes(1, ({ args: [rules = UNKNOWN] }) => rules),
    apply: onPath(2, (place, { run, args }) => applySchema(run, place, args[1])),
    applyEach: onPath(
      2,
      (place, { run, args }) =>
        applySchema(run, { ...place, path: [...place.path, EACH] }, args[1]),
    ),
    applyWhen: guarded(apply),
    applyWhenValue: guarded((run, logic, context) =>
      apply(run, logic, apply(run, get(run, context, "value")))
    ),
  }),
};
