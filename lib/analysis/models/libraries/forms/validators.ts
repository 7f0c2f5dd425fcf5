import { get } from "../../../interpreter/access.ts";
import { apply } from "../../../interpreter/calls.ts";
import { takes } from "../../../interpreter/declared.ts";
import { blur } from "../../../interpreter/forgetting.ts";
import { type Models, within } from "../../../interpreter/model_table.ts";
import type { Run } from "../../../interpreter/run.ts";
import {
  type Declared,
  isNullish,
  native,
  numberOf,
  primitive,
  same,
  stringOf,
  UNDEFINED,
  UNKNOWN,
  type Value,
} from "../../../interpreter/value.ts";
import { patternFrom, statelessPattern } from "../../language/primitives.ts";
import { plainEntries } from "../doubt.ts";
import { type Demands, isEmail } from "./demands.ts";

const NULL = primitive(null);

const rules = new WeakMap<Value, Demands>();

/** What a validator of Angular's own asks for. */
export function ruleOf(validator: Value): Demands | undefined {
  const name = validator.kind === "unknown" &&
    /#Validators\.(\w+)$/.exec(validator.library ?? "")?.[1];
  return name ? { [name]: true } : rules.get(validator);
}

export function demandsOf(validators: readonly Value[]): Demands {
  return Object.assign({}, ...validators.map(ruleOf));
}

/** One validator or a list of them, as a list. */
export function listOf(given: Value | undefined): Value[] {
  const all = given?.kind === "array" ? [...given.items, ...given.open ? [UNKNOWN] : []] : [given];
  return all.filter((each): each is Value => !!each && each.kind !== "primitive");
}

/** The errors that validators find. */
export function validate(run: Run, validators: readonly Value[], control: Value): Value {
  const found = validators.map((validator) =>
    // One that cannot be followed is taken to only look at its control.
    validator.kind === "function" || ruleOf(validator) ? apply(run, validator, control) : UNKNOWN
  );
  const present = found.filter((errors) => !isNullish(errors));
  const entries = present.map(plainEntries);
  const merged = Object.fromEntries(entries.flatMap((each) => [...each ?? []]));
  const exact = !entries.includes(undefined);
  if (Object.keys(merged).length === 0) {
    // An empty object is no error in a list of validators, and is one alone.
    return present.length === 0 ? NULL : UNKNOWN;
  }
  const errors = run.object(merged);
  if (!exact) blur(run, errors);
  return errors;
}

/** The details of an error, `false` for none, or nothing if that is not known. */
type Check = (value: Value, limit: Value, run: Run) => Value | false | undefined;

export function lengthOf(value: Value): number | undefined {
  return value.kind === "array" && !value.open ? value.items.length : stringOf(value)?.length;
}

function isEmpty(value: Value): boolean | undefined {
  if (value.kind === "primitive") return isNullish(value) || value.value === "";
  const length = lengthOf(value);
  return length === undefined ? undefined : length === 0;
}

const TRUE = primitive(true);

const lengthCheck =
  (fails: (length: number, limit: number) => boolean): Check => (value, limit, run) => {
    const [length, bound] = [lengthOf(value), numberOf(limit)];
    if (isEmpty(value) || (value.kind === "primitive" && length === undefined)) return false;
    if (length === undefined || bound === undefined) return undefined;
    return fails(length, bound) &&
      run.object({ requiredLength: limit, actualLength: primitive(length) });
  };

const boundCheck =
  (key: string, fails: (value: number, limit: number) => boolean): Check => (value, limit, run) => {
    const bound = numberOf(limit);
    if (value.kind !== "primitive" || bound === undefined) return undefined;
    return fails(parseFloat(String(value.value)), bound) &&
      run.object({ [key]: limit, actual: value });
  };

const CHECKS: Record<string, [error: string, Check]> = {
  required: ["required", (value) => isEmpty(value) && TRUE],
  requiredTrue: [
    "required",
    (value) => value.kind === "unknown" ? undefined : !same(value, TRUE) && TRUE,
  ],
  email: ["email", (value) => {
    const text = stringOf(value);
    const fits = isEmpty(value) || (text === undefined ? text : isEmail(text));
    return fits === undefined ? fits : !fits && TRUE;
  }],
  nullValidator: ["", () => false],
};

/** A pattern that is given as a text must match the whole value. */
function anchored(limit: Value): string | undefined {
  const text = stringOf(limit);
  return text ? `${text[0] === "^" ? "" : "^"}${text}${text.endsWith("$") ? "" : "$"}` : undefined;
}

function patternOf(run: Run, limit: Value): RegExp | undefined {
  const source = anchored(limit);
  return source ? patternFrom(run, source) : statelessPattern(limit);
}

const FACTORIES: Record<string, [error: string, Check]> = {
  minLength: ["minlength", lengthCheck((length, limit) => length < limit)],
  maxLength: ["maxlength", lengthCheck((length, limit) => length > limit)],
  min: ["min", boundCheck("min", (value, limit) => value < limit)],
  max: ["max", boundCheck("max", (value, limit) => value > limit)],
  pattern: ["pattern", (value, limit, run) => {
    if (isEmpty(value)) return false;
    const pattern = patternOf(run, limit);
    if (!pattern || value.kind !== "primitive") return undefined;
    const requiredPattern = primitive(anchored(limit) ?? String(pattern));
    return !pattern.test(String(value.value)) &&
      run.object({ requiredPattern, actualValue: value });
  }],
};

function validator([error, check]: [string, Check], limit: Value = UNKNOWN): Declared {
  return takes(1, ({ run, args: [control = UNKNOWN] }) => {
    const details = check(get(run, control, "value"), limit, run);
    return details ? run.object({ [error]: details }) : details === false ? NULL : UNKNOWN;
  });
}

const factory = (name: string): Declared =>
  takes(1, ({ run, args: [limit = UNDEFINED] }) => {
    const made = native(validator(FACTORIES[name], limit));
    rules.set(made, { [name]: name === "pattern" ? patternOf(run, limit) : numberOf(limit) });
    return made;
  });

const compose = takes(1, ({ run, args: [given] }) => {
  const list = listOf(given);
  if (list.length === 0) return NULL;
  const made = native(takes(1, ({ args: [control = UNKNOWN] }) => validate(run, list, control)));
  rules.set(made, demandsOf(list));
  return made;
});

export const VALIDATORS: Models = {
  functions: within("@angular/forms", {
    ...Object.fromEntries([
      ...Object.keys(CHECKS).map((name) => [`Validators.${name}`, validator(CHECKS[name])]),
      ...Object.keys(FACTORIES).map((name) => [`Validators.${name}`, factory(name)]),
    ]),
    "Validators.compose": compose,
  }),
};
