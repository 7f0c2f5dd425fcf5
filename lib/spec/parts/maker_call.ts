import type { Statement } from "../../plan/code.ts";
import { partsOf } from "../../plan/code_parts.ts";
import { mentions } from "../../plan/mentions.ts";
import type { Test } from "../../plan/spec_plan.ts";
import { call, type Doc, object } from "../print/doc.ts";
import type { Bindings, Scope } from "../print/spec_scope.ts";
import { awaitsConstruction, inputEntries } from "./construction.ts";
import type { SubjectWriter } from "./subject_writer.ts";
import type { Arranged } from "./test_body.ts";

/** The part of a test that calls a maker, and so comes by its subject. */
export class MakerCall {
  readonly scope: Scope;
  #subject?: Doc;
  #fixture?: string;

  constructor(
    readonly writer: SubjectWriter,
    readonly test: Test,
    bindings: Partial<Bindings> = {},
  ) {
    const known = (doc: Doc | undefined): Doc => {
      if (doc) return doc;
      throw new Error(`The test "${test.title}" names its subject where there is none.`);
    };
    this.scope = writer.scope.inner({
      ...bindings,
      subject: () => known(this.#subject),
      fixture: () => known(this.#fixture),
    });
    for (const name of test.parameters ?? []) this.scope.declare(name);
  }

  /** `before` are the lines so far, and `after` what has to wait until the subject is made. */
  finish(
    maker: string,
    before: readonly Doc[],
    after: readonly Statement[],
    isAsync = false,
  ): Arranged {
    const { writer, test, scope } = this;
    const { printer, plan } = writer;
    const { rendering } = test;
    const waits = isAsync || (rendering ? plan.build.compiles : awaitsConstruction(plan));
    const byAlias = rendering ? !rendering.hosted : plan.build.by === "fixture";
    const inputs = rendering?.hosted
      ? test.inputs.map(({ name, value }) => printer.entry(name, printer.code(value, scope)))
      : inputEntries(printer, test.inputs, byAlias, scope);
    const args = [
      ...test.host === undefined ? [] : [printer.string(test.host)],
      ...inputs.length > 0 ? [object(inputs)] : [],
    ];
    const made = [waits ? "await " : "", call(maker, ...args)];
    const lines = [...before, ...rendering ? this.#mounted(made) : this.#built(made, after)];
    lines.push(...printer.statements([...after, ...test.prepare], scope));
    return { scope, lines, waits };
  }

  #built(made: Doc, after: readonly Statement[]): Doc[] {
    const { writer, test, scope } = this;
    if (onlyConstructs(test) && after.length === 0) {
      this.#subject = made;
      return [];
    }
    if (!mentions([after, test]).subject) return [writer.printer.line(made)];
    this.#subject = writer.claimInstance(scope);
    return [writer.printer.line("const ", this.#subject, " = ", made)];
  }

  #mounted(made: Doc): Doc[] {
    const { writer, test, scope } = this;
    const { printer } = writer;
    const fixture = this.#fixture = scope.names.claim("fixture");
    const lines = [printer.line(`const ${fixture} = `, made)];
    const uses = partsOf(test).filter(({ kind }) => kind === "subject").length;
    if (uses === 0) return lines;
    const type = writer.subject();
    this.#subject = test.rendering!.hosted
      ? `${fixture}.debugElement.childNodes[0].injector.get(${type})`
      : `${fixture}.componentInstance`;
    if (uses === 1 && !test.rendering!.hosted) return lines;
    const name = writer.claimInstance(scope);
    lines.push(printer.line(`const ${name} = `, this.#subject));
    this.#subject = name;
    return lines;
  }
}

function onlyConstructs({ member, prepare, act, assert }: Test): boolean {
  const [first] = assert;
  return member === undefined && prepare.length + act.length === 0 && assert.length === 1 &&
    first.kind === "expect" && first.actual.kind === "subject" && !mentions(first.args).subject;
}
