import type { Run } from "./run.ts";
import { type FunctionValue, oneOf, UNDEFINED, type Value } from "./value.ts";

/** One call of a function. */
export interface Frame {
  readonly self: Value;
  /** The class whose code is running. */
  readonly owner?: FunctionValue;
  /** In a constructor: what `super(…)` does. */
  readonly callSuper?: (args: readonly Value[]) => void;
  /** What the function may already have returned. */
  readonly returns: Value[];
}

/** The local variables in sight. Module-level names are found through the type checker. */
export class Locals {
  readonly #variables = new Map<string, Value>();
  readonly #epoch: number;

  constructor(
    readonly run: Run,
    readonly frame: Frame = { self: UNDEFINED, returns: [] },
    readonly outer?: Locals,
  ) {
    this.#epoch = run.flow.epoch;
  }

  child(frame: Frame = this.frame): Locals {
    return new Locals(this.run, frame, this);
  }

  declare(name: string, value: Value): void {
    this.#variables.set(name, value);
  }

  find(name: string): Value | undefined {
    return this.#variables.get(name) ?? this.outer?.find(name);
  }

  assign(name: string, value: Value): void {
    const old = this.#variables.get(name);
    if (!old) return this.outer?.assign(name, value);
    this.#variables.set(name, this.#epoch === this.run.flow.epoch ? value : oneOf([old, value]));
  }
}
