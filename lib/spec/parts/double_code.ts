import type { Code } from "../../plan/code.ts";
import { helper, object } from "../../plan/make_code.ts";
import { mentions } from "../../plan/mentions.ts";
import type { Arrangement, Double } from "../../plan/spec_plan.ts";
import type { Doc } from "../print/doc.ts";
import { arrangementStatement } from "./arrangements.ts";
import type { SubjectWriter } from "./subject_writer.ts";

/** The expression that makes a double. A spy takes `overrides` for its members. */
export function doubleCode(
  { creation, defaults }: Double,
  overrides: readonly (readonly [string, Code])[] = [],
): Code {
  if (creation.kind === "value") {
    return defaults.filter((each) => each.kind === "whole").at(-1)?.value ?? creation.value;
  }
  const spy = creation.kind === "spy" ? creation : undefined;
  const args = [...spy?.class ? [spy.class] : [], ...overrides.length ? [object(overrides)] : []];
  return helper("autoSpy", args, spy?.type);
}

/** The defaults of a double's members. One that names a double is `late`: all must exist first. */
export function memberDefaults(
  { defaults }: Double,
  when: "early" | "late",
): Exclude<Arrangement, { kind: "whole" }>[] {
  return defaults.filter((each) => each.kind !== "whole")
    .filter((each) => (mentions(each).doubles.size > 0) === (when === "late"));
}

/** The annotation of a `value` double: its own, or that of a value which replaces it. */
export function valueType({ printer, plan }: SubjectWriter, double: Double): string | undefined {
  const { name, creation, defaults } = double;
  if (creation.kind !== "value") return undefined;
  const wholes = [...defaults, ...plan.tests.flatMap(({ given }) => given)]
    .filter(({ kind, double }) => kind === "whole" && double === name);
  const type = creation.type ?? wholes.find((whole) => whole.type)?.type;
  if (type) return printer.type(type);
  return isNothing(creation.value) && wholes.length > 0 ? "unknown" : undefined;
}

export function isNothing(code: Code): boolean {
  return code.kind === "literal" && (code.value ?? null) === null;
}

/** The expression that makes a double with its properties, and the early defaults that are left. */
export function creationOf(double: Double): { code: Code; rest: Arrangement[] } {
  const early = memberDefaults(double, "early");
  const overrides = early.filter((each) => each.kind === "property")
    .filter(() => double.creation.kind === "spy");
  return {
    code: doubleCode(double, overrides.map(({ member, value }) => [member, value])),
    rest: early.filter((each) => !overrides.some((other) => other === each)),
  };
}

/** The statements that declare the doubles and arrange their defaults. */
export function declareDoubles(writer: SubjectWriter, reassigned: ReadonlySet<string>): Doc[] {
  const { printer, variables } = writer;
  const scope = writer.scope.inner();
  const arrange = (arrangements: readonly Arrangement[]): Doc[] =>
    printer.statements(arrangements.map(arrangementStatement), scope);
  const made = writer.ownDoubles().flatMap((double) => {
    const type = valueType(writer, double);
    const { code, rest } = creationOf(double);
    const isInferred = code.kind === "literal" && `${typeof code.value}` === type;
    return [
      printer.line(
        `${reassigned.has(double.name) ? "let" : "const"} ${variables.get(double.name)}`,
        type && !isInferred ? `: ${type}` : "",
        " = ",
        printer.code(code, scope),
      ),
      ...arrange(rest),
    ];
  });
  return [...made, ...arrange(writer.ownDoubles().flatMap((each) => memberDefaults(each, "late")))];
}
