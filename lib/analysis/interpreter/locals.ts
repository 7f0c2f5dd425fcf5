import type ts from "typescript";
import { mayWriteLater } from "./late_writes.ts";
import type { Run } from "./run.ts";
import { type FunctionValue, maybeOneOf, UNDEFINED, type Value } from "./value.ts";

/** How a statement ends, when it does not go on to the next. */
export type Exit =
  | { readonly kind: "return"; readonly value: Value }
  | { readonly kind: "break" | "continue"; readonly label?: string };

/** One call of a function. */
export interface Frame {
  readonly self: Value;
  /** The class whose code is running. */
  readonly owner?: FunctionValue;
  /** In a constructor: what `super(…)` does. */
  readonly callSuper?: (args: readonly Value[]) => void;
  /** The ways out that may already have been taken. */
  readonly exits: Exit[];
  /** While an expression with an `await` is evaluated: what is done of it, by node. */
  done?: Record<"values" | "parts", Map<ts.Node, unknown>>;
}

interface Variable {
  value: Value;
  readonly mutable: boolean;
}

/** The local variables in sight. Module-level names are found through the type checker. */
export class Locals {
  readonly #variables = new Map<string, Variable>();
  readonly #epoch: number;

  constructor(
    readonly run: Run,
    readonly frame: Frame = { self: UNDEFINED, exits: [] },
    readonly outer?: Locals,
  ) {
    this.#epoch = run.flow.epoch;
  }

  child(frame: Frame = this.frame): Locals {
    return new Locals(this.run, frame, this);
  }

  /** New variables with the same values, as each turn of a `for` loop has. */
  renewed(): Locals {
    const next = new Locals(this.run, this.frame, this.outer);
    for (const [name, variable] of this.#variables) next.#variables.set(name, { ...variable });
    return next;
  }

  declare(name: string, value: Value, mutable = false): void {
    this.#variables.set(name, { value, mutable });
  }

  find(name: string, reader: Frame = this.frame): Value | undefined {
    const variable = this.#variables.get(name);
    if (!variable) return this.outer?.find(name, reader);
    const racy = this.run.flow.untimed && variable.mutable && reader !== this.frame;
    return racy ? maybeOneOf([variable.value]) : variable.value;
  }

  assign(name: string, value: Value): void {
    const variable = this.#variables.get(name);
    if (!variable) return this.outer?.assign(name, value);
    const { run } = this;
    variable.value = run.written(this.#epoch, variable.value, value);
    if (!run.flow.untimed) return;
    const write = (next: Value): void => void (variable.value = next);
    mayWriteLater(run, { owner: variable, name, read: () => variable.value, write }, value);
  }

  /** Does a step of an expression once, though the expression starts again after each `await`. */
  once<T>(node: ts.Node, work: () => T, kind: "values" | "parts" = "parts"): T {
    const done = this.frame.done?.[kind];
    if (!done) return work();
    if (!done.has(node)) done.set(node, work());
    return done.get(node) as T;
  }
}
