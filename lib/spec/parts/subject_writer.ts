import type { Double, SubjectPlan } from "../../plan/spec_plan.ts";
import { arrow, call, type Doc } from "../print/doc.ts";
import type { Printer } from "../print/printer.ts";
import type { Scope } from "../print/spec_scope.ts";
import { backendVariable } from "./testing_module.ts";

/** The doubles of a set-up that a spec has already. */
export interface ExistingDoubles {
  readonly variables: ReadonlyMap<string, string>;
  /** Other names that a test there can see. */
  readonly taken: readonly string[];
  isSpy(name: string): boolean;
}

/** Writes the subject and its doubles, under the names that the set-up and the tests share. */
export class SubjectWriter {
  /** In it, the subject is its import. */
  readonly scope: Scope;
  /** The variable of each double that the set-up makes. The others come from the injector. */
  readonly variables: ReadonlyMap<string, string>;

  constructor(readonly printer: Printer, readonly plan: SubjectPlan, existing?: ExistingDoubles) {
    this.scope = printer.scope({
      subject: () => this.subject(),
      double: (name) => this.variables.get(name) ?? this.#injected(this.double(name)),
      backend: () => backendVariable(printer).value,
      isSpy: existing?.isSpy ?? ((name) => this.double(name).creation.kind === "spy"),
    });
    const { names } = this.scope;
    names.reserve(["build", "builder", ...existing?.taken ?? []]);
    this.variables = existing?.variables ?? new Map(
      plan.doubles.filter(({ creation }) => creation.kind !== "injected")
        .map(({ name }) => [name, names.claim(name.replace(/^#/, ""), "Double")]),
    );
    names.reserve(this.variables.values());
  }

  double(name: string): Double {
    const double = this.plan.doubles.find((candidate) => candidate.name === name);
    if (!double) throw new Error(`The plan of ${this.plan.outline.name} has no double "${name}".`);
    return double;
  }

  /** The doubles that have a variable. */
  ownDoubles(): Double[] {
    return this.plan.doubles.filter(({ name }) => this.variables.has(name));
  }

  /** The imported class or function. */
  subject(): string {
    return this.printer.imports.use(this.plan.outline.reference, "value");
  }

  /** The same, with its type arguments. */
  subjectType(): string {
    return this.subject() + this.printer.typeArguments(this.plan.build.typeArguments);
  }

  /** The type of what a set-up makes. */
  instanceType(): string {
    const { callable, build: { type, typeArguments, callee }, outline } = this.plan;
    if (type) return this.printer.type(type);
    if (callee === "client") return this.printer.from("@angular/common/http", "HttpClient");
    return callable
      ? `typeof ${this.subjectType()}`
      : this.printer.type([outline.reference]) + this.printer.typeArguments(typeArguments);
  }

  /** Takes the name of a variable for the built subject. */
  claimInstance({ names }: Scope): string {
    return names.claim(this.plan.variable, this.plan.callable ? "InContext" : "Instance");
  }

  /** An expression, evaluated in the test's injection context. */
  inContext(expression: Doc): Doc {
    return call(this.printer.contextRunner(), arrow([], expression));
  }

  #injected({ name, token }: Double): Doc {
    if (!token) throw new Error(`The injected double "${name}" has no token.`);
    return this.printer.testBed("inject", this.printer.code(token, this.scope));
  }
}
