import type ts from "typescript";
import type { FormalParameter } from "../formal_parameters.ts";
import type { Primitive, Spelling } from "../test_values.ts";
import type { Flip, Origin } from "./choice.ts";
import type { Run } from "./run.ts";

/** What an expression is known to be, given the samples of one run. */
export type Value =
  | PrimitiveValue
  | UnknownValue
  | ObjectValue
  | ArrayValue
  | FunctionValue
  | StreamValue
  | PromiseValue;

interface Traits {
  /** The input of the test that it is, which another run could choose differently. */
  origin?: Origin;
  /** A name by which the code reached it, and by which a spec may import it. */
  name?: ts.Node;
  /** Gives up what a model knows of it, as code that cannot be followed may have changed it. */
  forget?: () => void;
}

export interface PrimitiveValue extends Traits {
  readonly kind: "primitive";
  readonly value: Primitive;
  /** Choices that would turn this condition round. */
  readonly flips?: readonly Flip[];
  /** For a string that was put together: the sample that it begins with. */
  readonly start?: Value;
  /** For a string that a method has changed: the sample that it was. */
  readonly source?: Value;
  /** For what is no sample, such as a control's value: the choices that would make it this. */
  readonly become?: (value: Primitive) => readonly Flip[];
  /** For a number that is no sample, such as a length: the choices that would make it this much. */
  readonly resize?: (length: number) => readonly Flip[];
  /** For the key that a sample dictionary was given: starts again with another. */
  readonly rename?: (key: string) => void;
  /** The enum member that it is. */
  readonly member?: ts.Declaration;
}

export interface UnknownValue extends Traits {
  readonly kind: "unknown";
  /** Whether it is sure to be an object or a function. */
  readonly present?: boolean;
  /** Whether it is truthy, where that alone is known. */
  readonly truth?: boolean;
  /** The built-in class that it is an instance of. */
  readonly of?: string;
  /** The call that made it, whose type says something about it. */
  readonly node?: ts.Node;
  /** Some of what it may be. Their uses are arranged, in case it is. */
  readonly candidates?: readonly Value[];
  /** Whether it is sure to be one of its candidates, or a string, a number or a boolean. */
  readonly closed?: boolean;
  /** What the code that made it was handed. A change to it may be a change to these. */
  readonly reach?: readonly Value[];
  /** How a spec can write it, where it is made of constants that a build may swap. */
  readonly spelling?: Spelling;
  /** The declared type, where it is one such constant. */
  readonly swappedType?: ts.Type;
  /** Its path in a library, as `package#name.member`; `#name` for a global. */
  readonly library?: string;
  /** For a class of a library: all that it extends, where a model knows that. */
  readonly ancestors?: readonly string[];
}

/** Something that the code can change. */
export interface Holder {
  /** The stretch of certainty in which it was made. Changes made in another may not happen. */
  readonly epoch: number;
  /** Whether it may hold more than is known. */
  open?: boolean;
}

export interface ObjectValue extends Traits, Holder {
  readonly kind: "object";
  readonly props: Map<string, Value>;
  /** Samples that were spread into it, whose properties are made when they are first read. */
  spreads?: ObjectValue[];
  /** The class that it is an instance of. */
  class?: Value;
  /** Supplies the properties that it does not hold itself. */
  model?: (name: string, site?: ts.Node) => Value | undefined;
  /** Sees each property that the code reads, and may give it in another guise. */
  onRead?: (name: string, value: Value) => Value;
  /** Its contents as they are now, for a collection. A walk through them begins with `starts`. */
  iterate?: (starts: boolean) => Value;
  /** What it is as a number or a text, where a model knows that. */
  converted?: (hint: "number" | "string") => Value;
  /** Whether some of its `props` may not be there at all. */
  vagueKeys?: boolean;
  /** Whether a library may have marked it with a symbol, which a test of equality would see. */
  tagged?: boolean;
  /** What it may hold under keys that are not known. */
  strays?: Value[];
}

export interface ArrayValue extends Traits, Holder {
  readonly kind: "array";
  items: Value[];
  /** Whether it has named properties too, as the result of a match does. */
  named?: boolean;
}

export interface Invocation {
  readonly run: Run;
  readonly args: readonly Value[];
  /** Whether a list of unknown length was spread into `args`, so that their count is not known. */
  readonly open?: boolean;
  readonly self?: Value;
  readonly site?: ts.CallExpression | ts.NewExpression;
}

export type Model = (invocation: Invocation) => Value;

declare const DECLARED: unique symbol;

/** A model that has said which arguments it understands, with `takes` or `variadic`. */
export type Declared = Model & { readonly [DECLARED]: true };

/** Declares a model that handles any number of arguments, or whose original ignores the rest. */
export function variadic(model: Model): Declared {
  return model as Declared;
}

export interface FunctionValue extends Traits {
  readonly kind: "function";
  readonly call: Model;
  readonly props: Map<string, Value>;
  /** Its code, when the project wrote it. */
  readonly node?: ts.Node;
  /** Whether `bind` has given it a `this` of its own. */
  readonly bound?: boolean;
  /** For a class: sets up an instance, and gives what the constructor returns. */
  readonly initialise?: (instance: ObjectValue, args: readonly Value[]) => Value;
  /** For a class: finds a method or an accessor. */
  readonly member?: (name: string, setter?: boolean) => FunctionValue | undefined;
  readonly base?: Value;
  /** For a signal that can be set: holds its `value`. */
  readonly cell?: ObjectValue;
  readonly signal?: boolean;
  /** Supplies the properties that it does not hold itself. */
  readonly model?: ObjectValue["model"];
  /** What a test calls it with, where its type says less. */
  readonly parameters?: readonly FormalParameter[];
}

export interface Observer {
  next(value: Value): void;
  error(error: Value): void;
  complete(): void;
}

export interface StreamValue extends Traits {
  readonly kind: "stream";
  readonly connect: (observer: Observer) => void;
  readonly props: Map<string, Value>;
  /** For a subject, or a plain view of one: a test can listen to it without side effects. */
  readonly hot?: boolean;
}

export interface PromiseValue extends Traits {
  readonly kind: "promise";
  state: "pending" | "resolved" | "rejected";
  value: Value;
  /** The stretch of certainty in which it was made. If it is settled in another, it may not be. */
  readonly epoch: number;
  /** Whether it may settle at any later time, as a library's promise does. */
  adrift?: boolean;
  /** Whether it has been resolved with another promise, whose outcome it will take. */
  follows?: boolean;
  /** The promises that wait for it. */
  readonly feeds: PromiseValue[];
  /** Whether it settles as said only on some paths. */
  unsure: boolean;
  /** Whether it may reject instead. */
  mayReject: boolean;
  handled: boolean;
  readonly waiters: (() => void)[];
  /** Choices that would make it reject. */
  readonly failures: Flip[];
}

const MAX_CANDIDATES = 4;
const PRIMITIVE_CLASSES = ["String", "Number", "Boolean"];

export const UNDEFINED: PrimitiveValue = { kind: "primitive", value: undefined };
/** Stands where an entry of a collection was removed, so that a walk keeps its place. */
export const GAP: PrimitiveValue = { ...UNDEFINED };
export const UNKNOWN: UnknownValue = { kind: "unknown" };

export function primitive(value: Primitive, flips?: readonly Flip[]): PrimitiveValue {
  return { kind: "primitive", value, flips };
}

/** An instance of a built-in class, or a string or number, about which nothing else is known. */
export function some(of: string): UnknownValue {
  return { kind: "unknown", of, present: !PRIMITIVE_CLASSES.includes(of) };
}

export function oneOf(values: readonly Value[]): Value {
  const [first] = values;
  if (first && values.every((value) => same(value, first))) {
    // Equal as they are, a choice may still change one of them.
    return first.kind === "primitive" && !first.flips?.length && !first.origin
      ? { ...first, flips: values.flatMap((each) => (each as typeof first).flips ?? []) }
      : first;
  }
  const whole = maybeOneOf(values);
  const closed = values.every((each) =>
    each.kind !== "unknown" || each.closed || !isObjectLike(each)
  );
  return { ...whole, closed: closed && whole.candidates!.length < MAX_CANDIDATES };
}

export function maybeOneOf(values: readonly Value[]): UnknownValue {
  const candidates: Value[] = [];
  const reach = new Set<Value>();
  const offer = (value: Value): void => {
    if (candidates.includes(value)) return;
    if (candidates.length < MAX_CANDIDATES) candidates.push(value);
    else if (value.kind !== "primitive") reach.add(value);
  };
  for (const value of values) {
    if (value.kind !== "unknown") offer(value);
    else {
      value.candidates?.forEach(offer);
      for (const each of value.reach ?? []) if (each.kind !== "primitive") reach.add(each);
    }
  }
  return { kind: "unknown", candidates, reach: [...reach] };
}

export function same(a: Value, b: Value): boolean {
  if (a.kind === "primitive" && b.kind === "primitive") return Object.is(a.value, b.value);
  return a === b && (a.kind !== "unknown" || a.present === true);
}

export function native(call: Declared, props: Record<string, Value> = {}): FunctionValue {
  return { kind: "function", call, props: new Map(Object.entries(props)) };
}

/** A function that is called for what it does with its first argument, and ignores the rest. */
export function procedure(work: (first: Value) => void): FunctionValue {
  return native(variadic(({ args: [first = UNDEFINED] }) => (work(first), UNDEFINED)));
}

/** The items of a list, or the properties of an object, as far as they are known. */
export function partsOf(value: Value): Value[] {
  return value.kind === "array"
    ? value.items
    : value.kind === "object"
    ? [...value.props.values(), ...value.strays ?? []]
    : [];
}

/** Whether a value is, or may be, more than a primitive. */
export function isObjectLike(value: Value): boolean {
  return value.kind === "unknown"
    ? !PRIMITIVE_CLASSES.includes(value.of ?? "")
    : value.kind !== "primitive";
}

export function isNullish(value: Value): boolean {
  return value.kind === "primitive" && (value.value === null || value.value === undefined);
}

export function stringOf(value: Value | undefined): string | undefined {
  return value?.kind === "primitive" && typeof value.value === "string" ? value.value : undefined;
}

export function numberOf(value: Value | undefined): number | undefined {
  return value?.kind === "primitive" && typeof value.value === "number" ? value.value : undefined;
}

/** Looks a name up in a table of models, whatever the name is. */
export function lookUp<T>(table: Readonly<Record<string, T>>, name: string): T | undefined {
  return Object.hasOwn(table, name) ? table[name] : undefined;
}

/** Longer strings are treated as unknown: no test should spell them out. */
export const MAX_TEXT = 2000;

/** What a value gives inside a template string. */
export function toText(value: Value): string | undefined {
  if (value.kind === "object") return stringOf(value.converted?.("string"));
  return value.kind === "primitive" ? String(value.value) : undefined;
}

/** What a value gives as an operand of arithmetic. */
export function toNumber(value: Value): Value {
  return value.kind === "object" && value.converted?.("number") || value;
}
