import ts from "typescript";
import { type Source, unwrapped } from "./parse_source.ts";

/** The value of a string expression, with the place in the file of each of its characters. */
export interface StringValue {
  readonly text: string;
  readonly characters: readonly Character[];
}

interface Character {
  readonly value: string;
  readonly start: number;
  readonly end: number;
  /** The literal that holds it. An edit cannot run from one into another. */
  readonly literal: ts.Node;
}

const PIECE = /\\(?:u\{([\da-f]+)\}|u([\da-f]{4})|x([\da-f]{2})|(\r\n|[^]))|[^]/gi;
const ESCAPED: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t", f: "\f", v: "\v" };
/** Stands for what only running the code would give. It is valid as a name, a value and text. */
const UNKNOWN = "unknown";

/** Reads literals, `+`, `${…}` and the file's own constants. */
export function stringValue(source: Source, expression: ts.Expression): StringValue {
  const characters = charactersOf(source, expression, []);
  return { text: characters.map(({ value }) => value).join(""), characters };
}

function charactersOf(source: Source, outer: ts.Expression, seen: ts.Node[]): Character[] {
  const node = unwrapped(outer);
  if (ts.isStringLiteralLike(node)) return cooked(source, node, node.end - 1, node);
  if (ts.isTemplateExpression(node)) {
    return [
      cooked(source, node.head, node.head.end - 2, node),
      ...node.templateSpans.flatMap(({ pos, literal }) => [
        unknown(pos - 2, literal.getStart() + 1, node),
        cooked(source, literal, literal.end - (ts.isTemplateTail(literal) ? 1 : 2), node),
      ]),
    ].flat();
  }
  if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.PlusToken) {
    return [node.left, node.right].flatMap((side) => charactersOf(source, side, seen));
  }
  const constant = ts.isIdentifier(node) ? initializerOf(source, node) : undefined;
  return constant === undefined || seen.includes(constant)
    ? unknown(node.getStart(), node.end, node)
    : charactersOf(source, constant, [...seen, constant]);
}

function initializerOf(source: Source, name: ts.Identifier): ts.Expression | undefined {
  const symbol = ts.isShorthandPropertyAssignment(name.parent)
    ? source.checker().getShorthandAssignmentValueSymbol(name.parent)
    : source.checker().getSymbolAtLocation(name);
  const declaration = symbol?.valueDeclaration;
  return declaration && ts.isVariableDeclaration(declaration) ? declaration.initializer : undefined;
}

function cooked(source: Source, token: ts.Node, end: number, literal: ts.Node): Character[] {
  const from = token.getStart() + 1;
  return [...source.text.slice(from, end).matchAll(PIECE)].flatMap((piece) => {
    const [raw, braced, unit, byte, escaped] = piece;
    const code = braced ?? unit ?? byte;
    const value = code !== undefined
      ? String.fromCodePoint(parseInt(code, 16))
      : escaped === undefined
      ? raw
      : ESCAPED[escaped] ?? escaped.replace(/[\r\n]/g, "");
    const start = from + piece.index;
    return value.split("").map((value) => ({ value, start, end: start + raw.length, literal }));
  });
}

function unknown(start: number, end: number, literal: ts.Node): Character[] {
  return [...UNKNOWN].map((value) => ({ value, start, end, literal }));
}
