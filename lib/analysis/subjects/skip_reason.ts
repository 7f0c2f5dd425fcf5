import ts from "typescript";
import { type Candidate, makerOfValue, type SubjectKind } from "./kind.ts";

function hasCode(node: ts.Node): boolean | undefined {
  return ts.isFunctionLike(node) || ts.forEachChild(node, hasCode);
}

/** Why a file has no subject, given its exports and the kinds of those that have one. */
export function skipReason(
  checker: ts.TypeChecker,
  candidates: readonly Candidate[],
  kinds: readonly SubjectKind[],
): string {
  const idle = [...new Set(kinds.flatMap(({ idle }) => idle ?? []))];
  if (idle.length > 0) return idle.join(", and ");
  const makers = candidates.flatMap((candidate) => {
    const maker = makerOfValue(checker, candidate);
    return maker ? [{ name: maker.replace(/.*#/, ""), code: hasCode(candidate.value) }] : [];
  });
  if (makers.some(({ name }) => /^createAction(Group)?$/.test(name))) {
    return "it exports actions, which are tested where they are handled";
  }
  const untested = makers.find(({ name, code }) => code && name !== "InjectionToken");
  return untested
    ? `what ${untested.name} makes is no kind of subject that SCuri knows`
    : "it exports no class or function";
}
