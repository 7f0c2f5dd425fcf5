import ts from "typescript";
import { nodesOf } from "../update/read/syntax.ts";
import {
  commentsOf,
  isDeclaredName,
  type Range,
  titledBlock,
  titledBlocksIn,
  tokensOf,
} from "./script.ts";

/** Punctuation that a formatter adds or removes. */
const LAYOUT = new Set([";", ",", "(", ")", ""]);

/**
 * The parts of `added` that the rest of the file already has. A part is a whole statement, list
 * entry or comment, so that taking it out leaves code that parses.
 */
export function duplicatesIn(file: ts.SourceFile, added: Range): Range[] {
  const isAdded = (node: ts.Node): boolean => node.getStart() >= added.pos && node.end <= added.end;
  const entries = nodesOf(file).filter((node) => listOf(node) !== undefined);
  const old = entries.filter((node) => !isAdded(node));
  const parts = entries.filter((node) =>
    isAdded(node) && (node.parent === file || !isAdded(node.parent))
  );
  const oldTitles = new Set(
    titledBlocksIn(file).filter(({ node }) => !isAdded(node)).map(({ title }) => title),
  );
  const kinds = new Set(parts.map(({ kind }) => kind));
  const oldCode = new Set(old.filter(({ kind }) => kinds.has(kind)).map(fingerprint));

  const kept: ts.Node[] = [];
  const duplicates = parts.filter((node) => {
    const siblings = [...old, ...kept].filter(({ parent }) => parent === node.parent);
    const taken = new Set(siblings.flatMap(identities));
    const bringsTests = titledBlocksIn(node).slice(1).some(({ title }) => !oldTitles.has(title));
    // A bare name says too little to be looked for outside its own list.
    const isBare = tokensOf(node).length === 1;
    const isDuplicate = (!isBare && oldCode.has(fingerprint(node))) ||
      (identities(node).some((identity) => taken.has(identity)) && !bringsTests);
    if (!isDuplicate) kept.push(node);
    return isDuplicate;
  });

  const textOf = ({ pos, end }: Range): string =>
    file.text.slice(pos, end).replace(/\s+/g, " ").trim();
  const comments = commentsOf(file);
  const isNew = ({ pos }: Range): boolean => pos >= added.pos && pos < added.end;
  const oldComments = new Set(comments.filter((range) => !isNew(range)).map(textOf));
  const isLoose = ({ pos }: Range): boolean =>
    !parts.some((n) => n.getStart() <= pos && pos < n.end);
  return [
    ...duplicates.map((node) => ({
      pos: node.getStart(),
      end: node.end + (/^\s*,/.exec(file.text.slice(node.end, added.end))?.[0].length ?? 0),
    })),
    ...comments.filter((range) => isNew(range) && isLoose(range) && oldComments.has(textOf(range))),
  ].sort((a, b) => a.pos - b.pos);
}

/** For text that is not whole entries of a list: each run of lines whose brackets are balanced. */
export function duplicateLines(text: string, existing: string): Range[] {
  const tidy = (lines: string): string => lines.split("\n").map((line) => line.trim()).join("\n");
  const known = `\n${tidy(existing)}\n`;
  const ranges: Range[] = [];
  let pos = 0;
  let depth = 0;
  for (const { 0: mark, index } of text.matchAll(/[([{]|[)\]}]|\n|$/g)) {
    if (mark.trim() !== "") depth += "([{".includes(mark) ? 1 : -1;
    else if (depth === 0 || mark === "") {
      const lines = tidy(text.slice(pos, index));
      if (lines !== "" && known.includes(`\n${lines}\n`)) ranges.push({ pos, end: index });
      pos = index + 1;
    }
  }
  return ranges;
}

/** Whether code put at this place would be entries of a list, such as statements or arguments. */
export function holdsEntries(file: ts.SourceFile, added: Range): boolean {
  const isAdded = (node: ts.Node): boolean => node.getStart() >= added.pos && node.end <= added.end;
  return tokensOf(file).filter((token) => isAdded(token) && !LAYOUT.has(token.getText())).every(
    (token) => ts.findAncestor(token, (node) => listOf(node) !== undefined && isAdded(node)),
  );
}

function listOf(node: ts.Node): ts.NodeArray<ts.Node> | undefined {
  if (node.parent === undefined || ts.isModifier(node)) return undefined;
  return ts.forEachChild(
    node.parent,
    () => undefined,
    (list) => list.includes(node) ? list : undefined,
  );
}

/** Equal for code that differs only in layout and quotes, in the same kind of list. */
function fingerprint(node: ts.Node): string {
  const words = tokensOf(node).filter((token) => !LAYOUT.has(token.getText()))
    .map((token) => ts.isStringLiteralLike(token) ? `"${token.text}` : token.getText());
  return JSON.stringify([ts.isStatement(node) ? 0 : node.parent.kind, node.kind, words]);
}

/** What an entry declares, provides, arranges or tests. It stays the same when a person edits it. */
function identities(node: ts.Node): string[] {
  if (ts.isExpressionStatement(node)) return identityOfEffect(node.expression);
  if (ts.isVariableStatement(node) || ts.isImportDeclaration(node)) {
    const roots: readonly ts.Node[] = ts.isVariableStatement(node)
      ? node.declarationList.declarations.map(({ name }) => name)
      : [node];
    return roots.flatMap(nodesOf).filter(isDeclaredName).map(({ text }) => `name ${text}`);
  }
  if (ts.isObjectLiteralExpression(node)) {
    const properties = node.properties.filter(ts.isPropertyAssignment);
    if (properties.some(({ name }) => name.getText() === "multi")) return [];
    return properties.filter(({ name }) => name.getText() === "provide")
      .map(({ initializer }) => `name ${initializer.getText()}`);
  }
  if (ts.isToken(node)) return [`name ${node.getText()}`];
  const { name } = node as ts.NamedDeclaration;
  const isAccessor = ts.isAccessor(node) ? `${node.kind} ` : "";
  return name && !ts.isExpression(node) ? [`${isAccessor}name ${name.getText()}`] : [];
}

function identityOfEffect(effect: ts.Expression): string[] {
  const block = titledBlock(effect);
  if (block) return [`${block.kind} ${block.title}`];
  if (ts.isBinaryExpression(effect) && effect.operatorToken.kind === ts.SyntaxKind.EqualsToken) {
    return [`sets ${effect.left.getText()}`];
  }
  if (!ts.isCallExpression(effect)) return [];
  const callee = effect.expression.getText().replace(/\s/g, "");
  const [target, source] = effect.arguments;
  if (callee === "Object.assign" && source && ts.isObjectLiteralExpression(source)) {
    return source.properties.map(({ name }) => `sets ${target.getText()}.${name?.getText()}`);
  }
  const spy = /^(.+)\.(?:mock(?:(?:Return|Resolved|Rejected)Value|Implementation)|and\.\w+)$/
    .exec(callee)?.[1];
  return spy === undefined ? [] : [`sets ${spy}`];
}
