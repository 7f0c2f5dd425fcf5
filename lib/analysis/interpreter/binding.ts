import ts from "typescript";
import { excerpt, get, itemsOf, keyOf, set } from "./access.ts";
import { refine } from "./conditions.ts";
import { evaluate } from "./expressions.ts";
import { Dead } from "./run.ts";
import type { Scope } from "./scope.ts";
import { isNullish, maybeOneOf, UNDEFINED, UNKNOWN, type Value } from "./value.ts";

export function propertyName(name: ts.PropertyName, scope: Scope): string | undefined {
  return ts.isComputedPropertyName(name) ? keyOf(evaluate(name.expression, scope)) : name.text;
}

/** Declares the variables of a name or a destructuring pattern. */
export function bind(
  name: ts.BindingName,
  given: Value,
  scope: Scope,
  fallback?: ts.Expression,
): void {
  const { run } = scope;
  const missing = given.kind === "primitive" && given.value === undefined;
  const value = missing && fallback ? evaluate(fallback, scope) : given;
  if (ts.isIdentifier(name)) return scope.declare(name.text, value);
  if (isNullish(value)) throw new Dead(`there is nothing to destructure into ${excerpt(name)}`);
  if (ts.isArrayBindingPattern(name)) {
    const { items, open } = itemsOf(run, value, name);
    name.elements.forEach((element, index) => {
      if (ts.isOmittedExpression(element)) return;
      const item = open ? maybeOneOf(items) : items[index] ?? UNDEFINED;
      const taken = element.dotDotDotToken ? run.array(items.slice(index), open) : item;
      bind(element.name, taken, scope, element.initializer);
    });
    return;
  }
  const taken = new Set<string | undefined>();
  for (const element of name.elements) {
    if (element.dotDotDotToken) {
      bind(element.name, rest(scope, value, taken), scope);
      continue;
    }
    const key = propertyName(element.propertyName ?? element.name as ts.Identifier, scope);
    taken.add(key);
    bind(
      element.name,
      key === undefined ? UNKNOWN : get(run, value, key),
      scope,
      element.initializer,
    );
  }
}

function rest({ run }: Scope, value: Value, taken: ReadonlySet<string | undefined>): Value {
  if (value.kind !== "object") return UNKNOWN;
  const entries = [...value.props].filter(([key]) => !taken.has(key));
  const lazy = value.model || value.spreads;
  return {
    ...run.object(Object.fromEntries(entries)),
    open: value.open || !!lazy,
    model: lazy && ((key) => taken.has(key) ? UNDEFINED : get(run, value, key)),
  };
}

/** Stores a value in whatever stands on the left of an assignment. */
export function assign(target: ts.Expression, value: Value, scope: Scope): void {
  const { run } = scope;
  if (ts.isIdentifier(target)) return scope.assign(target.text, value);
  if (ts.isPropertyAccessExpression(target) || ts.isElementAccessExpression(target)) {
    const owner = evaluate(target.expression, scope);
    const name = ts.isPropertyAccessExpression(target)
      ? target.name.text
      : keyOf(evaluate(target.argumentExpression, scope));
    if (owner === run.subject) refine(run, value, () => run.checker.getTypeAtLocation(target));
    return set(run, owner, name, value, target.expression);
  }
  if (ts.isArrayLiteralExpression(target)) {
    const { items, open } = itemsOf(run, value, target);
    target.elements.forEach((element, index) =>
      assign(
        element,
        open || ts.isSpreadElement(element) ? UNKNOWN : items[index] ?? UNDEFINED,
        scope,
      )
    );
  } else if (ts.isObjectLiteralExpression(target)) {
    for (const property of target.properties) {
      const key = property.name && propertyName(property.name, scope);
      const part = key === undefined ? UNKNOWN : get(run, value, key);
      if (ts.isShorthandPropertyAssignment(property)) assign(property.name, part, scope);
      else if (ts.isPropertyAssignment(property)) assign(property.initializer, part, scope);
    }
  } else if (ts.isBinaryExpression(target)) assign(target.left, maybeOneOf([value]), scope);
  else if ("expression" in target) assign(target.expression as ts.Expression, value, scope);
}
