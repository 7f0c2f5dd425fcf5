import type { Double, SubjectPlan } from "../../plan/spec_plan.ts";
import { arrow, call, type Doc } from "../print/doc.ts";
import type { Printer } from "../print/printer.ts";
import type { Scope } from "../print/spec_scope.ts";

/** The subject and its doubles, under the names that `setup()` and the tests share. */
export class Cast {
  readonly printer: Printer;
  readonly plan: SubjectPlan;
  /** In it, the subject is its import. */
  readonly scope: Scope;
  /** The variable of each double that `setup()` makes, which is also its key in the builder. */
  readonly variables: ReadonlyMap<string, string>;

  constructor(printer: Printer, plan: SubjectPlan) {
    this.printer = printer;
    this.plan = plan;
    this.scope = printer.scope({
      subject: () => this.subject(),
      double: (name) => this.variables.get(name) ?? this.#injected(this.double(name)),
      isSpy: (name) => this.double(name).creation.kind === "spy",
    });
    this.scope.names.reserve(["build", "builder"]);
    this.variables = new Map(
      plan.doubles.filter(({ creation }) => creation.kind !== "injected")
        .map(({ name }) => [name, this.scope.names.claim(name.replace(/^#/, ""), "Double")]),
    );
  }

  double(name: string): Double {
    const double = this.plan.doubles.find((candidate) => candidate.name === name);
    if (!double) throw new Error(`The plan of ${this.plan.outline.name} has no double "${name}".`);
    return double;
  }

  /** The imported class or function. */
  subject(): string {
    return this.printer.imports.use(this.plan.outline.reference, "value");
  }

  testBed(method: string, ...args: Doc[]): Doc {
    return call(`${this.printer.from("@angular/core/testing", "TestBed")}.${method}`, ...args);
  }

  /** An expression, evaluated in the test's injection context. */
  inContext(expression: Doc): Doc {
    return call(this.printer.contextRunner(), arrow([], expression));
  }

  #injected({ name, token }: Double): Doc {
    if (!token) throw new Error(`The injected double "${name}" has no token.`);
    return this.testBed("inject", this.printer.code(token, this.scope));
  }
}
