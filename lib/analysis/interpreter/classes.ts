import ts from "typescript";
import { constructorOf, extendsClause, memberName } from "../class_facts.ts";
import { hasModifier } from "../decorators.ts";
import { atOnce } from "./awaiting.ts";
import { closure, enter } from "./calls.ts";
import { evaluate } from "./expressions.ts";
import { refine } from "./hints.ts";
import type { Locals } from "./locals.ts";
import { onLoad } from "./module_values.ts";
import { callUnknown } from "./unfollowed.ts";
import {
  type FunctionValue,
  native,
  type ObjectValue,
  UNDEFINED,
  UNKNOWN,
  type Value,
  variadic,
} from "./value.ts";

const isStatic = (node: ts.Declaration): boolean => hasModifier(node, ts.ModifierFlags.Static);

/** A class that the project wrote. */
export function classValue(node: ts.ClassLikeDeclaration, locals: Locals): FunctionValue {
  const { run } = locals;
  const clause = extendsClause(node);
  const base = clause && evaluate(clause, locals);
  const found = new Map<string, FunctionValue | undefined>();

  const member = (key: string, setter = false): FunctionValue | undefined => {
    const cacheKey = `${setter} ${key}`;
    if (found.has(cacheKey)) return found.get(cacheKey);
    const declaration = node.members.find((each) =>
      (isStatic(each) ? `static ${memberName(each)}` : memberName(each)) === key &&
      ts.isSetAccessorDeclaration(each) === setter &&
      (ts.isPropertyDeclaration(each) ? isStatic(each) : "body" in each && each.body)
    );
    let value: FunctionValue | undefined;
    if (!declaration) value = base?.kind === "function" ? base.member?.(key, setter) : undefined;
    else if (ts.isPropertyDeclaration(declaration)) value = staticField(declaration);
    else value = closure(declaration as ts.MethodDeclaration, locals, self);
    found.set(cacheKey, value);
    return value;
  };

  /** A static field that is assigned keeps its value from one test to the next. */
  const staticField = (field: ts.PropertyDeclaration): FunctionValue =>
    native(variadic(() => {
      const { initializer } = field;
      if (!initializer || isAssigned(field)) return UNKNOWN;
      const load = (): Value =>
        evaluate(initializer, locals.child({ self, owner: self, exits: [] }));
      return onLoad(run, field, load);
    }));

  const initialiseBase = (instance: ObjectValue, args: readonly Value[]): void => {
    if (base?.kind === "function" && base.initialise) return void base.initialise(instance, args);
    if (!base) return;
    const model = base.kind === "unknown" && run.models.functions.get(`extends ${base.library}`);
    instance.open = true;
    if (!model && instance === run.subject) run.models.ask("onUnknownBase", { run, args });
    if (model) model({ run, args, self: instance });
    else callUnknown({ run, args });
  };

  const initialise = (instance: ObjectValue, args: readonly Value[]): Value => {
    const constructor = constructorOf(node);
    const initialiseFields = (): void => {
      for (const parameter of constructor?.parameters ?? []) {
        if (!ts.isParameterPropertyDeclaration(parameter, parameter.parent)) continue;
        instance.props.set(parameter.name.text, inner.find(parameter.name.text) ?? UNDEFINED);
      }
      for (const field of node.members.filter(ts.isPropertyDeclaration)) {
        const name = memberName(field);
        if (name === undefined || isStatic(field) || !field.initializer) continue;
        const own = locals.child({ self: instance, owner: self, exits: [] });
        const value = initialValue(field.initializer, own);
        if (field.type) refine(run, value, () => run.checker.getTypeFromTypeNode(field.type!));
        instance.props.set(name, value);
      }
    };
    const callSuper = (superArgs: readonly Value[]): void => {
      initialiseBase(instance, superArgs);
      initialiseFields();
    };
    const inner = locals.child({ self: instance, owner: self, callSuper, exits: [] });
    if (constructor) {
      return atOnce(enter(constructor, inner, { args }, base ? undefined : initialiseFields));
    }
    callSuper(args);
    return UNDEFINED;
  };

  const self: FunctionValue = {
    ...native(variadic(() => UNKNOWN)),
    node,
    base,
    member,
    initialise,
  };
  return self;
}

function isAssigned(field: ts.PropertyDeclaration): boolean {
  const name = memberName(field);
  const search = (node: ts.Node): boolean | undefined => {
    const target =
      ts.isBinaryExpression(node) && node.operatorToken.kind >= ts.SyntaxKind.FirstAssignment &&
        node.operatorToken.kind <= ts.SyntaxKind.LastAssignment
        ? node.left
        : ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)
        ? /\+\+|--/.test(ts.tokenToString(node.operator)!) && node.operand
        : undefined;
    return (target && ts.isPropertyAccessExpression(target) && target.name.text === name) ||
      ts.forEachChild(node, search);
  };
  if (!assigned.has(field)) assigned.set(field, !!search(field.getSourceFile()));
  return assigned.get(field)!;
}

const assigned = new WeakMap<ts.Node, boolean>();

/** A field's initialiser runs as a part of the constructor, and not as its module loads. */
function initialValue(initializer: ts.Expression, locals: Locals): Value {
  locals.run.flow.depth++;
  try {
    return evaluate(initializer, locals);
  } finally {
    locals.run.flow.depth--;
  }
}

/** Whether `type` is `target` or extends it, if that can be known. */
export function extendsClass(type: Value | undefined, target: Value): boolean | undefined {
  if (target.kind === "unknown" && (!target.library || target.library === "#Object")) {
    return undefined;
  }
  if (!type) return false;
  if (type === target) return true;
  if (type.kind === "function") return extendsClass(type.base, target);
  if (target.kind === "function") {
    return type.kind === "unknown" && type.library ? false : undefined;
  }
  const sameName = type.kind === "unknown" && target.kind === "unknown" &&
    type.library !== undefined && type.library === target.library;
  if (sameName || type.kind !== "unknown" || target.kind !== "unknown") {
    return sameName || undefined;
  }
  return type.ancestors?.includes(target.library!);
}
