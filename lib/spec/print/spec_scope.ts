import type { Code } from "../../plan/code.ts";
import type { Doc } from "./doc.ts";
import type { Names } from "./names.ts";

/** How the subject and its doubles are reached where code is printed. */
export interface Bindings {
  /** Each gives an expression that a dot can follow. */
  double(name: string): Doc;
  subject(): Doc;
  fixture?(): Doc;
  backend?(): Doc;
  /** Whether the methods of a double are typed as spies. They are, if this is absent. */
  isSpy?(name: string): boolean;
}

/** A block of a spec: its bindings, and what the plan's locals are called in it. */
export class Scope {
  readonly names: Names;
  readonly bindings: Bindings;
  /** What was assigned so far, by its target, whose type the compiler has narrowed to match. */
  readonly assigned: Map<string, Code> = new Map();
  #locals = new Map<string, string>();

  constructor(names: Names, bindings: Bindings) {
    this.names = names;
    this.bindings = bindings;
  }

  inner(bindings: Partial<Bindings> = {}): Scope {
    const scope = new Scope(this.names.block(), { ...this.bindings, ...bindings });
    scope.#locals = new Map(this.#locals);
    return scope;
  }

  declare(name: string): string {
    const free = this.names.claim(name.trim(), "Value");
    this.#locals.set(name, free);
    return free;
  }

  local(name: string): string {
    return this.#locals.get(name) ?? name;
  }
}
