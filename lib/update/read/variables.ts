import ts from "typescript";
import { bare, isAssignment, isValueUse, keyOf, nodesOf, wrapped } from "./syntax.ts";

export type Declaration = ts.Node & { readonly name: ts.Identifier };

interface Index {
  readonly declarations: Map<string, Declaration[]>;
  readonly uses: Map<string, ts.Identifier[]>;
}

const indexes = new WeakMap<ts.SourceFile, Index>();

function isDeclaration(node: ts.Node): node is Declaration {
  const declares = ts.isVariableDeclaration(node) || ts.isBindingElement(node) ||
    ts.isParameter(node) || ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node) ||
    ts.isImportSpecifier(node) || ts.isImportClause(node) || ts.isNamespaceImport(node) ||
    ts.isEnumDeclaration(node) || ts.isInterfaceDeclaration(node) ||
    ts.isTypeAliasDeclaration(node) || ts.isImportEqualsDeclaration(node);
  return declares && node.name !== undefined && ts.isIdentifier(node.name);
}

function indexOf(file: ts.SourceFile): Index {
  const known = indexes.get(file);
  if (known) return known;
  const index: Index = { declarations: new Map(), uses: new Map() };
  const add = <T>(map: Map<string, T[]>, name: string, item: T): void => {
    if (!map.get(name)?.push(item)) map.set(name, [item]);
  };
  for (const node of nodesOf(file)) {
    if (isDeclaration(node)) add(index.declarations, node.name.text, node);
    else if (isValueUse(node)) add(index.uses, node.text, node);
  }
  indexes.set(file, index);
  return index;
}

/** The block, function or file in which a declared name can be seen. */
export function scopeOf(declaration: ts.Node): ts.Node {
  return ts.findAncestor(
    declaration.parent,
    (node) =>
      ts.isBlock(node) || ts.isSourceFile(node) || ts.isFunctionLike(node) ||
      ts.isIterationStatement(node, false) || ts.isCatchClause(node),
  )!;
}

export function declarationsIn(file: ts.SourceFile): Declaration[] {
  return [...indexOf(file).declarations.values()].flat();
}

/** What a name means at a place. */
export function lookUp(name: string, place: ts.Node): Declaration | undefined {
  const candidates = indexOf(place.getSourceFile()).declarations.get(name) ?? [];
  for (let scope: ts.Node | undefined = place; scope; scope = scope.parent) {
    const found = candidates.find((candidate) => scopeOf(candidate) === scope);
    if (found) return found;
  }
  return undefined;
}

export function declarationOf(expression: ts.Node): Declaration | undefined {
  const node = bare(expression);
  return ts.isIdentifier(node) ? lookUp(node.text, node) : undefined;
}

export function usesOf(declaration: Declaration): ts.Identifier[] {
  const uses = indexOf(declaration.getSourceFile()).uses.get(declaration.name.text) ?? [];
  return uses.filter((use) => declarationOf(use) === declaration);
}

/** Every expression that a variable is given, where it is declared or later. */
export function valuesOf(declaration: Declaration): ts.Node[] {
  if (ts.isFunctionDeclaration(declaration)) return [declaration];
  if (!ts.isVariableDeclaration(declaration)) return [];
  const assigned = usesOf(declaration).flatMap((use) =>
    isAssignment(use.parent) && use.parent.left === use ? [use.parent.right] : []
  );
  return declaration.initializer ? [declaration.initializer, ...assigned] : assigned;
}

/** An expression, or the one value of the variable that it names. */
export function resolved(expression: ts.Node): ts.Node {
  const declaration = declarationOf(expression);
  const values = declaration ? valuesOf(declaration) : [];
  return bare(values.length === 1 ? values[0] : expression);
}

export function annotationOf(declaration: ts.Node | undefined): ts.TypeNode | undefined {
  return declaration && (ts.isVariableDeclaration(declaration) || ts.isParameter(declaration))
    ? declaration.type
    : undefined;
}

/** The variable that receives an expression. */
export function receiverOf(expression: ts.Node): Declaration | undefined {
  const node = wrapped(expression);
  const { parent } = node;
  if (ts.isVariableDeclaration(parent) && keyOf(parent)) return parent as Declaration;
  return isAssignment(parent) && parent.right === node ? declarationOf(parent.left) : undefined;
}

/** The variable or declaration by which a function is called. */
export function nameOfFunction(callable: ts.Node): Declaration | undefined {
  return ts.isFunctionDeclaration(callable) && callable.name
    ? callable as Declaration
    : receiverOf(callable);
}
