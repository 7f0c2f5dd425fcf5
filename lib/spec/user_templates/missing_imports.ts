import ts from "typescript";
import type { CodeStyle } from "../../workspace/project.ts";
import type { NeededImport } from "../print/imports.ts";
import type { SpecFile } from "../update/read/spec_file.ts";
import { nodesOf } from "../update/read/syntax.ts";
import { Edits } from "../update/write/edits.ts";
import { joinImports } from "../update/write/join_imports.ts";
import type { Insertion } from "./marker_update.ts";
import { isDeclaredName } from "./script.ts";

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
 * Imports what a spec uses of `known` and lacks. With `before`, the file as it was, only the uses
 * since then count.
 */
export function missingImports(
  spec: SpecFile,
  known: readonly NeededImport[],
  style: CodeStyle,
  before?: ts.SourceFile,
): Insertion[] {
  const earlier = before && undeclaredNames(before);
  const needed = [...undeclaredNames(spec.file)].flatMap(([name, uses]) => {
    const entry = known.find(({ local }) => local === name);
    if (entry === undefined || uses.length <= (earlier?.get(name)?.length ?? 0)) return [];
    return [{ ...entry, typeOnly: entry.typeOnly && uses.every(isInType) }];
  });
  if (needed.length === 0) return [];
  const key = ({ specifier, exported }: NeededImport): string =>
    [specifier.startsWith(".") ? 1 : 0, specifier, exported.toLowerCase()].join("\0");
  needed.sort((a, b) => key(a) < key(b) ? -1 : 1);

  const lineEnd = spec.text.includes("\r\n") ? "\r\n" : "\n";
  const edits = new Edits(spec.file, { ...style, lineEnd });
  joinImports(spec, edits, needed);
  if (!spec.file.statements.some(ts.isImportDeclaration)) edits.first("\n");
  // Last first, so that no insertion moves the next.
  return edits.all().reverse().map(({ at, text }) => ({ index: at, text }));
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
