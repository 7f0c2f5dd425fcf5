import ts from "typescript";
import { excerpt, get, itemsOf, keyOf, partAt, set } from "./access.ts";
import { evaluate } from "./expressions.ts";
import { forget } from "./forgetting.ts";
import { refine } from "./hints.ts";
import type { Locals } from "./locals.ts";
import { Dead } from "./run.ts";
import { isNullish, maybeOneOf, same, UNDEFINED, UNKNOWN, type Value } from "./value.ts";

export function propertyName(name: ts.PropertyName, locals: Locals): string | undefined {
  return ts.isComputedPropertyName(name) ? keyOf(evaluate(name.expression, locals)) : name.text;
}

export function isHoisted(list: ts.VariableDeclarationList): boolean {
  return (list.flags & ts.NodeFlags.BlockScoped) === 0;
}

const hoisted = new WeakMap<ts.Node, string[]>();

/** The names that a function's body declares with `var`, which are in sight throughout it. */
export function hoistedNames(body: ts.Node): readonly string[] {
  const names: string[] = [];
  const search = (node: ts.Node, inVar: boolean): void => {
    const declares = ts.isVariableDeclaration(node) || ts.isBindingElement(node);
    if (inVar && declares && ts.isIdentifier(node.name)) names.push(node.name.text);
    if (ts.isExpression(node) || ts.isFunctionLike(node)) return;
    ts.forEachChild(
      node,
      (child) => search(child, ts.isVariableDeclarationList(node) ? isHoisted(node) : inVar),
    );
  };
  return hoisted.get(body) ?? (search(body, false), hoisted.set(body, names), names);
}

function orDefault(given: Value, fallback: ts.Expression | undefined, locals: Locals): Value {
  if (!fallback) return given;
  if (same(given, UNDEFINED)) return evaluate(fallback, locals);
  if (given.kind !== "unknown" || given.present || given.of) return given;
  return maybeOneOf([given, locals.run.maybe(() => evaluate(fallback, locals))]);
}

/** Declares the variables of a name or a destructuring pattern. */
export function bind(
  name: ts.BindingName,
  given: Value,
  locals: Locals,
  fallback?: ts.Expression,
): void {
  const { run } = locals;
  const value = orDefault(given, fallback, locals);
  if (ts.isIdentifier(name)) {
    const { parent: list } = ts.isBindingElement(name.parent)
      ? ts.walkUpBindingElementsAndPatterns(name.parent)
      : name.parent;
    const local = ts.isVariableDeclarationList(list) && list;
    if (local && isHoisted(local)) return locals.assign(name.text, value);
    return locals.declare(name.text, value, local && !(local.flags & ts.NodeFlags.Const));
  }
  if (isNullish(value)) throw new Dead(`there is nothing to destructure into ${excerpt(name)}`);
  if (ts.isArrayBindingPattern(name)) {
    const { items, open } = itemsOf(run, value, name);
    name.elements.forEach((element, index) => {
      if (ts.isOmittedExpression(element)) return;
      const item = open ? maybeOneOf(items) : items[index] ?? UNDEFINED;
      const taken = element.dotDotDotToken ? run.array(items.slice(open ? 0 : index), open) : item;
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
    const part = partAt(run, value, key);
    bind(element.name, part, locals, element.initializer);
  }
}

function rest({ run }: Locals, value: Value, taken: ReadonlySet<string | undefined>): Value {
  if (value.kind !== "object" || taken.has(undefined)) return { kind: "unknown", reach: [value] };
  const entries = [...value.props].filter(([key]) => !taken.has(key));
  const lazy = value.model || value.spreads;
  const source = { ...value, props: new Map(), spreads: value.spreads?.slice() };
  return {
    ...run.object(Object.fromEntries(entries)),
    open: value.open || !!lazy,
    vagueKeys: value.vagueKeys,
    strays: value.strays,
    model: lazy && ((key) => taken.has(key) ? UNDEFINED : get(run, source, key)),
  };
}

/** Something that an assignment can read and write, whose owner and key are evaluated once. */
export interface Place {
  read(): Value;
  write(value: Value): void;
}

export function placeOf(target: ts.Expression, locals: Locals): Place {
  const { run } = locals;
  if (ts.isPropertyAccessExpression(target) || ts.isElementAccessExpression(target)) {
    const inherited = target.expression.kind === ts.SyntaxKind.SuperKeyword;
    const owner = inherited ? UNKNOWN : evaluate(target.expression, locals);
    const name = ts.isPropertyAccessExpression(target)
      ? target.name.text
      : keyOf(evaluate(target.argumentExpression, locals));
    return {
      read: () => partAt(run, owner, name, target.expression),
      write(value): void {
        if (inherited) return forget(run, locals.frame.self);
        if (owner === run.subject) refine(run, value, () => run.checker.getTypeAtLocation(target));
        set(run, owner, name, value, target.expression);
      },
    };
  }
  if ("expression" in target) return placeOf(target.expression as ts.Expression, locals);
  return { read: () => evaluate(target, locals), write: (value) => assign(target, value, locals) };
}

/** Stores a value in whatever stands on the left of an assignment. */
export function assign(target: ts.Expression, value: Value, locals: Locals): void {
  const { run } = locals;
  if (ts.isIdentifier(target)) locals.assign(target.text, value);
  else if (ts.isArrayLiteralExpression(target)) {
    const { items, open } = itemsOf(run, value, target);
    target.elements.forEach((element, index) => {
      const item = open ? maybeOneOf(items) : items[index] ?? UNDEFINED;
      assign(
        element,
        ts.isSpreadElement(element) ? run.array(items.slice(open ? 0 : index), open) : item,
        locals,
      );
    });
  } else if (ts.isObjectLiteralExpression(target)) {
    const taken = new Set<string | undefined>();
    for (const property of target.properties) {
      if (ts.isSpreadAssignment(property)) {
        assign(property.expression, rest(locals, value, taken), locals);
        continue;
      }
      const key = propertyName(property.name, locals);
      const part = partAt(run, value, key);
      taken.add(key);
      if (ts.isPropertyAssignment(property)) assign(property.initializer, part, locals);
      else if (ts.isShorthandPropertyAssignment(property)) {
        assign(
          property.name,
          orDefault(part, property.objectAssignmentInitializer, locals),
          locals,
        );
      }
    }
  } else if (ts.isBinaryExpression(target)) {
    assign(target.left, orDefault(value, target.right, locals), locals);
  } else if ("expression" in target) placeOf(target, locals).write(value);
}
