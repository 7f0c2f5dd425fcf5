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
import { Cast } from "../../parts/cast.ts";
import type { Doc } from "../../print/doc.ts";
import type { Printer } from "../../print/printer.ts";
import type { Scope } from "../../print/spec_scope.ts";
import { type Builder, exposes } from "../read/builders.ts";
import { type Held, heldAt } from "../read/held_doubles.ts";
import type { Site } from "../read/sites.ts";
import type { SubjectView } from "../read/subject_view.ts";
import { propertyOf, squeezed } from "../read/syntax.ts";

/** A cast whose doubles are the variables that an existing `setup()` has. */
export class BuilderCast extends Cast {
  override readonly scope: Scope;
  override readonly variables: ReadonlyMap<string, string>;
  /** The doubles that tests can take from the builder. */
  readonly held: ReadonlyMap<string, Held>;
  readonly #builder: Builder;
  readonly #isOurs: boolean;

  constructor(printer: Printer, view: SubjectView, builder: Builder, site: Site) {
    super(printer, builtAs(view.plan, builder, site));
    this.#builder = builder;
    this.#isOurs = view.isInOurSetup(site.node);
    this.held = new Map(view.plan.doubles.flatMap((double) => {
      const found = heldAt(view, site, double);
      return found?.variable && exposes(builder, found.variable)
        ? [[double.name, found] as const]
        : [];
    }));
    this.variables = new Map(
      [...this.held].map(([name, { variable }]) => [name, variable!.name.text]),
    );
    this.scope = printer.scope({
      subject: () => this.subject(),
      double: (name) =>
        this.variables.get(name) ??
          this.testBed("inject", printer.code(this.double(name).token!, this.scope)),
      isSpy: (name) => this.held.get(name)?.form === "ours",
    });
    this.scope.names.reserve([
      "build",
      "builder",
      builder.setup.name.text,
      ...this.variables.values(),
    ]);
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
  const kind = site.kind === "fixture" || isAsync ? "fixture" : "context";
  const compiles = isAsync || (kind !== "fixture" && plan.build.compiles);
  return { ...plan, build: { ...plan.build, kind, compiles } };
}

/** Sets inputs on a subject that is built already, whatever it was built with. */
function assignInputs(inputs: readonly InputValue[]): Statement[] {
  const entries = inputs.map(({ name, form, value }) =>
    [name, form === "signal" ? call(fromPackage("@angular/core", "signal"), value) : value] as const
  );
  const assign = member(global("Object"), "assign");
  return entries.length > 0 ? [perform(call(assign, SUBJECT, object(entries)))] : [];
}
