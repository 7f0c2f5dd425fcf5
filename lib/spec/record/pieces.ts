import ts from "typescript";
import {
  bare,
  isAccess,
  isAssignment,
  keyOf,
  nodesOf,
  rootOf,
  stringOf,
} from "../update/read/syntax.ts";
import { commentsIn, wordsOf } from "./code_words.ts";
import { digest } from "./digest.ts";
import { isRecordComment, LENGTH } from "./record_comment.ts";

/**
 * What a spec is made of, whatever its style. A `suite` is a `describe`, or the file. A `holder` is
 * a function, a hook or a builder, whose statements or properties are `line`s.
 */
export interface Piece {
  readonly kind: "suite" | "test" | "holder" | "line";
  readonly node: ts.Node;
  readonly parent?: Piece;
  /** The same for its counterpart in another version of the spec, and unique among its siblings. */
  readonly key: string;
  /** A suite's title. */
  readonly title?: string;
  /** With its comments, and a property's comma. */
  readonly start: number;
  readonly end: number;
  /** The braces around its pieces. */
  readonly body?: ts.Node;
  readonly children: readonly Piece[];
  /** Of its text and its comments. That of a suite or a holder leaves out its pieces. */
  readonly hash: string;
}

const HOOK = /^(before|after)(Each|All)$/;
const SPY_VERB = /\.(mock[A-Z]\w*|and\.\w+)$/;

/** The file as a suite. Its imports are no pieces. */
export function piecesOf(file: ts.SourceFile): Piece {
  const children: Piece[] = [];
  const root: Piece = {
    ...{ kind: "suite", node: file, body: file, key: "", hash: "" },
    ...{ start: 0, end: file.end, children },
  };
  children.push(...childrenOf(root, file.statements));
  return root;
}

/** All pieces within one, in the order of the text. */
export function within(piece: Piece): Piece[] {
  return piece.children.flatMap((child) => [child, ...within(child)]);
}

/** The titles of the suites around a piece, outermost first. */
export function titlesAround({ parent }: Piece): string[] {
  return parent
    ? [...titlesAround(parent), ...parent.title === undefined ? [] : [parent.title]]
    : [];
}

export function textOf({ node, start, end }: Piece): string {
  return node.getSourceFile().text.slice(start, end);
}

/** The call of `it` or the like that a statement makes, by itself or for each row of a table. */
export function testCallOf(node: ts.Node): ts.CallExpression | undefined {
  if (!ts.isForOfStatement(node)) return callOf(node, /^[fx]?(it|test)$/);
  const [first] = ts.isBlock(node.statement) ? node.statement.statements : [node.statement];
  return first && testCallOf(first);
}

/** The comments of a suite or a holder that belong to none of its pieces. */
export function looseComments({ node, start, end, children }: Omit<Piece, "hash">): string[] {
  const ends = [...children.map((child) => child.start), end];
  return [start, ...children.map((child) => child.end)]
    .flatMap((from, index) => commentsIn(node, from, ends[index]));
}

function childrenOf(parent: Piece, nodes: readonly ts.Node[]): Piece[] {
  const counts = new Map<string, number>();
  return nodes.filter((node) => !ts.isImportDeclaration(node) && !ts.isEmptyStatement(node))
    .map((node) => {
      const { kind, body, title } = shapeOf(node, parent);
      const name = kind === "test"
        ? kind
        : title === undefined
        ? nameOf(node)
        : `describe ${title}`;
      counts.set(name, (counts.get(name) ?? 0) + 1);
      const key = counts.get(name) === 1 ? name : `${name} #${counts.get(name)}`;
      const children: Piece[] = [];
      const piece = { kind, node, parent, key, title, body, children, ...rangeOf(node), hash: "" };
      if (body) {
        children.push(
          ...childrenOf(piece, "statements" in body ? body.statements : body.properties),
        );
      }
      piece.hash = hashOf(piece);
      return piece;
    });
}

function shapeOf(
  node: ts.Node,
  parent: Piece,
): { kind: Piece["kind"]; body?: ts.Block | ts.ObjectLiteralExpression; title?: string } {
  if (parent.kind === "holder") {
    const [variable] = ts.isVariableStatement(node) ? node.declarationList.declarations : [];
    const value = variable?.initializer;
    const isBuilder = value && ts.isObjectLiteralExpression(value) &&
      value.properties.some(ts.isMethodDeclaration);
    return isBuilder ? { kind: "holder", body: value } : { kind: "line" };
  }
  if (testCallOf(node)) return { kind: "test" };
  if (ts.isFunctionDeclaration(node) && node.body) return { kind: "holder", body: node.body };
  const suite = callOf(node, /^[fx]?describe$/);
  const callback = (suite ?? callOf(node, HOOK))?.arguments.flatMap(nodesOf)
    .find((each) => ts.isArrowFunction(each) || ts.isFunctionExpression(each));
  if (!callback || !ts.isBlock(callback.body)) return { kind: "line" };
  const { body } = callback;
  if (!suite) return { kind: "holder", body };
  const [first] = suite.arguments;
  return { kind: "suite", body, title: stringOf(first) ?? first.getText().replace(/\.name$/, "") };
}

function callOf(statement: ts.Node, word: RegExp): ts.CallExpression | undefined {
  if (!ts.isExpressionStatement(statement)) return undefined;
  const { expression } = statement;
  const root = rootOf(expression);
  return ts.isCallExpression(expression) && ts.isIdentifier(root) && word.test(root.text)
    ? expression
    : undefined;
}

/** What a line declares, sets or arranges. */
function nameOf(node: ts.Node): string {
  const plain = (part: ts.Node): string => wordsOf(part).join("");
  if (ts.isVariableStatement(node)) {
    return `const ${node.declarationList.declarations.map(({ name }) => plain(name)).join()}`;
  }
  const declared = keyOf(node as ts.NamedDeclaration);
  if (declared !== undefined) {
    return `${ts.isObjectLiteralElement(node) ? "." : "const "}${declared}`;
  }
  if (!ts.isExpressionStatement(node)) return wordsOf(node)[0];
  const value = bare(node.expression);
  if (isAssignment(value)) return `${plain(value.left)} =`;
  const call = nodesOf(value).filter(ts.isCallExpression)
    .findLast((each) => each.getStart() === value.getStart());
  if (!call) return plain(value);
  const callee = plain(call.expression);
  if (SPY_VERB.test(callee)) return callee.replace(SPY_VERB, "");
  if (HOOK.test(callee)) return `${callee} ${purposeOf(call)}`.trim();
  const [first, second] = call.arguments;
  const isTarget = first && (ts.isIdentifier(first) || isAccess(first) || stringOf(first));
  const targets = [
    ...isTarget ? [first] : [],
    ...callee.endsWith("spyOn") && second ? [second] : [],
  ];
  return [callee, ...targets.map(plain)].join(" ");
}

/** Tells apart the hooks of a suite: one that makes things, and those that isolate from one. */
function purposeOf(hook: ts.CallExpression): string {
  if (nodesOf(hook).some(isAssignment)) return "";
  const first = nodesOf(hook).slice(1).find(ts.isCallExpression);
  return first ? wordsOf(first.expression).join("") : "";
}

function rangeOf(node: ts.Node): { start: number; end: number } {
  const { text } = node.getSourceFile();
  const comments = ts.getLeadingCommentRanges(text, node.pos) ?? [];
  const record = comments.findLastIndex(({ pos, end }) => isRecordComment(text.slice(pos, end)));
  const own = node.getStart();
  // Without semicolons, the one that guards a line is parsed as the end of the line before.
  const isGuarded = /^\n[ \t]*;$/.test(text.slice(text.lastIndexOf("\n", own), own));
  const guard = text[node.end - 1] === ";" ? node.getLastToken()! : undefined;
  const comma = /\s*,/y;
  comma.lastIndex = node.end;
  const end = guard?.getFullText().includes("\n")
    ? guard.pos
    : ts.isObjectLiteralElement(node) && comma.test(text)
    ? comma.lastIndex
    : node.end;
  const above = isGuarded ? ts.getLeadingCommentRanges(text, text.lastIndexOf("\n", own)) : [];
  return {
    start: above?.[0]?.pos ?? comments[record + 1]?.pos ?? (isGuarded ? own - 1 : own),
    end: ts.getTrailingCommentRanges(text, end)?.at(-1)?.end ?? end,
  };
}

function hashOf(piece: Piece): string {
  const { kind, node, body, start, end } = piece;
  if (kind === "suite") return "";
  const words = wordsOf(node, (each) => each === body ? [] : undefined);
  const comments = body ? looseComments(piece) : commentsIn(node, start, end);
  // A test stays ours wherever it is moved. A line of set-up means something only in its place.
  const place = kind === "test" ? [] : placeOf(piece);
  return digest([...place, ...words, ...comments], LENGTH.hash);
}

function placeOf({ parent }: Piece): string[] {
  return parent ? [...placeOf(parent), parent.key.replace(/ #\d+$|(?<=Each|All) .*/, "")] : [];
}
