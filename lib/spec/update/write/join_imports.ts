import ts from "typescript";
import { lines } from "../../print/doc.ts";
import { importDeclarations, type NeededImport } from "../../print/imports.ts";
import type { SpecFile } from "../read/spec_file.ts";
import { stringOf } from "../read/syntax.ts";
import type { Edits } from "./edits.ts";

/** Adds each name to the import that the spec has of its module, or else in a new declaration. */
export function joinImports(spec: SpecFile, edits: Edits, needed: readonly NeededImport[]): void {
  const declarations = spec.file.statements.filter(ts.isImportDeclaration);
  const joining = new Map<ts.NamedImports, string[]>();
  const fresh = needed.filter((entry) => {
    const list = declarations.map((each) => listFor(spec, each, entry)).find((found) => found);
    if (!list) return true;
    const { exported, local, typeOnly } = entry;
    const type = typeOnly && !ts.isTypeOnlyImportDeclaration(list.parent) ? "type " : "";
    const name = exported === local ? local : `${exported} as ${local}`;
    joining.set(list, [...joining.get(list) ?? [], type + name]);
    return false;
  });
  for (const [list, names] of joining) {
    const places = names.map((name) => placeIn(list, name));
    for (const place of [...new Set(places)].sort((a, b) => a - b)) {
      edits.addItems(list, names.filter((_, index) => places[index] === place), place);
    }
  }

  // Only the leading imports count: one further down may be there to follow a mock.
  const end = spec.file.statements.findIndex((statement) => !ts.isImportDeclaration(statement));
  const leading = declarations.slice(0, end < 0 ? undefined : end);
  const lastPackage = leading.filter((each) => !specifierOf(each).startsWith(".")).at(-1);
  for (const isRelative of [false, true]) {
    const group = fresh.filter(({ specifier }) => specifier.startsWith(".") === isRelative);
    const docs = importDeclarations(group, edits.style);
    const anchor = isRelative ? leading.at(-1) : lastPackage ?? leading.at(-1);
    if (docs.length === 0) continue;
    // Imports for effect stay first, and a comment stays with its import.
    const next = isRelative || lastPackage ? undefined : leading.find((each) => each.importClause);
    if (next && next.getFullText().trim() === next.getText()) edits.before(next, docs);
    else if (anchor) edits.after(anchor, docs);
    else edits.first(`${edits.print(lines(docs), "")}\n`);
  }
}

/** Where a name keeps a sorted list sorted, with or without regard to case. Else at the end. */
function placeIn({ elements }: ts.NamedImports, added: string): number {
  const names = elements.map(({ propertyName, name }) => (propertyName ?? name).text);
  for (const key of [(name: string) => name.toLowerCase(), (name: string) => name]) {
    const keys = names.map(key);
    if (keys.some((each, index) => index > 0 && keys[index - 1] > each)) continue;
    return keys.filter((each) => each < key(added.replace(/^type /, ""))).length;
  }
  return names.length;
}

function specifierOf({ moduleSpecifier }: ts.ImportDeclaration): string {
  return stringOf(moduleSpecifier) ?? "";
}

function listFor(
  { origins, path }: SpecFile,
  declaration: ts.ImportDeclaration,
  { specifier, exported, typeOnly }: NeededImport,
): ts.NamedImports | undefined {
  const list = declaration.importClause?.namedBindings;
  if (!list || !ts.isNamedImports(list) || !/^(?!default$)[\w$]+$/.test(exported)) return undefined;
  if (!typeOnly && ts.isTypeOnlyImportDeclaration(list.parent)) return undefined;
  if (specifierOf(declaration) === specifier) return list;
  const file = origins.pathOf(specifier, path);
  return file && file === origins.pathOf(specifierOf(declaration), path) ? list : undefined;
}
