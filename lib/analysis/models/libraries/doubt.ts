import { Attached } from "../../interpreter/attached.ts";
import { options, type Parameter } from "../../interpreter/declared.ts";
import type { Models } from "../../interpreter/model_table.ts";
import type { Run } from "../../interpreter/run.ts";
import { isNullish, numberOf, oneOf, type Value } from "../../interpreter/value.ts";

/**
 * Tells, later on, whether the code is sure to be running given that it got here. What a library
 * makes inside a branch that may not be taken is still followed exactly within that branch.
 */
export function sureSince(run: Run): () => boolean {
  const { epoch } = run.flow;
  return () => run.isSureIn(epoch);
}

/** Follows what may happen without holding its failures against the test. */
export function speculate(run: Run, work: () => void): void {
  const { mayHaveThrown, risk } = run.flow;
  run.maybe(work);
  Object.assign(run.flow, { mayHaveThrown, risk });
}

/** One of two values, keeping what two lists or plain objects have in common. */
export function eitherOf(run: Run, a: Value, b: Value, depth = 0): Value {
  const part = (x: Value, y: Value): Value => eitherOf(run, x, y, depth + 1);
  if (a === b || depth > 3 || a.origin || b.origin) return oneOf([a, b]);
  // Neither is the one that the code goes on to change, so no change to the result is sure.
  const epoch = -1;
  if (a.kind === "array" && b.kind === "array" && !a.open && !b.open) {
    if (a.items.length !== b.items.length) return oneOf([a, b]);
    return { ...run.array(a.items.map((item, at) => part(item, b.items[at]))), epoch };
  }
  const [left, right] = [plainEntries(a), plainEntries(b)];
  if (!left || !right || `${[...left.keys()]}` !== `${[...right.keys()]}`) return oneOf([a, b]);
  const entries = [...left].map(([name, value]) => [name, part(value, right.get(name)!)]);
  return { ...run.object(Object.fromEntries(entries)), epoch };
}

/** The properties of an object literal, if they are all known. */
export function plainEntries(value: Value): ReadonlyMap<string, Value> | undefined {
  const plain = value.kind === "object" && !value.open && !value.model && !value.class &&
    !value.spreads;
  return plain ? value.props : undefined;
}

export const isNumber: Parameter = (value) => numberOf(value) !== undefined;

/** A number, or an object with none but these options. */
export function numberOr(...names: string[]): Parameter {
  return (value) => isNumber(value) || options(...names)(value);
}

/** One of the options of a call, if it was given. */
export function option(options: Value | undefined, name: string): Value | undefined {
  const value = options?.kind === "object" ? options.props.get(name) : undefined;
  return value && !isNullish(value) ? value : undefined;
}

/** What code that cannot be followed does with a value whose whole use is to be handed on. */
export const onLent = new Attached<Value, () => void>();

export const LENDING: Models = {
  onLend(_, value): void {
    for (const each of [value, ...plainEntries(value)?.values() ?? []]) onLent.get(each)?.();
  },
};
