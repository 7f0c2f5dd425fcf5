import ts from "typescript";
import { isAccess, nodesOf, stringOf } from "../update/read/syntax.ts";

/** What to read in the place of a node: some words, another node, or with `undefined`, itself. */
export type Reading = (node: ts.Node) => readonly string[] | ts.Node | undefined;

const COMMENT = /\/\/.*|\/\*[^]*?\*\//g;

/** Names that lint fixes put for each other. */
const SYNONYMS = new Map([
  ["let", "const"],
  ["test", "it"],
  ["vitest", "vi"],
  ["toThrowError", "toThrow"],
]);

const MATCHED_VALUES = new Map([["toBeNull", "null"], ["toBeUndefined", "undefined"]]);

/**
 * The words of some code, without its comments. They are the same however a formatter or a lint fix
 * lays it out. A string starts with `"`. They come from the text, as the compiler's numbers for
 * kinds of node change between its versions.
 */
export function wordsOf(root: ts.Node, reading?: Reading): string[] {
  const { text } = root.getSourceFile();
  const words: string[] = [];
  const say = (word: string): void => void words.push(SYNONYMS.get(word) ?? word);
  const between = (source: string, from: number, to: number, skips: RegExp): void => {
    if (from >= to) return;
    const gap = source.slice(from, to).replace(COMMENT, "").replace(skips, " ");
    gap.match(/\w+|\S/g)?.forEach(say);
  };
  const visit = (node: ts.Node): void => {
    const read = reading?.(node) ?? plainForm(node);
    if (read) return "kind" in read ? visit(read) : read.forEach(say);
    const pieces = piecesOf(node);
    if (pieces) return pieces.forEach((each) => typeof each === "string" ? say(each) : visit(each));
    const skips = ts.isArrowFunction(node) || ts.isNewExpression(node)
      ? /[;,()]/g
      : ts.isUnionTypeNode(node)
      ? /\|/g
      : /[;,]/g;
    let at = node.pos;
    ts.forEachChild(node, (child) => {
      between(text, at, child.pos, skips);
      visit(child);
      at = child.end;
    });
    between(text, at, node.end, skips);
  };
  visit(root);
  return words;
}

function plainForm(node: ts.Node): ReturnType<Reading> {
  if (ts.isMemberName(node) || ts.isNumericLiteral(node)) return [node.text];
  if (ts.isStringLiteral(node) && (node.parent as ts.NamedDeclaration).name === node) {
    return [node.text];
  }
  if (ts.isLiteralExpression(node) || ts.isTemplateLiteralToken(node)) return [`"${node.text}`];
  if (ts.isParenthesizedExpression(node)) return node.expression;
  if (ts.isParenthesizedTypeNode(node)) return node.type;
  if (ts.isTypeNode(node) && isInferable(node)) return [];
  if (!ts.isBlock(node) || !ts.isArrowFunction(node.parent)) return undefined;
  const [only, ...others] = node.statements;
  const isShort = only && others.length === 0 &&
    (ts.isReturnStatement(only) || ts.isExpressionStatement(only));
  return isShort ? only.expression : undefined;
}

/** The one spelling of what has several. */
function piecesOf(node: ts.Node): (string | ts.Node)[] | undefined {
  if (ts.isShorthandPropertyAssignment(node)) return [node.name.text, ":", node.name];
  if (ts.isElementAccessExpression(node) && !node.questionDotToken) {
    const name = stringOf(node.argumentExpression);
    return name === undefined ? undefined : [node.expression, ".", name];
  }
  if (ts.isTypeReferenceNode(node) && node.typeArguments && node.typeName.getText() === "Array") {
    return [node.typeArguments[0], "[", "]"];
  }
  if (ts.isVariableDeclaration(node) && node.type && isInferable(node.type)) {
    return [node.name, "=", node.initializer!];
  }
  if (ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression)) {
    const value = MATCHED_VALUES.get(node.expression.name.text);
    return value ? [node.expression.expression, ".", "toBe", "(", value, ")"] : undefined;
  }
  return undefined;
}

function isInferable(type: ts.Node): boolean {
  return ts.isVariableDeclaration(type.parent) && type.parent.type === type &&
    type.parent.initializer !== undefined && /^(string|number|boolean)$/.test(type.getText());
}

/** The words of the comments in a range of a node's file, which holds no other code than the node. */
export function commentsIn(node: ts.Node, from: number, to: number): string[] {
  const { text } = node.getSourceFile();
  if (!/\/[/*]/.test(text.slice(from, to))) return [];
  const literals = nodesOf(node).filter((each) =>
    (ts.isLiteralExpression(each) || ts.isTemplateLiteralToken(each)) && each.pos >= from &&
    each.end <= to
  );
  const starts = [from, ...literals.map(({ end }) => end)];
  const ends = [...literals.map((each) => each.getStart()), to];
  return starts.flatMap((start, index) => text.slice(start, ends[index]).match(COMMENT) ?? [])
    .map((comment) => `//${comment.replace(/^\/[/*]|\*\/$|\s+/g, "").toLowerCase()}`);
}

/** The names of the members that some code reads, calls or takes apart. */
export function membersNamedIn(node: ts.Node): string[] {
  return nodesOf(node).flatMap((each) => {
    if (ts.isBindingElement(each)) return (each.propertyName ?? each.name).getText();
    if (!isAccess(each)) return [];
    return "name" in each ? each.name.text : stringOf(each.argumentExpression) ?? [];
  });
}
