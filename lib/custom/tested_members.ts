import ts from "typescript";
import type { SubjectPlan } from "../plan/spec_plan.ts";
import { importsOf, nodesOf, titledBlocksIn } from "./script.ts";

/** Words that say in any title what a test does, whatever it tests. */
const PROSE = /\b(?:it )?should(?: not)? (?:call|return|be|emit|construct)\b|\bis called\b/g;

/**
 * The members of a subject that a spec tests: those that a test uses on the subject, and, for a
 * test that uses none, those that its title names. A function is its own single member.
 */
export function testedMembers(spec: ts.SourceFile, { outline, doubles }: SubjectPlan): Set<string> {
  const names = outline.members.map(({ name }) => name);
  const subject = [outline.name, outline.reference.name];
  const others = new Set([
    ...doubles.flatMap(({ name, dependency }) => [name, dependency.type]).map(stem),
    ...importsOf(spec).map(({ local }) => local).filter((name) => !subject.includes(name)).map(
      stem,
    ),
    ...["expect", "vi", "jest", "jasmine", "object", "promise", "localstorage", "sessionstorage"],
  ]);
  const usedBy = (node: ts.Node): string[] => {
    if (outline.kind === "function") {
      return ts.isIdentifier(node) && subject.includes(node.text) ? names : [];
    }
    const access = accessOf(node);
    if (access === undefined || !names.includes(access.name)) return [];
    const receiver = ts.isCallExpression(access.receiver)
      ? access.receiver.expression
      : access.receiver;
    const last = accessOf(receiver)?.name ?? receiver.getText();
    const isOther = !subject.includes(last) && others.has(stem(last));
    return isOther || reachesThrough(receiver, others) ? [] : [access.name];
  };
  return new Set(
    titledBlocksIn(spec).filter(({ kind }) => kind === "test").flatMap(({ node, title }) => {
      const used = nodesOf(node).flatMap(usedBy);
      return used.length > 0 ? used : names.filter((name) => isNamedIn(title, name));
    }),
  );
}

function accessOf(node: ts.Node): { receiver: ts.Expression; name: string } | undefined {
  if (ts.isPropertyAccessExpression(node)) {
    return { receiver: node.expression, name: node.name.text };
  }
  return ts.isElementAccessExpression(node) && ts.isStringLiteralLike(node.argumentExpression)
    ? { receiver: node.expression, name: node.argumentExpression.text }
    : undefined;
}

/** Whether a path such as `route.snapshot.paramMap` starts at something that is not the subject. */
function reachesThrough(node: ts.Expression, others: ReadonlySet<string>): boolean {
  const receiver = accessOf(node)?.receiver;
  if (receiver === undefined) return false;
  if (!ts.isIdentifier(receiver)) return reachesThrough(receiver, others);
  return receiver.text !== "TestBed" && others.has(stem(receiver.text));
}

/** `cart` for `cart`, `Cart`, `#cart`, `cartSpy` and `mockCart`. */
function stem(name: string): string {
  return name.replace(/^(?:#|mock(?=[A-Z]))|(?<=.)(?:Spy|Mock|Stub|Double)$|<.*/g, "")
    .toLowerCase();
}

function isNamedIn(title: string, name: string): boolean {
  const escaped = name.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
  return new RegExp(`(?<![\\p{ID_Continue}$]|\\w\\.)${escaped}(?![\\p{ID_Continue}$]|\\.\\w)`, "u")
    .test(title.replace(PROSE, " "));
}
