import ts from "typescript";
import { bare, isAssignment, isValueUse, keyOf, nodesOf, wrapped } from "./syntax.ts";

export type Declaration = ts.Node & { readonly name: ts.Identifier };

interface Index {
  readonly declarations: Declaration[];
  readonly scopes: Map<ts.Node, Map<string, Declaration>>;
  readonly uses: Map<string, ts.Identifier[]>;
  readonly usesOf: Map<Declaration, ts.Identifier[]>;
  readonly valuesOf: Map<Declaration, ts.Node[]>;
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
  const index: Index = {
    declarations: [],
    scopes: new Map(),
    uses: new Map(),
    usesOf: new Map(),
    valuesOf: new Map(),
  };
  for (const node of nodesOf(file)) {
    if (!ts.isIdentifier(node)) continue;
    const { parent, text } = node;
    if (isValueUse(node)) {
      if (!index.uses.get(text)?.push(node)) index.uses.set(text, [node]);
    } else if (isDeclaration(parent) && parent.name === node) {
      const scope = scopeOf(parent);
      const names = index.scopes.get(scope) ?? new Map();
      index.scopes.set(scope, names.has(text) ? names : names.set(text, parent));
      index.declarations.push(parent);
    }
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

export function declarationsIn(file: ts.SourceFile): readonly Declaration[] {
  return indexOf(file).declarations;
}

/** What a name means at a place. */
export function lookUp(name: string, place: ts.Node): Declaration | undefined {
  const { scopes } = indexOf(place.getSourceFile());
  for (let scope: ts.Node | undefined = place; scope; scope = scope.parent) {
    const found = scopes.get(scope)?.get(name);
    if (found) return found;
  }
  return undefined;
}

export function declarationOf(expression: ts.Node): Declaration | undefined {
  const node = bare(expression);
  return ts.isIdentifier(node) ? lookUp(node.text, node) : undefined;
}

export function usesOf(declaration: Declaration): ts.Identifier[] {
  const { uses, usesOf: known } = indexOf(declaration.getSourceFile());
  const own = known.get(declaration) ??
    (uses.get(declaration.name.text) ?? []).filter((use) => declarationOf(use) === declaration);
  known.set(declaration, own);
  return own;
}

/** Every expression that a variable is given, where it is declared or later. */
export function valuesOf(declaration: Declaration): ts.Node[] {
  if (ts.isFunctionDeclaration(declaration)) return [declaration];
  if (!ts.isVariableDeclaration(declaration)) return [];
  const { valuesOf: known } = indexOf(declaration.getSourceFile());
  if (known.has(declaration)) return known.get(declaration)!;
  const assigned = usesOf(declaration).flatMap((use) =>
    isAssignment(use.parent) && use.parent.left === use ? [use.parent.right] : []
  );
  const values = declaration.initializer ? [declaration.initializer, ...assigned] : assigned;
  known.set(declaration, values);
  return values;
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
