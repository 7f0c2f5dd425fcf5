import ts from "typescript";
import { specifierOf } from "./module_exports.ts";
import { calleeName, type Source, unwrapped } from "./parse_source.ts";

const LOADERS = ["require", "requireActual", "importActual"];

/**
 * The module that a name is read from as a member: `lib.Name`, `import("lib").Name`,
 * `import("lib").then((m) => m.Name)` or `const { Name } = await import("lib")`.
 */
export function moduleOfMember(source: Source, name: ts.Identifier): string | undefined {
  const { parent } = name;
  if (ts.isPropertyAccessExpression(parent) && parent.name === name) {
    return moduleOf(source, parent.expression);
  }
  if (ts.isQualifiedName(parent) && parent.right === name) {
    return ts.isIdentifier(parent.left) ? moduleOf(source, parent.left) : undefined;
  }
  if (ts.isImportTypeNode(parent) && parent.qualifier === name) {
    return ts.isLiteralTypeNode(parent.argument) ? textOf(parent.argument.literal) : undefined;
  }
  const isKey = ts.isBindingElement(parent) && (parent.propertyName ?? parent.name) === name &&
    ts.isObjectBindingPattern(parent.parent) && parent.dotDotDotToken === undefined;
  return isKey ? moduleHeldBy(source, parent.parent.parent, []) : undefined;
}

function moduleOf(source: Source, outer: ts.Expression, seen: ts.Node[] = []): string | undefined {
  const node = unwrapped(outer);
  if (ts.isAwaitExpression(node)) return moduleOf(source, node.expression, seen);
  if (ts.isCallExpression(node)) {
    const loads = node.expression.kind === ts.SyntaxKind.ImportKeyword ||
      LOADERS.includes(calleeName(node));
    return loads ? textOf(node.arguments[0]) : undefined;
  }
  if (!ts.isIdentifier(node)) return undefined;
  const declaration = source.checker().getSymbolAtLocation(node)?.declarations?.[0];
  return declaration && !seen.includes(declaration)
    ? moduleHeldBy(source, declaration, [...seen, declaration])
    : undefined;
}

function moduleHeldBy(source: Source, node: ts.Node, seen: ts.Node[]): string | undefined {
  if (ts.isNamespaceImport(node)) {
    const declaration = node.parent.parent;
    return ts.isImportDeclaration(declaration) ? specifierOf(declaration) : undefined;
  }
  if (ts.isImportEqualsDeclaration(node) && ts.isExternalModuleReference(node.moduleReference)) {
    return textOf(node.moduleReference.expression);
  }
  if (ts.isVariableDeclaration(node)) {
    return node.initializer && moduleOf(source, node.initializer, seen);
  }
  if (!ts.isParameter(node) || node.parent.parameters[0] !== node) return undefined;
  const call = node.parent.parent;
  return ts.isCallExpression(call) && call.arguments[0] === node.parent as ts.Node &&
      ts.isPropertyAccessExpression(call.expression) && calleeName(call) === "then"
    ? moduleOf(source, call.expression.expression, seen)
    : undefined;
}

function textOf(node: ts.Node | undefined): string | undefined {
  return node && ts.isStringLiteralLike(node) ? node.text : undefined;
}
