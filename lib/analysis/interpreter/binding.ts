import ts from "typescript";
import { excerpt, get, itemsOf, keyOf, set } from "./access.ts";
import { evaluate } from "./expressions.ts";
import { refine } from "./hints.ts";
import type { Locals } from "./locals.ts";
import { Dead } from "./run.ts";
import { isNullish, maybeOneOf, UNDEFINED, UNKNOWN, type Value } from "./value.ts";

export function propertyName(name: ts.PropertyName, locals: Locals): string | undefined {
  return ts.isComputedPropertyName(name) ? keyOf(evaluate(name.expression, locals)) : name.text;
}

/** Declares the variables of a name or a destructuring pattern. */
export function bind(
  name: ts.BindingName,
  given: Value,
  locals: Locals,
  fallback?: ts.Expression,
): void {
  const { run } = locals;
  const missing = given.kind === "primitive" && given.value === undefined;
  const value = missing && fallback ? evaluate(fallback, locals) : given;
  if (ts.isIdentifier(name)) return locals.declare(name.text, value);
  if (isNullish(value)) throw new Dead(`there is nothing to destructure into ${excerpt(name)}`);
  if (ts.isArrayBindingPattern(name)) {
    const { items, open } = itemsOf(run, value, name);
    name.elements.forEach((element, index) => {
      if (ts.isOmittedExpression(element)) return;
      const item = open ? maybeOneOf(items) : items[index] ?? UNDEFINED;
      const taken = element.dotDotDotToken ? run.array(items.slice(index), open) : item;
      bind(element.name, taken, locals, element.initializer);
    });
    return;
  }
  const taken = new Set<string | undefined>();
  for (const element of name.elements) {
    if (element.dotDotDotToken) {
      bind(element.name, rest(locals, value, taken), locals);
      continue;
    }
    const key = propertyName(element.propertyName ?? element.name as ts.Identifier, locals);
    taken.add(key);
    const part = key === undefined ? UNKNOWN : get(run, value, key);
    bind(element.name, part, locals, element.initializer);
  }
}

function rest({ run }: Locals, value: Value, taken: ReadonlySet<string | undefined>): Value {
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
export function assign(target: ts.Expression, value: Value, locals: Locals): void {
  const { run } = locals;
  if (ts.isIdentifier(target)) return locals.assign(target.text, value);
  if (ts.isPropertyAccessExpression(target) || ts.isElementAccessExpression(target)) {
    const owner = evaluate(target.expression, locals);
    const name = ts.isPropertyAccessExpression(target)
      ? target.name.text
      : keyOf(evaluate(target.argumentExpression, locals));
    if (owner === run.subject) refine(run, value, () => run.checker.getTypeAtLocation(target));
    return set(run, owner, name, value, target.expression);
  }
  if (ts.isArrayLiteralExpression(target)) {
    const { items, open } = itemsOf(run, value, target);
    target.elements.forEach((element, index) => {
      const vague = open || ts.isSpreadElement(element);
      assign(element, vague ? UNKNOWN : items[index] ?? UNDEFINED, locals);
    });
  } else if (ts.isObjectLiteralExpression(target)) {
    for (const property of target.properties) {
      const key = property.name && propertyName(property.name, locals);
      const part = key === undefined ? UNKNOWN : get(run, value, key);
      if (ts.isShorthandPropertyAssignment(property)) assign(property.name, part, locals);
      else if (ts.isPropertyAssignment(property)) assign(property.initializer, part, locals);
    }
  } else if (ts.isBinaryExpression(target)) assign(target.left, maybeOneOf([value]), locals);
  else if ("expression" in target) assign(target.expression as ts.Expression, value, locals);
}
