import type ts from "typescript";
import type { Run } from "./run.ts";
import type { Slot } from "./slot.ts";
import type { Declared, Invocation, Value } from "./value.ts";

/** What the interpreter asks of its models. The first to answer a question settles it. */
interface Questions {
  /** The value of a name in a library, or of a global. */
  value(run: Run, path: string): Value | undefined;
  /** A member of a string, a number, a list, a promise or a stream. */
  member(run: Run, target: Value, name: string): Value | undefined;
  /** The sample of a type that the language does not have. */
  sample(run: Run, slot: Slot): Value | undefined;
  /** The code reads a declared member of a sample. */
  onSampleMember(run: Run, slot: Slot, member: ts.Symbol): void;
  /** The code constructs a sample of a class. */
  onSampleClass(invocation: Invocation, slot: Slot): void;
  regularExpression(run: Run, literal: string): Value;
  /** A global that may not exist when the test runs. */
  missingGlobal(run: Run, name: ts.Identifier, declaration?: ts.Node): Value | undefined;
  /** What the test puts in the place of a function that has no model. */
  standIn(invocation: Invocation, path?: string): Value | undefined;
  /** Any call is about to be made. */
  onCall(run: Run, site: ts.CallExpression): void;
  onLibraryCall(invocation: Invocation, path: string): void;
  onLibraryWrite(run: Run, path: string): void;
  /** A class without a model is constructed. The answer stands in for its instance. */
  onUnknownClass(invocation: Invocation, path?: string): Value | undefined;
  /** Such a class is constructed as the subject's base. */
  onUnknownBase(invocation: Invocation): void;
  /** A value is handed to code that cannot be followed. */
  onLend(run: Run, value: Value): void;
}

/** What one file teaches the interpreter. */
export interface Models extends Partial<Questions> {
  /** By `package#name`, `new package#name` or `extends package#name`. Globals have no package. */
  readonly functions?: Readonly<Record<string, Declared>>;
}

/** The functions of one package, by their paths. */
export function within<T>(name: string, functions: Record<string, T>): Record<string, T> {
  return Object.fromEntries(
    Object.entries(functions).map(([key, each]) => [`${name}#${key}`, each]),
  );
}

export class ModelTable {
  readonly functions: ReadonlyMap<string, Declared>;
  /** The models that have each question. */
  readonly #answering = new Map<keyof Questions, readonly Models[]>();

  constructor(readonly list: readonly Models[]) {
    this.functions = new Map(list.flatMap(({ functions }) => Object.entries(functions ?? {})));
  }

  ask<Q extends keyof Questions>(
    question: Q,
    ...args: Parameters<Questions[Q]>
  ): Value | undefined {
    let answering = this.#answering.get(question);
    if (!answering) {
      this.#answering.set(question, answering = this.list.filter((models) => models[question]));
    }
    for (const models of answering) {
      const answer = Reflect.apply(models[question]!, models, args);
      if (answer) return answer;
    }
  }
}
