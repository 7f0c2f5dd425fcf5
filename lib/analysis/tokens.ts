import ts from "typescript";
import { libraryOf, resolveAlias, symbolAt } from "./symbol_origins.ts";

/** What makes two names the same token. */
export function identityOf(checker: ts.TypeChecker, name: ts.Node): ts.Symbol | undefined {
  const symbol = symbolAt(checker, name);
  const target = symbol && resolveAlias(checker, symbol);
  return target?.declarations?.length ? target : symbol;
}

/** An import that cannot be resolved is taken to be a class if it is named like one. */
export function namesClass(checker: ts.TypeChecker, name: ts.Node): boolean {
  const { flags, name: text } = identityOf(checker, name) ?? { flags: 0, name: "" };
  return flags & ts.SymbolFlags.Alias
    ? /^[A-Z]\w*[a-z]/.test(text)
    : (flags & ts.SymbolFlags.Class) !== 0;
}

/** `X`, for `forwardRef(() => X)`. */
export function unwrapped(checker: ts.TypeChecker, token: ts.Expression): ts.Expression {
  const isForward = ts.isCallExpression(token) &&
    libraryOf(checker, token.expression)?.endsWith("#forwardRef");
  const arrow = isForward ? token.arguments[0] : undefined;
  if (arrow && ts.isArrowFunction(arrow) && !ts.isBlock(arrow.body)) return arrow.body;
  return ts.isExpressionWithTypeArguments(token) ? token.expression : token;
}

export function leftmost(name: ts.Node): ts.Node {
  if (ts.isQualifiedName(name)) return leftmost(name.left);
  return ts.isPropertyAccessExpression(name) ? leftmost(name.expression) : name;
}

/** A library's declarations do not say, and its services nearly always are. */
export function isProvidedInRoot(token: ts.Symbol): boolean {
  const node = token.valueDeclaration;
  if (!node) return false;
  if (node.getSourceFile().isDeclarationFile) return /ɵprov/.test(node.getText());
  const decorators = ts.canHaveDecorators(node) ? ts.getDecorators(node) ?? [] : [];
  const text = ts.isClassLike(node)
    ? decorators.map((each) => each.getText()).join()
    : node.getText();
  return /\bprovidedIn\b|\bfactory\b|@Service\(\s*\)/.test(text);
}
