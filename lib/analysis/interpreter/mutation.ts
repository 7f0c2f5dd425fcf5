import ts from "typescript";
import type { Primitive } from "../test_values.ts";
import { isNullish, same, type Value } from "./value.ts";

/** A small break in the subject's code. A run may be made to follow the code as so broken. */
export type Mutant =
  & { readonly node: ts.Node }
  & (
    | { readonly kind: "constant"; readonly value: Primitive }
    | { readonly kind: "operator" | "method"; readonly name: string }
    /** The expression gives one of its own parts. */
    | { readonly kind: "part"; readonly part: ts.Expression }
    /** A statement, or those of a block, do not run. */
    | { readonly kind: "skipped" }
    /** A literal has no contents, or an empty list has some. An arrow gives nothing. */
    | { readonly kind: "hollow" }
    /** A `?.` does not stop its chain. */
    | { readonly kind: "unguarded" }
  );

/** What each piece of the subject's code gave when it was sure to run, a few turns of it. */
export type Met = ReadonlyMap<ts.Node, readonly Value[]>;

const OPERATORS: Readonly<Record<string, readonly string[]>> = {
  "<": ["<=", ">="],
  "<=": ["<", ">"],
  ">": [">=", "<="],
  ">=": [">", "<"],
  "&&": ["||"],
  "||": ["&&"],
  "??": ["&&"],
  "+": ["-"],
  "-": ["+"],
  "*": ["/"],
  "/": ["*"],
  "%": ["*"],
  "+=": ["-"],
  "-=": ["+"],
  "*=": ["/"],
  "/=": ["*"],
};

const OPPOSITES = new Map(
  [
    ["some", "every"],
    ["startsWith", "endsWith"],
    ["toLowerCase", "toUpperCase"],
    ["min", "max"],
  ].flatMap(([one, other]) => [[one, other], [other, one]]),
);

/** Methods that give something of their receiver's kind, and so can be left out. */
const OMISSIBLE = /^(trim|filter|slice|sort|reverse|substring|substr|charAt)$/;

/** A longer list is a table of data. */
const MAX_LISTED = 6;

const known = new WeakMap<ts.Node, readonly Mutant[]>();

/** The mutants that a run reaches by way of a node. They are the same objects each time. */
export function mutantsAt(node: ts.Node): readonly Mutant[] {
  if (!known.has(node)) {
    known.set(node, ts.isStatement(node) ? ofStatement(node) : [...ofExpression(node)]);
  }
  return known.get(node)!;
}

function ofStatement(node: ts.Statement): Mutant[] {
  const siblings = (node.parent as Partial<ts.Block>).statements ?? [];
  const isAlone = ts.isExpressionStatement(node) && siblings.length === 1;
  return [
    ...ts.isExpressionStatement(node) ? [node] : [],
    ...siblings[0] === node && !isAlone ? [node.parent] : [],
  ].map((skipped) => ({ node: skipped, kind: "skipped" }));
}

function* ofExpression(node: ts.Node): Generator<Mutant> {
  const { parent } = node;
  if (ts.isOptionalChain(parent) && parent.expression === node && "questionDotToken" in parent) {
    if (parent.questionDotToken) yield { node: parent, kind: "unguarded" };
  }
  // A field's arrow is made before the act that runs it.
  if (ts.isArrowFunction(parent) && parent.body === node) {
    yield* mutantsAt(parent).filter(({ kind }) => kind === "hollow");
  }
  // A list of validators can lose any one of them.
  if (ts.isArrayLiteralExpression(parent) && isValidator(node)) {
    yield { node, kind: "constant", value: null };
  }
  if (isDeepInTable(node)) return;
  if (isCondition(node)) {
    for (const value of [true, false]) yield { node, kind: "constant", value };
  }
  if (ts.isStringLiteralLike(node) || ts.isTemplateExpression(node)) {
    yield { node, kind: "constant", value: node.getWidth() === 2 ? "mutant" : "" };
  } else if (node.kind === ts.SyntaxKind.TrueKeyword || node.kind === ts.SyntaxKind.FalseKeyword) {
    yield { node, kind: "constant", value: node.kind === ts.SyntaxKind.FalseKeyword };
  } else if (ts.isBinaryExpression(node)) {
    const names = OPERATORS[ts.tokenToString(node.operatorToken.kind)!] ?? [];
    for (const name of names) yield { node, kind: "operator", name };
  } else if (ts.isPrefixUnaryExpression(node) && /^[!-]$/.test(ts.tokenToString(node.operator)!)) {
    yield { node, kind: "part", part: node.operand };
  } else if (ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression)) {
    const { name: { text }, expression: part } = node.expression;
    if (OMISSIBLE.test(text)) yield { node, kind: "part", part };
    const name = OPPOSITES.get(text);
    if (name) yield { node: node.expression, kind: "method", name };
  } else if (
    ts.isArrayLiteralExpression(node) || (ts.isArrowFunction(node) && !ts.isBlock(node.body)) ||
    (ts.isObjectLiteralExpression(node) && node.properties.length > 0)
  ) yield { node, kind: "hollow" };
}

/** What catches a break in the first rows of a table catches one in the rest. */
function isDeepInTable(node: ts.Node): boolean {
  const isData = (each: ts.Node): boolean =>
    ts.isLiteralExpression(each) || ts.isObjectLiteralExpression(each) ||
    ts.isArrayLiteralExpression(each) || ts.isPropertyAssignment(each);
  for (let row = node; isData(row) && isData(row.parent); row = row.parent) {
    const rows = ts.isArrayLiteralExpression(row.parent) ? row.parent.elements : undefined;
    if (rows && rows.length > MAX_LISTED && rows.indexOf(row as ts.Expression) > 1) return true;
  }
  return false;
}

function isValidator(node: ts.Node): boolean {
  const name = ts.isCallExpression(node) ? node.expression : node;
  return ts.isPropertyAccessExpression(name) && ts.isIdentifier(name.expression) &&
    name.expression.text === "Validators";
}

function isCondition(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isIfStatement(parent)) return true;
  if (ts.isConditionalExpression(parent) && parent.condition === node) return true;
  const isOperand = ts.isBinaryExpression(parent) && !ts.isLiteralExpression(node) &&
    /^(&&|\|\|)$/.test(ts.tokenToString(parent.operatorToken.kind)!);
  if (isOperand) return true;
  const isLoop = ts.isIterationStatement(parent, false);
  return !isLoop && ts.isBinaryExpression(node) &&
    /^([!=]==?|[<>]=?|&&|\|\|)$/.test(ts.tokenToString(node.operatorToken.kind)!);
}

/** Whether a mutant would give another value than its original gave. If not, no run need try it. */
export function infects(mutant: Mutant, met: Met): boolean {
  const valuesOf = (node: ts.Node): readonly Value[] => met.get(node) ?? [];
  const { node } = mutant;
  switch (mutant.kind) {
    case "constant":
      return valuesOf(node).some((value) =>
        typeof mutant.value !== "boolean" || (value.kind !== "unknown" &&
          (value.kind !== "primitive" || Boolean(value.value)) !== mutant.value)
      );
    case "unguarded":
      return valuesOf((node as ts.CallExpression).expression).some(isNullish);
    case "operator": {
      const { left, right, operatorToken } = node as ts.BinaryExpression;
      const movesBoundary = /^[<>]/.test(mutant.name) &&
        ts.tokenToString(operatorToken.kind)![0] === mutant.name[0];
      return !movesBoundary ||
        valuesOf(left).some((one) => valuesOf(right).some((other) => same(one, other)));
    }
    default:
      return true;
  }
}
