import type { MemberOutline } from "../../analysis/outline.ts";
import type { Code } from "../../plan/code.ts";
import type { SubjectWriter } from "../parts/subject_writer.ts";

const STUB: Code = { kind: "call", callee: { kind: "helper", name: "stub" }, args: [] };

/** The arguments with which the member's first test calls it, with its samples written in place. */
export function sampleArguments(
  { plan, printer, scope }: SubjectWriter,
  member: MemberOutline,
): string {
  const isCallee = (code: Code): boolean =>
    plan.callable
      ? code.kind === "subject" ||
        (code.kind === "import" && code.reference.name === plan.outline.reference.name)
      : code.kind === "member" && code.name === member.name &&
        ["subject", "import"].includes(code.target.kind);
  const [args = member.parameters.map(() => STUB)] = plan.tests
    .filter((test) => plan.callable || test.member === member.name)
    .flatMap((test) => {
      const values = new Map(
        [...test.samples, ...test.prepare].flatMap((statement) =>
          statement.kind === "const" ? [[statement.name, statement.value] as const] : []
        ),
      );
      return codesIn([test.act, test.assert]).flatMap((code) =>
        code.kind === "call" && isCallee(code.callee) ? [inlined(code.args, values)] : []
      );
    });
  return args.map((code) => printer.text([printer.code(code, scope.inner())])).join(", ");
}

function codesIn(part: unknown): Code[] {
  if (typeof part !== "object" || part === null) return [];
  return [..."kind" in part ? [part as Code] : [], ...Object.values(part).flatMap(codesIn)];
}

function inlined<Part>(part: Part, values: ReadonlyMap<string, Code>): Part {
  if (typeof part !== "object" || part === null) return part;
  if (Array.isArray(part)) return part.map((item) => inlined(item, values)) as Part;
  const code = part as Part & Code;
  const value = code.kind === "local" ? values.get(code.name) : undefined;
  if (value !== undefined) return inlined(value, values) as Part;
  const entries = Object.entries(part).map(([key, inner]) => [key, inlined(inner, values)]);
  return Object.fromEntries(entries) as Part;
}
