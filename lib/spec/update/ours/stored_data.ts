import ts from "typescript";
import type { Arrangement, SpecPlan } from "../../../plan/spec_plan.ts";
import type { CodeStyle } from "../../../workspace/project.ts";
import { lines } from "../../print/doc.ts";
import { wordsOf } from "../../record/code_words.ts";
import { type Piece, titlesAround } from "../../record/pieces.ts";
import { keyOf, nodesOf } from "../read/syntax.ts";
import { type Edit, Edits } from "../write/edits.ts";
import { lacking, valuesIn } from "./claims.ts";
import { variableOf } from "./counterparts.ts";
import type { StoredSpec } from "./stored_spec.ts";

/** A default or a shared sample that keeps its stored value, though a new spec would have another. */
export interface KeptValue {
  readonly old: Piece;
  readonly made: Piece;
  readonly variable: string;
  /** Whether the new value contradicts it, and does not only leave some of it out. */
  readonly conflicts: boolean;
}

/** The variable of a double, as a new spec names it. */
export function variableName(double: string): string {
  return double.replace(/^#/, "");
}

/**
 * Finds the values that must stay: a person's, and ours where a test that stays may count on them.
 * One that only gains fields, or that no longer compiles, gives way.
 */
export function keptValues(
  stored: StoredSpec,
  counterparts: ReadonlyMap<Piece, Piece>,
  plan: SpecPlan,
  isFree: boolean,
): KeptValue[] {
  const doubles = plan.subjects.flatMap((subject) =>
    subject.doubles.map(({ name }) => variableName(name))
  );
  return [...counterparts].flatMap(([made, old]) => {
    const variable = variableOf(made);
    if (
      variable === undefined || made.hash === old.hash ||
      !(doubles.includes(variable) || isSample(made))
    ) return [];
    const [before, after] = [old, made].map(({ node }) => placedValues(node));
    const [dropped, added] = [lacking(before, after), lacking(after, before)];
    const givesWay = stored.isOurs(old) && (isFree || dropped.length === 0 || stored.isBroken(old));
    if (givesWay || dropped.length + added.length === 0) return [];
    const places = new Set(added.map(placeOf));
    return [{ old, made, variable, conflicts: dropped.some((each) => places.has(placeOf(each))) }];
  });
}

/** Whether a line declares a sample that the tests of a suite share. */
export function isSample(piece: Piece): boolean {
  const { node, parent } = piece;
  return parent?.kind === "suite" && titlesAround(piece).length > 0 &&
    ts.isVariableStatement(node) &&
    node.declarationList.declarations[0].initializer !== undefined &&
    !nodesOf(node).some((each) => ts.isIdentifier(each) && each.text === "TestBed");
}

/** Whether a kept value is, or holds, a default of a double. */
export function isKept({ made, old, variable }: KeptValue, arrangement: Arrangement): boolean {
  if (variableName(arrangement.double) !== variable) return false;
  if (arrangement.kind === "whole") return true;
  if (arrangement.kind === "method") return made.key === `${variable}.${arrangement.member}`;
  const [before, after] = [old, made].map(({ node }) =>
    placedValues(node).filter((each) => each.startsWith(`.${arrangement.member}`)).sort().join()
  );
  return before !== "" && after !== "" && before !== after;
}

/** The plan, with each test arranging for itself the defaults that the stored set-up has otherwise. */
export function withOwnDefaults(plan: SpecPlan, kept: readonly KeptValue[]): SpecPlan {
  const subjects = plan.subjects.map((subject) => ({
    ...subject,
    tests: subject.tests.map((test) => {
      const own = test.relies.filter((each) => kept.some((value) => isKept(value, each)));
      return {
        ...test,
        given: [...own, ...test.given],
        relies: test.relies.filter((each) => !own.includes(each)),
      };
    }),
  }));
  return { ...plan, subjects };
}

/** Edits that give the objects of a stored line the fields that only the new one has. */
export function missingFields({ old, made }: KeptValue, style: CodeStyle): Edit[] {
  const edits = new Edits(old.node.getSourceFile(), style);
  const visit = (a: ts.Node, b: ts.Node): void => {
    if (a.kind !== b.kind) return;
    if (!ts.isObjectLiteralExpression(a) || !ts.isObjectLiteralExpression(b)) {
      const [ours, others] = [a, b].map(childrenOf);
      return ours.forEach((child, index) => others[index] && visit(child, others[index]));
    }
    const added = b.properties.filter((property) => {
      const own = a.properties.find((each) => keyOf(each) === keyOf(property));
      if (own) visit(own, property);
      return !own;
    });
    if (added.length > 0) edits.addItems(a, added.map((each) => lines(dedented(each))));
  };
  visit(old.node, made.node);
  return edits.all();
}

export function dedented(node: ts.Node): string[] {
  const { text } = node.getSourceFile();
  const margin = /^[ \t]*/.exec(text.slice(text.lastIndexOf("\n", node.getStart()) + 1))![0];
  return node.getText().split(/\r?\n/).map((line) =>
    line.startsWith(margin) ? line.slice(margin.length) : line
  );
}

function childrenOf(node: ts.Node): ts.Node[] {
  const children: ts.Node[] = [];
  node.forEachChild((child) => void (ts.isTypeNode(child) || children.push(child)));
  return children;
}

/** The values in some code, each after the keys that lead to it. */
function placedValues(node: ts.Node, place = ""): string[] {
  if (ts.isPropertyAssignment(node)) {
    return placedValues(node.initializer, `${place}.${keyOf(node)}`);
  }
  if (ts.isArrayLiteralExpression(node)) {
    return [
      `${place}[]=${node.elements.length}`,
      ...node.elements.flatMap((each, index) => placedValues(each, `${place}[${index}]`)),
    ];
  }
  const children = childrenOf(node);
  if (children.length > 0) return children.flatMap((child) => placedValues(child, place));
  return valuesIn(wordsOf(node)).map((value) => `${place}=${value}`);
}

function placeOf(placed: string): string {
  return placed.slice(0, placed.indexOf("="));
}
