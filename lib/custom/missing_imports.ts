import ts from "typescript";
import { importDeclarations, type NeededImport } from "../render/imports.ts";
import { lines, toText } from "../render/layout.ts";
import type { CodeStyle } from "../workspace/project.ts";
import type { Insertion } from "./marker_update.ts";
import { isDeclaredName, nodesOf } from "./script.ts";

/** The uses of each name that a file does not declare. */
function undeclaredNames(file: ts.SourceFile): Map<string, ts.Identifier[]> {
  const identifiers = nodesOf(file).filter(ts.isIdentifier);
  const declared = new Set(identifiers.filter(isDeclaredName).map(({ text }) => text));
  const uses = new Map<string, ts.Identifier[]>();
  for (const node of identifiers) {
    if (declared.has(node.text) || !isReference(node)) continue;
    uses.set(node.text, [...uses.get(node.text) ?? [], node]);
  }
  return uses;
}

/**
 * The declarations that import what a file uses of `known` and lacks. They go after its last
 * import. With `before`, the file as it was, only the uses since then count.
 */
export function missingImports(
  file: ts.SourceFile,
  known: readonly NeededImport[],
  style: CodeStyle,
  before?: ts.SourceFile,
): Insertion[] {
  const earlier = before && undeclaredNames(before);
  const needed = [...undeclaredNames(file)].flatMap(([name, uses]) => {
    const entry = known.find(({ local }) => local === name);
    if (entry === undefined || uses.length <= (earlier?.get(name)?.length ?? 0)) return [];
    return [{ ...entry, typeOnly: entry.typeOnly && uses.every(isInType) }];
  });
  if (needed.length === 0) return [];
  const key = ({ specifier, exported }: NeededImport): string =>
    [specifier.startsWith(".") ? 1 : 0, specifier, exported.toLowerCase()].join("\0");
  needed.sort((a, b) => key(a) < key(b) ? -1 : 1);

  const lineEnd = /\r?\n/.exec(file.text)?.[0] ?? style.lineEnd;
  const code = toText(lines(importDeclarations(needed, style)), style).replaceAll("\n", lineEnd);
  const last = file.statements.findLast(ts.isImportDeclaration);
  if (last !== undefined) {
    const trailing = ts.getTrailingCommentRanges(file.text, last.end)?.at(-1);
    return [{ index: trailing?.end ?? last.end, text: lineEnd + code }];
  }
  // A header that a blank line sets apart may hold directives, which must stay first.
  const trivia = file.text.slice(0, (file.statements[0] ?? file).getStart());
  const index = /^[^]*\n[ \t]*\r?\n|^(?:\/\/\/.*\r?\n)*/.exec(trivia)?.[0].length ?? 0;
  return [{ index, text: code + lineEnd + lineEnd }];
}

function isReference(node: ts.Identifier): boolean {
  const { parent } = node;
  if (ts.isShorthandPropertyAssignment(parent)) return true;
  if (ts.isQualifiedName(parent)) return parent.left === node;
  const { name, propertyName, label } = parent as {
    name?: unknown;
    propertyName?: unknown;
    label?: unknown;
  };
  return name !== node && propertyName !== node && label !== node;
}

function isInType(node: ts.Node): boolean {
  return ts.findAncestor(node, ts.isPartOfTypeNode) !== undefined;
}
