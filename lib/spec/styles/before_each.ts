import type { Making } from "../../analysis/subject.ts";
import { mentions } from "../../plan/mentions.ts";
import type { Double, Test } from "../../plan/spec_plan.ts";
import { arrangementStatement, injectedStatements } from "../parts/arrangements.ts";
import { awaitsConstruction, construct } from "../parts/construction.ts";
import {
  declareDoubles,
  doubleCode,
  isNothing,
  memberDefaults,
  valueType,
} from "../parts/double_code.ts";
import type { SubjectWriter } from "../parts/subject_writer.ts";
import type { Arranged, Style } from "../parts/test_body.ts";
import { blankView, configure, providerEntries } from "../parts/testing_module.ts";
import type { Doc } from "../print/doc.ts";
import type { Scope } from "../print/spec_scope.ts";

/** A double as a variable of a `describe`, and the statements of a `beforeEach` that fill it. */
export interface SharedDouble {
  readonly name: string;
  readonly declaration: Doc;
  readonly statements: readonly Doc[];
}

/** A `beforeEach` makes the doubles and the testing module, and each test makes the subject. */
export class BeforeEachStyle implements Style {
  readonly #by: Making["by"];

  /** Where a person may have `edited` the hook, each test arranges the defaults that it relies on. */
  constructor(readonly writer: SubjectWriter, readonly edited: boolean) {
    const { by, providable } = writer.plan.build;
    // Where `TestBed.inject` can make the subject, no test lists its dependencies.
    this.#by = by === "new" && providable ? "injector" : by;
  }

  /** `spyOf` names the type of a spied double. */
  doubles(spyOf: () => string): SharedDouble[] {
    const { printer, variables, scope } = this.writer;
    const doubles = this.writer.ownDoubles();
    return doubles.map((double) => {
      const name = variables.get(double.name)!;
      const value = printer.code(doubleCode(double), scope);
      const type = typeOf(this.writer, double, spyOf);
      const defaults = [
        ...memberDefaults(double, "early"),
        ...double === doubles.at(-1) ? doubles.flatMap((each) => memberDefaults(each, "late")) : [],
      ];
      return {
        name,
        declaration: printer.line("let ", name, type ? `: ${type}` : [" = ", value]),
        statements: [
          printer.line(name, " = ", value),
          ...printer.statements(defaults.map(arrangementStatement), scope),
        ],
      };
    });
  }

  providers(): Doc[] {
    return providerEntries(this.writer, this.#by, this.writer.plan.doubles, true);
  }

  arrange(test: Test): Arranged {
    const { writer } = this;
    const { printer, plan, variables } = writer;
    const scope: Scope = writer.scope.inner(test.builds ? { subject: () => name } : {});
    const name = test.builds ? writer.claimInstance(scope) : "";
    const given = [...this.edited && !plan.callable ? test.relies : [], ...test.given]
      .filter(({ double }) => variables.has(double));
    const lines = [
      ...test.builds && plan.callable ? this.#ownSetup() : [],
      ...printer.statements([...test.samples, ...given.map(arrangementStatement)], scope),
      ...test.builds ? this.#construction(test, scope, name) : [],
      ...printer.statements(test.prepare, scope),
    ];
    return { scope, lines, waits: test.builds && awaitsConstruction(plan) };
  }

  /** A function's tests have no `beforeEach`, so each makes and provides the doubles itself. */
  #ownSetup(): Doc[] {
    const replaced = this.writer.plan.tests.flatMap(({ given }) => given)
      .filter(({ kind }) => kind === "whole").map(({ double }) => double);
    const module = configure(this.writer.printer, this.providers());
    return [...declareDoubles(this.writer, new Set(replaced)), ...module];
  }

  #construction(test: Test, scope: Scope, name: string): Doc[] {
    const { writer } = this;
    const { printer, plan: { build, doubles }, variables } = writer;
    const inFixture = this.#by === "fixture";
    const isNamed = mentions(test).subject;
    const injected = [...doubles.flatMap(({ defaults }) => defaults), ...test.given]
      .filter(({ double }) => !variables.has(double));
    const required = build.inputs.filter((each) => !test.inputs.some((t) => t.name === each.name));
    const { lines, instance } = construct(writer, scope, {
      by: this.#by,
      name,
      ready: printer.statements(injected.flatMap(injectedStatements), scope),
      inputs: isNamed || inFixture ? [...required, ...test.inputs] : [],
    });
    const isDone = isNamed ? instance === name : inFixture;
    const last = isDone ? [] : [printer.line(isNamed ? `const ${name} = ` : "", instance)];
    return [...inFixture ? blankView(writer) : [], ...lines, ...last];
  }
}

/** Undefined where only the value can tell. */
function typeOf(writer: SubjectWriter, double: Double, spyOf: () => string): string | undefined {
  const { printer, scope } = writer;
  const { creation, dependency } = double;
  if (creation.kind === "injected") return undefined;
  if (creation.kind === "spy") {
    if (creation.type) return `${spyOf()}<${printer.type(creation.type)}>`;
    if (!creation.class) return undefined;
    const owner = printer.text([printer.code(creation.class, scope)]);
    return `${spyOf()}<${dependency.type.includes("<") ? `typeof ${owner}.prototype` : owner}>`;
  }
  const { value } = creation;
  const made = value.kind === "new" && value.callee.kind === "import" && value.callee.reference;
  const own = (): string | undefined =>
    made && made.name === dependency.type ? printer.type([made]) : undefined;
  return valueType(writer, double) ?? (isNothing(value) ? "unknown" : own());
}
