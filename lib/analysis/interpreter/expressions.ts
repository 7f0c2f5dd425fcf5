import ts from "typescript";
import { expectIndex, expectItem } from "../models/language/arrays.ts";
import { MAX_TEXT, regularExpression, toText } from "../models/language/primitives.ts";
import { awaitValue } from "../models/language/promises.ts";
import { noteUnsubscribe } from "../models/libraries/subscriptions.ts";
import { blur, copyInto, get, itemsOf, keyOf } from "./access.ts";
import { propertyName } from "./binding.ts";
import { call, callUnknown, closure, construct } from "./calls.ts";
import { flip } from "./choice.ts";
import { classValue } from "./classes.ts";
import { decide, expectFormat, refine } from "./conditions.ts";
import { moduleValue } from "./module_values.ts";
import { binary, unary } from "./operators.ts";
import type { Run } from "./run.ts";
import type { Scope } from "./scope.ts";
import {
  isNullish,
  maybeOneOf,
  oneOf,
  primitive,
  some,
  UNDEFINED,
  UNKNOWN,
  type Value,
} from "./value.ts";

const { SyntaxKind } = ts;

/** Marks an optional chain that has stopped early. It is `undefined` to everything else. */
const STOPPED: Value = { ...UNDEFINED };

export function evaluate(node: ts.Expression, scope: Scope): Value {
  const { run } = scope;
  run.step();
  if (ts.isIdentifier(node)) {
    return node.text === "undefined" ? UNDEFINED : scope.find(node.text) ?? moduleValue(run, node);
  }
  if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) {
    return member(node, scope).value;
  }
  if (ts.isCallExpression(node)) return invoke(node, scope);
  if (ts.isStringLiteralLike(node)) return primitive(node.text);
  if (ts.isNumericLiteral(node)) return primitive(Number(node.text));
  if (ts.isBinaryExpression(node)) return binary(node, scope);
  if (ts.isArrowFunction(node) || ts.isFunctionExpression(node)) return closure(node, scope);
  if (ts.isObjectLiteralExpression(node)) return objectLiteral(node, scope);
  if (ts.isArrayLiteralExpression(node)) {
    const { items, open } = list(node.elements, scope);
    return run.array(items, open);
  }
  if (ts.isAsExpression(node) || ts.isTypeAssertionExpression(node)) {
    const value = evaluate(node.expression, scope);
    if (!ts.isConstTypeReference(node.type)) {
      refine(run, value, () => run.checker.getTypeFromTypeNode(node.type));
    }
    return value;
  }
  if (
    ts.isParenthesizedExpression(node) || ts.isNonNullExpression(node) ||
    ts.isSatisfiesExpression(node) || ts.isExpressionWithTypeArguments(node)
  ) return evaluate(node.expression, scope);
  if (ts.isAwaitExpression(node)) return awaitValue(run, evaluate(node.expression, scope));
  if (ts.isConditionalExpression(node)) return conditional(node, scope);
  if (ts.isNewExpression(node)) {
    const callee = evaluate(node.expression, scope);
    return construct(callee, { run, args: argumentsOf(node.arguments ?? [], scope), site: node });
  }
  if (ts.isTemplateExpression(node)) return template(node, scope);
  if (ts.isRegularExpressionLiteral(node)) return regularExpression(run, node.text);
  if (ts.isClassExpression(node)) return classValue(node, scope);
  if (ts.isBigIntLiteral(node)) return primitive(BigInt(node.text.slice(0, -1)));
  switch (node.kind) {
    case SyntaxKind.ThisKeyword:
      return scope.frame.self;
    case SyntaxKind.TrueKeyword:
    case SyntaxKind.FalseKeyword:
      return primitive(node.kind === SyntaxKind.TrueKeyword);
    case SyntaxKind.NullKeyword:
      return primitive(null);
  }
  return unary(node, scope) ?? unfollowed(node, scope);
}

/** JSX, tagged templates and the like: their parts still use what they use. */
function unfollowed(node: ts.Node, scope: Scope): Value {
  ts.forEachChild(node, (child) => {
    if (ts.isCallExpression(child) || ts.isPropertyAccessExpression(child)) evaluate(child, scope);
    else if (!ts.isTypeNode(child) && !ts.isFunctionLike(child)) unfollowed(child, scope);
  });
  return UNKNOWN;
}

function template({ head, templateSpans }: ts.TemplateExpression, scope: Scope): Value {
  const values = templateSpans.map((span) => evaluate(span.expression, scope));
  const parts = values.map(toText);
  const text = head.text + templateSpans.map((span, at) => parts[at] + span.literal.text).join("");
  if (parts.includes(undefined) || text.length > MAX_TEXT) return some("String");
  return { ...primitive(text), start: head.text ? undefined : values[0] };
}

function conditional(node: ts.ConditionalExpression, scope: Scope): Value {
  const { run } = scope;
  const truth = decide(run, evaluate(node.condition, scope), node);
  const side = (branch: ts.Expression): Value => {
    run.visit(branch);
    return evaluate(branch, scope);
  };
  if (truth !== undefined) return side(truth ? node.whenTrue : node.whenFalse);
  return oneOf([node.whenTrue, node.whenFalse].map((branch) => run.maybe(() => side(branch))));
}

function stops(node: ts.Node & { readonly questionDotToken?: ts.Node }, value: Value): boolean {
  return node.questionDotToken ? isNullish(value) : value === STOPPED && ts.isOptionalChain(node);
}

function member(
  node: ts.PropertyAccessExpression | ts.ElementAccessExpression,
  scope: Scope,
): { self: Value; value: Value } {
  const { run, frame } = scope;
  if (node.expression.kind === SyntaxKind.SuperKeyword) {
    const base = frame.owner?.base;
    const name = ts.isPropertyAccessExpression(node) ? node.name.text : "";
    const inherited = base?.kind === "function" ? base.member?.(name) : undefined;
    const isGetter = inherited?.node && ts.isGetAccessorDeclaration(inherited.node);
    const value = isGetter ? inherited.call({ run, args: [], self: frame.self }) : inherited;
    return { self: frame.self, value: value ?? UNKNOWN };
  }
  const self = evaluate(node.expression, scope);
  if (stops(node, self)) return { self, value: STOPPED };
  if (ts.isElementAccessExpression(node) && ts.isNumericLiteral(node.argumentExpression)) {
    expectItem(run, self, Number(node.argumentExpression.text));
  }
  const name = ts.isPropertyAccessExpression(node)
    ? node.name.text
    : keyInto(run, self, evaluate(node.argumentExpression, scope));
  if (name !== undefined) return { self, value: get(run, self, name, node.expression) };
  const options = self.kind === "array"
    ? self.items
    : self.kind === "object"
    ? [...self.props.values()]
    : [];
  return { self, value: maybeOneOf(options) };
}

/** A sample that is looked up in a table of the code's own is made one of its keys. */
function keyInto(run: Run, table: Value, key: Value): string | undefined {
  const name = keyOf(key);
  const [first] = table.kind === "object" && !table.class && !table.model ? table.props.keys() : [];
  if (first !== undefined && table.kind === "object" && !table.props.has(name ?? "")) {
    expectFormat(run, key, first);
  }
  if (table.kind === "array") expectIndex(run, key, table);
  return name;
}

function invoke(node: ts.CallExpression, scope: Scope): Value {
  const { run } = scope;
  const { expression } = node;
  if (expression.kind === SyntaxKind.SuperKeyword) {
    scope.frame.callSuper?.(argumentsOf(node.arguments, scope));
    return UNDEFINED;
  }
  noteUnsubscribe(run, node);
  if (expression.kind === SyntaxKind.ImportKeyword) {
    return callUnknown({ run, args: [], site: node });
  }
  const { self, value } =
    ts.isPropertyAccessExpression(expression) || ts.isElementAccessExpression(expression)
      ? member(expression, scope)
      : { self: undefined, value: evaluate(expression, scope) };
  if (stops(node, value)) return STOPPED;
  run.visit(node);
  const invocation = (): Value =>
    call(value, { run, self, args: argumentsOf(node.arguments, scope), site: node });
  // After `unknown?.`, the arguments may not be evaluated and the result may be undefined.
  const skippable = value.kind === "unknown" && value.library === undefined &&
    ts.isOptionalChain(node);
  return skippable ? maybeOneOf([run.maybe(invocation)]) : invocation();
}

function list(nodes: readonly ts.Expression[], scope: Scope): { items: Value[]; open: boolean } {
  let open = false;
  const items = nodes.flatMap((node) => {
    if (!ts.isSpreadElement(node)) {
      return ts.isOmittedExpression(node) ? UNDEFINED : evaluate(node, scope);
    }
    const spread = itemsOf(scope.run, evaluate(node.expression, scope), node.expression);
    open ||= spread.open;
    return spread.items;
  });
  scope.run.limitItems(items.length);
  return { items, open };
}

function argumentsOf(nodes: readonly ts.Expression[], scope: Scope): Value[] {
  const { items, open } = list(nodes, scope);
  return open ? [...items, UNKNOWN] : items;
}

function objectLiteral(node: ts.ObjectLiteralExpression, scope: Scope): Value {
  const { run } = scope;
  const object = run.object();
  for (const property of node.properties) {
    if (ts.isSpreadAssignment(property)) {
      const source = evaluate(property.expression, scope);
      const origin = isNullish(source) && run.choosable(source);
      if (origin) run.offer([flip(origin, { kind: "present" })]);
      copyInto(run, object, source);
      continue;
    }
    const name = propertyName(property.name, scope);
    let value: Value = UNKNOWN;
    if (ts.isPropertyAssignment(property)) value = evaluate(property.initializer, scope);
    else if (ts.isShorthandPropertyAssignment(property)) value = evaluate(property.name, scope);
    else if (ts.isMethodDeclaration(property)) value = closure(property, scope);
    if (name === undefined) blur(run, object);
    else object.props.set(name, value);
  }
  return object;
}
