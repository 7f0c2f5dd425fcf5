import ts from "typescript";
import { shapeOf, type Variant } from "../shape.ts";
import type { Primitive } from "../subject.ts";
import { resolveAlias } from "../symbol_origins.ts";
import { get, keyOf } from "./access.ts";
import { assign } from "./binding.ts";
import { type Flip, flip } from "./choice.ts";
import { extendsClass } from "./classes.ts";
import {
  asBoolean,
  decide,
  derivedFlips,
  equals,
  flipTo,
  flipToNullish,
  truthOf,
  variantFlips,
} from "./conditions.ts";
import { evaluate } from "./expressions.ts";
import { blur } from "./forgetting.ts";
import { expectForm, expectFormat, expectNumber } from "./hints.ts";
import type { Locals } from "./locals.ts";
import type { Run } from "./run.ts";
import {
  isNullish,
  lookUp,
  MAX_TEXT,
  maybeOneOf,
  numberOf,
  primitive,
  some,
  stringOf,
  UNDEFINED,
  UNKNOWN,
  type Value,
} from "./value.ts";

const ARITHMETIC: Readonly<Record<string, (a: number, b: number) => Primitive>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
  "**": (a, b) => a ** b,
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "<<": (a, b) => a << b,
  ">>": (a, b) => a >> b,
  ">>>": (a, b) => a >>> b,
};

const ORDER: Readonly<Record<string, (a: number, b: number) => boolean>> = {
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
};

export function binary(node: ts.BinaryExpression, locals: Locals): Value {
  const { run } = locals;
  const { kind } = node.operatorToken;
  const assigns = kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
  const operator = ts.tokenToString(kind)!.slice(0, assigns ? -1 : undefined);
  const store = (value: Value): Value => {
    if (assigns) assign(node.left, value, locals);
    return value;
  };
  const right = (): Value => evaluate(node.right, locals);
  if (operator === "") return store(right());
  const left = evaluate(node.left, locals);
  if (["&&", "||", "??"].includes(operator)) {
    return logical(run, operator, left, () => store(right()), node);
  }
  if (operator === "instanceof") return instanceOf(run, left, right(), node.right);
  const typeTest = ts.isTypeOfExpression(node.left) && /^[!=]==?$/.test(operator);
  if (typeTest) {
    const operand = evaluate(node.left.expression, locals);
    return asBoolean(run, isTypeOf(run, operand, stringOf(right()) ?? ""), operator[0] === "!");
  }
  return store(combine(run, operator, left, right()));
}

export function logical(
  run: Run,
  operator: string,
  left: Value,
  right: () => Value,
  node?: ts.Node,
): Value {
  let goesOn: boolean | undefined;
  if (operator === "??") {
    const origin = run.choosable(left);
    if (origin && !isNullish(left)) run.offer(flipToNullish(run, origin));
    goesOn = left.kind === "unknown" && !truthOf(left) && !left.of ? undefined : isNullish(left);
  } else {
    const truth = decide(run, left, node);
    goesOn = truth === undefined ? undefined : truth === (operator === "&&");
  }
  if (goesOn === undefined) return maybeOneOf([left, run.maybe(right)]);
  return goesOn ? right() : left;
}

/** Any operator that evaluates both of its operands. */
export function combine(run: Run, operator: string, left: Value, right: Value): Value {
  if (operator === ",") return right;
  if (operator === "in") return has(run, right, keyOf(left));
  if (/^[!=]==?$/.test(operator)) {
    return asBoolean(run, equals(run, left, right, operator.length === 2), operator[0] === "!");
  }
  const order = lookUp(ORDER, operator);
  for (const [side, other] of [[left, right], [right, left]]) {
    const numeric = (operator !== "+" && !order) || numberOf(other) !== undefined;
    if (numeric) expectNumber(run, side);
  }
  if (
    left.kind !== "primitive" || right.kind !== "primitive" ||
    (typeof left.value === "bigint") !== (typeof right.value === "bigint")
  ) {
    const isText = (value: Value): boolean =>
      stringOf(value) !== undefined || (value.kind === "unknown" && value.of === "String");
    if (order) return some("Boolean");
    if (operator !== "+") return some("Number");
    return isText(left) || isText(right) ? some("String") : UNKNOWN;
  }
  const [a, b] = [left.value as number, right.value as number];
  if (!order) {
    if (typeof left.value === "bigint" && !"+-*".includes(operator)) return UNKNOWN;
    const result = lookUp(ARITHMETIC, operator)?.(a, b);
    if (typeof result !== "string") return primitive(result);
    return result.length > MAX_TEXT
      ? some("String")
      : { ...primitive(result), start: left.start ?? left };
  }
  const holds = order(a, b);
  const near = (side: Value, bound: number, test: (value: number) => boolean): Flip[] => {
    const value = [bound, bound + 1, bound - 1].find((each) => test(each) !== holds);
    return side.origin && typeof bound === "number" && value !== undefined
      ? flipTo(run, side.origin, value)
      : [];
  };
  const flips = [
    ...near(left, b, (value) => order(value, b)),
    ...near(right, a, (value) => order(a, value)),
    ...derivedFlips(left, b),
    ...derivedFlips(right, a),
  ];
  return primitive(holds, flips.slice(0, 1));
}

function has(run: Run, target: Value, name: string | undefined): Value {
  expectForm(run, target, { kind: "object" });
  if (target.kind !== "object" || name === undefined) return some("Boolean");
  const slot = run.slotOf(target);
  if (!slot) {
    const vague = target.open || target.class || target.spreads || target.model;
    return target.props.has(name) || !vague ? primitive(target.props.has(name)) : some("Boolean");
  }
  const declares = ({ type }: Variant): boolean => !type || !!type.getProperty(name);
  const is = declares(slot.variant);
  if (is) get(run, target, name);
  const flips = variantFlips(run, target, is, declares);
  return primitive(is, flips.filter(({ pick }) => pick.kind === "variant"));
}

function typeName(value: Value): string | undefined {
  if (value.kind === "primitive") return typeof value.value;
  if (value.kind !== "unknown") return value.kind === "function" ? "function" : "object";
  if (!value.of) return undefined;
  return ["String", "Number", "Boolean", "Symbol", "Function"].includes(value.of)
    ? value.of.toLowerCase()
    : "object";
}

function isTypeOf(run: Run, value: Value, name: string): Value {
  const actual = typeName(value);
  if (actual === undefined) return some("Boolean");
  const origin = run.choosable(value);
  if (name === "undefined" && origin && actual !== name) {
    return primitive(false, flipTo(run, origin, undefined));
  }
  const test = (variant: Variant): boolean => {
    if (variant.kind === "literal") return `${typeof variant.value}` === name;
    const plain = ["string", "number", "bigint", "function"].includes(variant.kind);
    return (plain ? variant.kind : variant.kind === "signal" ? "function" : "object") === name;
  };
  const wanted: Variant | undefined = name === "object" || name === "function" || name === "number"
    ? { kind: name }
    : { kind: "literal", value: true };
  return primitive(actual === name, variantFlips(run, value, actual === name, test, wanted));
}

function instanceOf(run: Run, value: Value, target: Value, name: ts.Expression): Value {
  const { checker } = run;
  const slot = run.slotOf(value);
  const symbol = checker.getSymbolAtLocation(name);
  const type = symbol && checker.getDeclaredTypeOfSymbol(resolveAlias(checker, symbol));
  const wanted = type && shapeOf(checker, type).variants[0];
  if (slot && type && wanted && wanted.kind !== "object" && wanted.kind !== "any") {
    const test = (variant: Variant): boolean => variant.type?.symbol === type.symbol;
    const is = test(slot.variant);
    return primitive(is, variantFlips(run, value, is, test, wanted));
  }
  if (slot && type && wanted?.kind === "object" && !isNullish(value)) {
    const derives = (each: ts.Type | undefined): boolean =>
      !!each && (each.symbol === type.symbol ||
        (((each as ts.TypeReference).target ?? each).getBaseTypes() ?? []).some(derives));
    if (slot.instance) {
      return primitive(derives(slot.variant.type) || slot.instance.getText() === name.getText());
    }
    if (type.symbol.name === "Error" && slot.origin.name === "error" && value.kind === "object") {
      if (slot.origin.key.endsWith("/error")) return primitive(true);
    }
    const global = run.premises.naming.globalName(type.symbol);
    if (!global && !run.premises.naming.ofName(name)) return primitive(false);
    if (derives(slot.variant.type)) run.hint(slot.origin.key, { instance: name });
    const generic = (type as ts.InterfaceType).typeParameters?.length;
    const declared = shapeOf(checker, slot.origin.type).variants.find((each) => derives(each.type))
      ?.type;
    const fits = declared || generic || !slot.origin.type ||
      checker.isTypeAssignableTo(type, slot.origin.type);
    return primitive(
      false,
      fits ? [flip(slot.origin, { kind: "instance", class: name, type: declared ?? type })] : [],
    );
  }
  if (value.kind === "primitive") return primitive(false);
  const answer = value.kind === "object" && value.class
    ? extendsClass(value.class, target)
    : undefined;
  return answer === undefined ? some("Boolean") : primitive(answer);
}

/** The value of a unary expression, or nothing if the node is not one. */
export function unary(node: ts.Expression, locals: Locals): Value | undefined {
  const { run } = locals;
  if (ts.isVoidExpression(node)) return evaluate(node.expression, locals) && UNDEFINED;
  if (ts.isTypeOfExpression(node)) {
    const name = typeName(evaluate(node.expression, locals));
    return name ? primitive(name) : some("String");
  }
  if (ts.isDeleteExpression(node)) {
    const operand = node.expression;
    const owner = ts.isPropertyAccessExpression(operand) || ts.isElementAccessExpression(operand)
      ? evaluate(operand.expression, locals)
      : UNKNOWN;
    const plain = owner.kind === "object" && !owner.model && !owner.spreads && run.changes(owner);
    if (plain && ts.isPropertyAccessExpression(operand)) owner.props.delete(operand.name.text);
    else if (owner === run.subject) assign(operand, UNDEFINED, locals);
    else blur(run, owner);
    return primitive(true);
  }
  if (!ts.isPrefixUnaryExpression(node) && !ts.isPostfixUnaryExpression(node)) return undefined;
  const value = evaluate(node.operand, locals);
  const operator = ts.tokenToString(node.operator)!;
  if (operator === "!") return asBoolean(run, value, true);
  if (operator === "~") return combine(run, "^", value, primitive(-1));
  if (operator.length === 1) {
    if (operator === "+") expectFormat(run, value, "1");
    return combine(run, "*", value, primitive(operator === "-" ? -1 : 1));
  }
  const next = combine(run, operator[0], value, primitive(1));
  assign(node.operand, next, locals);
  return ts.isPrefixUnaryExpression(node) ? next : value;
}
