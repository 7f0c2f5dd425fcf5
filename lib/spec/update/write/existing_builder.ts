import type { Statement } from "../../../plan/code.ts";
import {
  call,
  fromPackage,
  global,
  member,
  object,
  perform,
  SUBJECT,
} from "../../../plan/make_code.ts";
import type { Arrangement, InputValue, SubjectPlan, Test } from "../../../plan/spec_plan.ts";
import { arrangementStatement } from "../../parts/arrangements.ts";
import { SubjectWriter } from "../../parts/subject_writer.ts";
import type { Doc } from "../../print/doc.ts";
import type { Printer } from "../../print/printer.ts";
import { type Builder, exposes } from "../read/find_builders.ts";
import { type Held, heldAt, variablesOf } from "../read/held_doubles.ts";
import type { Site } from "../read/sites.ts";
import type { SubjectInSpec } from "../read/subject_in_spec.ts";
import { propertyOf, squeezed } from "../read/syntax.ts";

/** A writer whose doubles are the variables that an existing `setup()` has. */
export class ExistingBuilder extends SubjectWriter {
  /** The doubles that tests can take from the builder. */
  readonly held: ReadonlyMap<string, Held>;
  readonly #builder: Builder;
  readonly #isOurs: boolean;

  constructor(printer: Printer, subject: SubjectInSpec, builder: Builder, site: Site) {
    const held = new Map(subject.plan.doubles.flatMap((double) => {
      const found = heldAt(subject, site, double);
      return found?.variable && exposes(builder, found.variable)
        ? [[double.name, found] as const]
        : [];
    }));
    super(printer, builtAs(subject.plan, builder, site), {
      variables: variablesOf(held),
      taken: [builder.setup.name.text],
      isSpy: (name) => held.get(name)?.form === "ours",
    });
    this.held = held;
    this.#builder = builder;
    this.#isOurs = subject.isInOurSetup(site.node);
  }

  /** The defaults that a test relies on, and that this `setup()` lacks or has otherwise. */
  lacking({ relies }: Test): Arrangement[] {
    return relies.filter((each) => this.held.has(each.double) && !this.#arranges(each));
  }

  /** A test that makes up for whatever this `setup()` does differently from a new one. */
  adapt(test: Test): Test {
    const chained = test.given.filter((each) => this.#isOurs || !this.held.has(each.double));
    const direct = [...this.lacking(test), ...test.given.filter((each) => !chained.includes(each))];
    const samples = [...test.samples, ...direct.map(arrangementStatement)];
    if (test.rendering || !test.builds) return { ...test, given: chained, samples };
    const code = squeezed(this.#builder.body.getText());
    const stale = this.plan.build.inputs.filter(({ name, value }) =>
      !test.inputs.some((input) => input.name === name) &&
      !code.includes(this.#squeezed(this.printer.code(value, this.scope.inner())))
    );
    const prepare = [...assignInputs([...stale, ...test.inputs]), ...test.prepare];
    return { ...test, given: chained, samples, inputs: [], prepare };
  }

  #arranges(relied: Arrangement): boolean {
    const { printer } = this;
    const { body, literal } = this.#builder;
    const declared = squeezed(this.held.get(relied.double)!.variable!.getText());
    if (relied.kind === "whole") {
      return declared.endsWith(
        `=${this.#squeezed(printer.code(relied.value, this.scope.inner()))}`,
      );
    }
    if (squeezed(propertyOf(literal, "default")!.getText()) !== "default(){returnbuilder}") {
      return false;
    }
    // A default is written in the looser form that the overrides of `autoSpy` allow.
    const written =
      this.double(relied.double).defaults.find((each) =>
        each.kind === "property" && each.member === relied.member
      ) ?? relied;
    const statement = this.#squeezed(
      printer.statements([arrangementStatement(written)], this.scope.inner()),
    );
    if (body.statements.some((each) => squeezed(each.getText()) === statement)) return true;
    if (written.kind !== "property") return false;
    const entry = this.#squeezed(
      printer.entry(written.member, printer.code(written.value, this.scope.inner())),
    );
    return declared.includes(`${entry}}`) || declared.includes(`${entry},`);
  }

  #squeezed(doc: Doc): string {
    return squeezed(this.printer.text([doc]));
  }
}

/** The plan, with tests awaiting `build()` just when this one is async. */
function builtAs(plan: SubjectPlan, builder: Builder, site: Site): SubjectPlan {
  const isAsync = /^async\b/.test(builder.build.getText());
  const by = site.kind === "fixture" || isAsync ? "fixture" : "new";
  const compiles = isAsync || (by !== "fixture" && plan.build.compiles);
  return { ...plan, build: { ...plan.build, by, injects: true, compiles } };
}

/** Sets inputs on a subject that is built already, whatever it was built with. */
function assignInputs(inputs: readonly InputValue[]): Statement[] {
  const entries = inputs.map(({ name, form, value }) =>
    [name, form === "signal" ? call(fromPackage("@angular/core", "signal"), value) : value] as const
  );
  const assign = member(global("Object"), "assign");
  return entries.length > 0 ? [perform(call(assign, SUBJECT, object(entries)))] : [];
}
