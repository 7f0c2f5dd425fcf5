import ts from "typescript";

/** The titles that a node declares tests by: one for `it(…)`, and one for each row of a table. */
export function titlesDeclaredBy(node: ts.Node): string[] | undefined {
  if (!ts.isCallExpression(node) || node.arguments.length === 0) return undefined;
  const { expression: callee, arguments: [title] } = node;
  if (ts.isCallExpression(callee) && /^(it|test)\.each$/.test(callee.expression.getText())) {
    const format = ts.isStringLiteralLike(title) && title.text.endsWith("%s") && title.text;
    return format ? rowTitles(format.slice(0, -2), callee.arguments[0]) : undefined;
  }
  if (!ts.isIdentifier(callee) || !/^(it|test)$/.test(callee.text)) return undefined;
  if (ts.isStringLiteralLike(title)) return [title.text];
  const loop = node.parent.parent?.parent;
  const start = ts.isBinaryExpression(title) && title.left;
  return start && ts.isStringLiteralLike(start) && loop && ts.isForOfStatement(loop)
    ? rowTitles(start.text, loop.expression)
    : undefined;
}

function rowTitles(start: string, table: ts.Expression | undefined): string[] | undefined {
  const rows = table && ts.isAsExpression(table) ? table.expression : table;
  if (!rows || !ts.isArrayLiteralExpression(rows)) return undefined;
  return rows.elements.flatMap((row) => {
    const first = ts.isArrayLiteralExpression(row) && row.elements[0];
    return first && ts.isStringLiteralLike(first) ? [start + first.text] : [];
  });
}

/** The titles of the `describe` blocks around a node, the outermost first. */
export function suitesAround({ parent }: ts.Node): string[] {
  if (!parent) return [];
  const isSuite = ts.isCallExpression(parent) && parent.expression.getText() === "describe";
  const title = isSuite && parent.arguments[0];
  return [...suitesAround(parent), ...title && ts.isStringLiteralLike(title) ? [title.text] : []];
}
