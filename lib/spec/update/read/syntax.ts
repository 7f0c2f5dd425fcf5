import ts from "typescript";

const flattened = new WeakMap<ts.Node, readonly ts.Node[]>();

/** A node and all within it, in the order of the text. */
export function nodesOf(root: ts.Node): readonly ts.Node[] {
  const known = flattened.get(root);
  if (known) return known;
  const nodes: ts.Node[] = [];
  const visit = (node: ts.Node): void => {
    nodes.push(node);
    ts.forEachChild(node, visit);
  };
  visit(root);
  flattened.set(root, nodes);
  return nodes;
}

function isWrapper(node: ts.Node): node is ts.Node & { expression: ts.Expression } {
  return ts.isParenthesizedExpression(node) || ts.isAssertionExpression(node) ||
    ts.isSatisfiesExpression(node) || ts.isNonNullExpression(node) || ts.isAwaitExpression(node);
}

/** An expression without its casts, parentheses and `await`. */
export function bare(node: ts.Node): ts.Node {
  return isWrapper(node) ? bare(node.expression) : node;
}

/** An expression with the casts, parentheses and `await` around it. */
export function wrapped(node: ts.Node): ts.Node {
  return isWrapper(node.parent) && node.parent.expression === node ? wrapped(node.parent) : node;
}

export type Access = ts.PropertyAccessExpression | ts.ElementAccessExpression;

export function isAccess(node: ts.Node): node is Access {
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
}

/** The last name of `a`, `x.a` or `x['a']`. */
export function lastName(expression: ts.Node): string | undefined {
  const node = bare(expression);
  if (ts.isIdentifier(node)) return node.text;
  if (ts.isPropertyAccessExpression(node)) return node.name.text;
  return ts.isElementAccessExpression(node) ? stringOf(node.argumentExpression) : undefined;
}

export function stringOf(node: ts.Node | undefined): string | undefined {
  const value = node && bare(node);
  return value && ts.isStringLiteralLike(value) ? value.text : undefined;
}

/** The node, if it calls a function or a method whose name matches. */
export function callTo(node: ts.Node | undefined, name: RegExp): ts.CallExpression | undefined {
  return node && ts.isCallExpression(node) && name.test(lastName(node.expression) ?? "")
    ? node
    : undefined;
}

export function callsTo(nodes: Iterable<ts.Node>, name: RegExp): ts.CallExpression[] {
  return [...nodes].flatMap((node) => callTo(node, name) ?? []);
}

/** The `a` of `a.b().c`. */
export function rootOf(expression: ts.Node): ts.Node {
  const node = bare(expression);
  if (ts.isTaggedTemplateExpression(node)) return rootOf(node.tag);
  return isAccess(node) || ts.isCallExpression(node) ? rootOf(node.expression) : node;
}

export function keyOf({ name }: { readonly name?: ts.Node }): string | undefined {
  return name && (ts.isMemberName(name) || ts.isStringLiteralLike(name)) ? name.text : undefined;
}

export function propertyOf(
  literal: ts.Node | undefined,
  key: string,
): ts.ObjectLiteralElementLike | undefined {
  return literal && ts.isObjectLiteralExpression(literal)
    ? literal.properties.find((property) => keyOf(property) === key)
    : undefined;
}

/** What an object literal holds under a key. */
export function valueAt(literal: ts.Node | undefined, key: string): ts.Expression | undefined {
  const property = propertyOf(literal, key);
  if (property && ts.isShorthandPropertyAssignment(property)) return property.name;
  return property && ts.isPropertyAssignment(property) ? property.initializer : undefined;
}

export function isAssignment(node: ts.Node): node is ts.BinaryExpression {
  return ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken;
}

/** Whether an identifier reads a variable, and is not a key, a type or a name being declared. */
export function isValueUse(node: ts.Node): node is ts.Identifier {
  if (!ts.isIdentifier(node)) return false;
  const parent: ts.Node & { name?: ts.Node; propertyName?: ts.Node } = node.parent;
  if (ts.isShorthandPropertyAssignment(parent)) return true;
  return parent.name !== node && parent.propertyName !== node && !ts.isQualifiedName(parent) &&
    !ts.isTypeReferenceNode(parent) && !ts.isTypeQueryNode(parent);
}

export function contains(outer: ts.Node, inner: ts.Node): boolean {
  return outer.pos <= inner.pos && inner.end <= outer.end &&
    outer.getSourceFile() === inner.getSourceFile();
}

export function functionAround(node: ts.Node): ts.SignatureDeclaration | undefined {
  return ts.findAncestor(node.parent, ts.isFunctionLike);
}

/** The statement of a block or a file that holds a node. */
export function statementOf(node: ts.Node): ts.Node {
  return ts.findAncestor(node, ({ parent }) => ts.isBlock(parent) || ts.isSourceFile(parent))!;
}

/** What a function returns, by any of its own `return`s. */
export function returnedBy(callable: ts.Node): ts.Node[] {
  const { body } = callable as { body?: ts.Node };
  if (!body || !ts.isBlock(body)) return body ? [body] : [];
  return nodesOf(body).filter(ts.isReturnStatement)
    .flatMap((each) => functionAround(each) === callable && each.expression || []);
}

/** Equal for two pieces of code that differ only in how a formatter lays them out. */
export function squeezed(code: string): string {
  return code.replace(/\s+/g, "").replaceAll('"', "'").replace(/[,;](?=[)\]}]|$)/g, "");
}
