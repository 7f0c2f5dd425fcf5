import type { Code } from "../../plan/code.ts";
import type { Arrangement, Double } from "../../plan/spec_plan.ts";
import { arrangementStatement } from "../parts/arrangements.ts";
import type { Cast } from "../parts/cast.ts";
import { arrow, type Doc, object } from "../print/doc.ts";
import { mentions } from "../print/mentions.ts";
import type { TemplateDouble } from "./template_variables.ts";

/** Whether `TestBed.inject` can make the subject, so that no test lists its dependencies. */
export function isInjectable({ plan: { outline, build, doubles } }: Cast): boolean {
  if (build.kind === "inject") return true;
  const tokens = doubles.map(({ token }) => token && JSON.stringify(token));
  return ["service", "component", "directive", "pipe"].includes(outline.role) &&
    build.kind !== "fixture" && build.subclass === undefined &&
    !tokens.includes(undefined) && new Set(tokens).size === tokens.length;
}

/** The doubles as variables of a `describe`, which a `beforeEach` fills. `spyOf` names the type. */
export function templateDoubles(cast: Cast, spyOf: () => string): TemplateDouble[] {
  const { printer, plan, variables } = cast;
  const doubles = plan.doubles.filter(({ name }) => variables.has(name));
  const isLate = (arrangement: Arrangement): boolean => mentions(arrangement).doubles.size > 0;
  return doubles.map((double) => {
    const name = variables.get(double.name)!;
    const value = printer.code(initialValue(double), cast.scope);
    const type = typeOf(cast, double, spyOf);
    // A default that names a double waits until all of them exist.
    const defaults = [
      ...double.defaults.filter((arrangement) => !isLate(arrangement)),
      ...double === doubles.at(-1) ? doubles.flatMap((each) => each.defaults.filter(isLate)) : [],
    ].filter(({ kind }) => kind !== "whole");
    return {
      name,
      declaration: printer.text([printer.line("let ", name, type ? `: ${type}` : [" = ", value])]),
      statements: [
        printer.line(name, " = ", value),
        ...printer.statements(defaults.map(arrangementStatement), cast.scope),
      ].map((statement) => printer.text([statement])),
    };
  });
}

/** The entries of the testing module's `providers`. */
export function providerEntries(cast: Cast): Doc[] {
  const { printer, plan, variables, scope } = cast;
  const given = plan.doubles.flatMap(({ name, token, creation }) => {
    const variable = variables.get(name);
    if (!token || !variable) return [];
    // A test may replace a plain value after the module is configured.
    const use = creation.kind === "value"
      ? ["useFactory: ", arrow([], variable)]
      : ["useValue: ", variable];
    return [object([["provide: ", printer.code(token, scope)], use])];
  });
  const own = isInjectable(cast) ? [cast.subject()] : [];
  return [...own, ...plan.build.providers.map((code) => printer.code(code, scope)), ...given];
}

function initialValue({ creation, defaults }: Double): Code {
  if (creation.kind === "value") {
    return defaults.filter((each) => each.kind === "whole").at(-1)?.value ?? creation.value;
  }
  const spy = creation.kind === "spy" ? creation : undefined;
  return {
    kind: "call",
    callee: { kind: "helper", name: "autoSpy" },
    typeArguments: spy?.type ? [spy.type] : [],
    args: spy?.class ? [spy.class] : [],
  };
}

/** Undefined where only the value can tell. */
function typeOf(
  { printer, plan, scope }: Cast,
  double: Double,
  spyOf: () => string,
): string | undefined {
  const { name, creation, defaults, dependency } = double;
  if (creation.kind === "injected") return undefined;
  if (creation.kind === "spy") {
    if (creation.type) return `${spyOf()}<${printer.type(creation.type)}>`;
    if (!creation.class) return undefined;
    const owner = printer.text([printer.code(creation.class, scope)]);
    return `${spyOf()}<${dependency.type.includes("<") ? `typeof ${owner}.prototype` : owner}>`;
  }
  const wholes = [...defaults, ...plan.tests.flatMap(({ given }) => given)]
    .filter((each) => each.kind === "whole" && each.double === name);
  const type = creation.type ?? wholes.find((whole) => whole.type)?.type;
  if (type) return printer.type(type);
  const { value } = creation;
  if (
    value.kind === "new" && value.callee.kind === "import" &&
    value.callee.reference.name === dependency.type
  ) {
    return printer.type([value.callee.reference]);
  }
  return value.kind === "literal" && (value.value ?? null) === null ? "unknown" : undefined;
}
