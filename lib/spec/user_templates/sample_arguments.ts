import type { MemberOutline } from "../../analysis/outline.ts";
import type { Code } from "../../plan/code.ts";
import { inlined, partsOf } from "../../plan/code_parts.ts";
import { helper } from "../../plan/make_code.ts";
import type { SubjectWriter } from "../parts/subject_writer.ts";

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
  const [args = member.parameters.map(() => helper("stub", []))] = plan.tests
    .filter((test) => plan.callable || test.member === member.name)
    .flatMap(({ samples, prepare, act, assert }) =>
      (partsOf([act, assert]) as Code[]).flatMap((code) =>
        code.kind === "call" && isCallee(code.callee)
          ? [inlined(code.args, [...samples, ...prepare])]
          : []
      )
    );
  return args.map((code) => printer.text([printer.code(code, scope.inner())])).join(", ");
}
