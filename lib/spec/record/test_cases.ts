import ts from "typescript";
import { bare, isValueUse, stringOf } from "../update/read/syntax.ts";
import { declarationOf } from "../update/read/variables.ts";
import { digest } from "./digest.ts";
import { type Piece, testCallOf } from "./pieces.ts";
import { LENGTH } from "./record_comment.ts";

/** A test as the runner sees it. A table has one for each row. */
export interface TestCase {
  readonly piece: Piece;
  readonly title: string;
  /** Absent for a todo. */
  readonly body?: ts.Node;
  /** What a name stands for: a cell of the row, or the value of a constant. */
  valueOf(node: ts.Node): ts.Node | undefined;
}

export function casesOf(piece: Piece): TestCase[] {
  const { node } = piece;
  const call = testCallOf(node)!;
  const [first] = call.arguments;
  const callback = call.arguments.find((each) =>
    ts.isArrowFunction(each) || ts.isFunctionExpression(each)
  );
  const start = stringOf(first && ts.isBinaryExpression(first) ? first.left : first) ?? "";
  const [table, columns] = ts.isForOfStatement(node)
    ? [node.expression, columnsOf(node.initializer)]
    : [
      ts.isCallExpression(call.expression) ? call.expression.arguments[0] : undefined,
      callback?.parameters,
    ];
  const rows = table ? itemsOf(table).map(itemsOf) : [];
  return (rows.length > 0 ? rows : [[]]).map((cells) => ({
    piece,
    title: start.replace(/%s$/, "") + (stringOf(cells[0]) ?? ""),
    body: callback?.body,
    valueOf(use: ts.Node): ts.Node | undefined {
      const declaration = isValueUse(use) ? declarationOf(use) : undefined;
      if (!declaration) return undefined;
      const column = columns?.findIndex((each) => each === declaration as ts.Node) ?? -1;
      if (column >= 0) return cells[column];
      const isEarlier = ts.isVariableDeclaration(declaration) && declaration.end <= use.pos;
      return isEarlier ? declaration.initializer : undefined;
    },
  }));
}

/** What a title says of its test's path. */
export function conditionOf({ title }: TestCase): string {
  return / when (.*?)(?: \(.*\))?$/s.exec(title)?.[1] ?? "";
}

export function pathOf(test: TestCase): string {
  return digest([conditionOf(test)], LENGTH.path);
}

function itemsOf(list: ts.Node): ts.Node[] {
  const node = bare(list);
  return ts.isArrayLiteralExpression(node) ? [...node.elements] : [];
}

function columnsOf(initializer: ts.Node): readonly ts.Node[] {
  const name = ts.isVariableDeclarationList(initializer) && initializer.declarations[0].name;
  return name && ts.isArrayBindingPattern(name) ? name.elements : [];
}
