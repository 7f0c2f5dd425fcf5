import { callUnknown } from "./unfollowed.ts";
import { type Declared, type Model, same, UNDEFINED, type Value, variadic } from "./value.ts";

/** Whether a model understands an argument. */
export type Parameter = (argument: Value) => boolean;

export const anything: Parameter = () => true;

/** An object of options, with none but these. */
export function options(...names: string[]): Parameter {
  return (value) =>
    value.kind === "object" && !value.open && !value.model && !value.spreads &&
    [...value.props.keys()].every((name) => names.includes(name));
}

/**
 * Declares the arguments that a model understands: how many, or a test for each. Given any other
 * (but `undefined`), the call is unknown, and so is what it was handed or called on.
 */
export function takes(parameters: number | readonly Parameter[], model: Model): Declared {
  const understands = (argument: Value, at: number): boolean =>
    (typeof parameters === "number" ? at < parameters : parameters[at]?.(argument)) ||
    same(argument, UNDEFINED);
  return variadic((invocation) =>
    invocation.args.every(understands) ? model(invocation) : callUnknown(invocation)
  );
}
