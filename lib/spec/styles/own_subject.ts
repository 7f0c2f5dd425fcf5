import type { Making } from "../../analysis/subject.ts";
import { mentions } from "../../plan/mentions.ts";
import type { Test } from "../../plan/spec_plan.ts";
import { arrangementStatement, injectedStatements } from "../parts/arrangements.ts";
import { awaitsConstruction, construct } from "../parts/construction.ts";
import { declareDoubles } from "../parts/double_code.ts";
import type { SubjectWriter } from "../parts/subject_writer.ts";
import type { Arranged, Style } from "../parts/test_body.ts";
import { blankView, configureFor, providerEntries } from "../parts/testing_module.ts";
import type { Doc } from "../print/doc.ts";
import type { Scope } from "../print/spec_scope.ts";

/** A user's template makes the doubles and the testing module, and each test makes the subject. */
export class OwnSubjectStyle implements Style {
  readonly #by: Making["by"];

  /** Where a person may have `edited` the hook, each test arranges the defaults that it relies on. */
  constructor(readonly writer: SubjectWriter, readonly edited: boolean) {
    const { by, providable } = writer.plan.build;
    // Where `TestBed.inject` can make the subject, no test lists its dependencies.
    this.#by = by === "new" && providable ? "injector" : by;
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
    const module = configureFor(this.writer, this.providers());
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
