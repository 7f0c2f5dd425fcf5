import ts from "typescript";
import type { Edit } from "../findings.ts";
import { removeItems } from "../removal.ts";
import type { ClassOrigins } from "./class_origins.ts";
import { specifierOf } from "./module_exports.ts";
import { moduleOfMember } from "./module_members.ts";
import { findAll, type Source } from "./parse_source.ts";
import type { Tables } from "./tables.ts";

/** A name in the file that stands for a renamed class: a plain import of it, or its declaration. */
interface Binding {
  readonly node: ts.ImportSpecifier | ts.ClassDeclaration;
  readonly to: string;
  /** `alias` when the new name is taken in this file, `merge` when that is by the same class. */
  way: "rename" | "alias" | "merge";
}

/** Renames the identifiers that refer to the classes of the table, and no others. */
export function classEdits(source: Source, { classes }: Tables, origins: ClassOrigins): Edit[] {
  const newNames = new Set([...classes.values()].map(({ replaceWith }) => replaceWith));
  const names = findAll(source.ast, ts.isIdentifier)
    .filter(({ text }) => classes.has(text) || newNames.has(text));
  const renameFrom = (specifier: string | undefined, name: ts.Identifier): string | undefined =>
    specifier === undefined ? undefined : origins.renameOfImport(source.path, specifier, name.text);

  const bindings = new Map<ts.Symbol | undefined, Binding>();
  for (const name of names) {
    const { parent: node } = name;
    const isImport = ts.isImportSpecifier(node) && node.propertyName === undefined;
    if (!isImport && !(ts.isClassDeclaration(node) && node.parent === source.ast)) continue;
    const to = isImport
      ? renameFrom(moduleOfSpecifier(node), name)
      : origins.renameOfDeclaration(source.path, name.text);
    if (to !== undefined) bindings.set(symbolOf(source, name), { node, to, way: "rename" });
  }
  bindings.delete(undefined);
  avoidClashes(source, names.filter(isLocalName), bindings);

  const edits = names.filter(({ text }) => classes.has(text)).flatMap((name): Edit[] => {
    const { parent, text: old } = name;
    const write = (text: string, node: ts.Node = name): Edit[] => [
      { start: name.getStart(), end: node.end, text },
    ];
    const specifier = ts.isImportSpecifier(parent) || ts.isExportSpecifier(parent)
      ? parent
      : undefined;
    if (specifier?.propertyName !== undefined && specifier.name === name) return [];

    const binding = isLocalName(name) ? bindings.get(symbolOf(source, name)) : undefined;
    if (binding === undefined) {
      const module = specifier ? moduleOfSpecifier(specifier) : moduleOfMember(source, name);
      const to = renameFrom(module, name);
      if (to === undefined) return [];
      if (specifier?.name.text === to) return write(to, specifier);
      return write(ts.isBindingElement(parent) && parent.name === name ? `${to}: ${old}` : to);
    }
    const { to, way } = binding;
    if (way !== "alias") {
      if (specifier?.name.text === to) return write(to, specifier);
      return write(ts.isShorthandPropertyAssignment(parent) ? `${old}: ${to}` : to);
    }
    if (parent === binding.node) return write(`${to} as ${old}`);
    // Those who import it from here are renamed too.
    return specifier?.name === name ? write(`${old} as ${to}`) : [];
  });
  return [...mergedImports(source, [...bindings.values()]), ...edits];
}

function avoidClashes(
  source: Source,
  locals: readonly ts.Identifier[],
  bindings: ReadonlyMap<ts.Symbol | undefined, Binding>,
): void {
  // A binding that keeps its old name can in turn block another, as in a chain of renames.
  for (let settled = false; !settled;) {
    settled = true;
    const claimed = new Map<string, ts.Node>();
    for (const binding of bindings.values()) {
      if (binding.way === "alias") continue;
      const rivals = new Set(
        locals.filter(({ text }) => text === binding.to).map((name) => symbolOf(source, name))
          .filter((symbol) => (bindings.get(symbol)?.way ?? "alias") === "alias")
          .map((symbol): ts.Node | undefined => symbol?.declarations?.[0]),
      );
      if (claimed.has(binding.to)) rivals.add(claimed.get(binding.to));
      if (rivals.size === 0) claimed.set(binding.to, binding.node);
      else if ([...rivals].every((rival) => isTwin(binding.node, rival))) binding.way = "merge";
      else [binding.way, settled] = ["alias", false];
    }
  }
}

/** Whether two plain imports of the same kind stand in one list. */
function isTwin(node: ts.Node, other: ts.Node | undefined): boolean {
  return other !== undefined && ts.isImportSpecifier(node) && ts.isImportSpecifier(other) &&
    node.parent === other.parent && other.propertyName === undefined &&
    node.isTypeOnly === other.isTypeOnly;
}

function mergedImports({ text }: Source, bindings: readonly Binding[]): Edit[] {
  const merged = bindings.filter(({ way }) => way === "merge").map(({ node }): ts.Node => node);
  return [...new Set(merged.map(({ parent }) => parent))].flatMap((list) => {
    const parts = list.getChildAt(1).getChildren();
    const items = parts.flatMap((node, index) =>
      ts.isImportSpecifier(node)
        ? [{ node, start: node.getStart(), end: node.end, comma: parts[index + 1]?.getStart() }]
        : []
    );
    return removeItems(text, items, ({ node }) => merged.includes(node));
  });
}

function moduleOfSpecifier(node: ts.ImportSpecifier | ts.ExportSpecifier): string | undefined {
  const declaration = ts.isImportSpecifier(node) ? node.parent.parent.parent : node.parent.parent;
  return ts.isJSDocImportTag(declaration) ? undefined : specifierOf(declaration);
}

/** Whether an identifier declares or uses a name in scope, as a member or a key does not. */
function isLocalName(name: ts.Identifier): boolean {
  const { parent } = name;
  if (ts.isImportSpecifier(parent) || ts.isBindingElement(parent)) {
    return parent.propertyName !== name;
  }
  if (ts.isExportSpecifier(parent)) {
    return moduleOfSpecifier(parent) === undefined && (parent.propertyName ?? parent.name) === name;
  }
  if (ts.isQualifiedName(parent)) return parent.left === name;
  if (ts.isImportTypeNode(parent)) return false;
  const hasKey = ts.isPropertyAccessExpression(parent) || ts.isPropertyAssignment(parent) ||
    ts.isClassElement(parent) || ts.isTypeElement(parent) || ts.isJsxAttribute(parent);
  return !hasKey || parent.name !== name;
}

function symbolOf(source: Source, name: ts.Identifier): ts.Symbol | undefined {
  const checker = source.checker();
  const { parent } = name;
  const symbol = ts.isShorthandPropertyAssignment(parent) && parent.name === name
    ? checker.getShorthandAssignmentValueSymbol(parent)
    : ts.isExportSpecifier(parent)
    ? checker.getExportSpecifierLocalTargetSymbol(parent)
    : checker.getSymbolAtLocation(name);
  return symbol && checker.getExportSymbolOfSymbol(symbol);
}
