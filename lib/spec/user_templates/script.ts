import ts from "typescript";
import type { NeededImport } from "../print/imports.ts";
import { nodesOf } from "../update/read/syntax.ts";

/** A stretch of text, from `pos` up to `end`. */
export type Range = ts.ReadonlyTextRange;

/** Whether a file is code that the compiler can parse. */
export function isScript(path: string): boolean {
  return /\.[cm]?[jt]sx?$/.test(path);
}

export function syntaxErrors(file: ts.SourceFile): readonly ts.DiagnosticWithLocation[] {
  // The public way to these is through a whole program.
  return (file as ts.SourceFile & { parseDiagnostics: ts.DiagnosticWithLocation[] })
    .parseDiagnostics;
}

export function tokensOf(node: ts.Node): ts.Node[] {
  return ts.isToken(node) ? [node] : node.getChildren().flatMap(tokensOf);
}

/** The real comments of a file, in order: none is inside a string or a regular expression. */
export function commentsOf(file: ts.SourceFile): Range[] {
  return tokensOf(file).flatMap((token) =>
    [...file.text.slice(token.pos, token.getStart()).matchAll(/\/\/.*|\/\*[^]*?\*\//g)]
      .map(({ 0: text, index }) => ({
        pos: token.pos + index,
        end: token.pos + index + text.length,
      }))
  );
}

/** Each name that a file imports. */
export function importsOf(file: ts.SourceFile): NeededImport[] {
  return file.statements.filter(ts.isImportDeclaration).flatMap((declaration) => {
    const { importClause: clause, moduleSpecifier } = declaration;
    if (clause === undefined || !ts.isStringLiteral(moduleSpecifier)) return [];
    const entry = (local: ts.Identifier, exported: string): NeededImport => ({
      specifier: moduleSpecifier.text,
      exported,
      local: local.text,
      typeOnly: ts.isTypeOnlyImportDeclaration(local.parent),
    });
    const main = clause.name ? [entry(clause.name, "default")] : [];
    const bindings = clause.namedBindings;
    if (bindings === undefined) return main;
    if (ts.isNamespaceImport(bindings)) return [...main, entry(bindings.name, "*")];
    return main.concat(
      bindings.elements.map(({ name, propertyName }) => entry(name, (propertyName ?? name).text)),
    );
  });
}

/** A call of `it` or `describe`, in any of their forms, with its title. */
export interface TitledBlock {
  readonly kind: "test" | "suite";
  readonly title: string;
  readonly node: ts.Node;
}

export function titledBlock(node: ts.Node): TitledBlock | undefined {
  if (!ts.isCallExpression(node)) return undefined;
  const [title] = node.arguments;
  if (title === undefined || !ts.isStringLiteralLike(title)) return undefined;
  const name = /^[fx]?(it|test|describe)(?![\w$])/.exec(node.expression.getText())?.[1];
  if (name === undefined) return undefined;
  return { kind: name === "describe" ? "suite" : "test", title: title.text, node };
}

export function titledBlocksIn(root: ts.Node): TitledBlock[] {
  return nodesOf(root).flatMap((node) => titledBlock(node) ?? []);
}

/** Whether an identifier is the name that a declaration brings into scope. */
export function isDeclaredName(node: ts.Node): node is ts.Identifier {
  const { parent } = node;
  return ts.isIdentifier(node) && (
    ts.isVariableDeclaration(parent) || ts.isBindingElement(parent) || ts.isParameter(parent) ||
    ts.isFunctionDeclaration(parent) || ts.isClassLike(parent) || ts.isEnumDeclaration(parent) ||
    ts.isInterfaceDeclaration(parent) || ts.isTypeAliasDeclaration(parent) ||
    ts.isImportClause(parent) || ts.isImportSpecifier(parent) || ts.isNamespaceImport(parent) ||
    ts.isImportEqualsDeclaration(parent) || ts.isTypeParameterDeclaration(parent)
  ) && parent.name === node;
}
