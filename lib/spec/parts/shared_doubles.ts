import type { Double } from "../../plan/spec_plan.ts";
import type { Doc } from "../print/doc.ts";
import { arrangementStatement } from "./arrangements.ts";
import { creationOf, doubleCode, isNothing, memberDefaults, valueType } from "./double_code.ts";
import type { SubjectWriter } from "./subject_writer.ts";

/** A double as a variable of a `describe`, and the statements of a `beforeEach` that fill it. */
export interface SharedDouble {
  readonly name: string;
  readonly declaration: Doc;
  readonly statements: readonly Doc[];
}

/** `spyOf` names the type of a spied double. */
export function sharedDoubles(writer: SubjectWriter, spyOf: () => string): SharedDouble[] {
  const { printer, variables, scope } = writer;
  const doubles = writer.ownDoubles();
  return doubles.map((double) => {
    const name = variables.get(double.name)!;
    const type = typeOf(writer, double, spyOf);
    const { code, rest } = creationOf(double);
    const late = double === doubles.at(-1)
      ? doubles.flatMap((each) => memberDefaults(each, "late"))
      : [];
    return {
      name,
      declaration: printer.line(
        `let ${name}`,
        type ? `: ${type}` : [" = ", printer.code(doubleCode(double), scope)],
      ),
      statements: [
        printer.line(name, " = ", printer.code(code, scope)),
        ...printer.statements([...rest, ...late].map(arrangementStatement), scope),
      ],
    };
  });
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
    return `${spyOf()}<${
      creation.generic || dependency.type.includes("<") ? `typeof ${owner}.prototype` : owner
    }>`;
  }
  const { value } = creation;
  const made = value.kind === "new" && value.callee.kind === "import" && value.callee.reference;
  const own = (): string | undefined =>
    made && made.name === dependency.type ? printer.type([made]) : undefined;
  return valueType(writer, double) ?? (isNothing(value) ? "unknown" : own());
}
