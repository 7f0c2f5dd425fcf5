import ts from "typescript";
import { shapeOf, type Variant } from "../shape.ts";
import type { Primitive } from "../test_values.ts";
import { resolveAlias } from "../symbol_origins.ts";
import { get, keyOf, unset } from "./access.ts";
import { placeOf } from "./binding.ts";
import { type Flip, flip, varied } from "./choice.ts";
import { extendsClass } from "./classes.ts";
import {
  asBoolean,
  decide,
  derivedFlips,
  equals,
  flipsTo,
  flipTo,
  flipToNullish,
  itemsFirst,
  truthFlips,
  truthOf,
  variantFlips,
} from "./conditions.ts";
import { evaluate } from "./expressions.ts";
import { expectForm, expectFormat, expectNumber } from "./hints.ts";
import { withInverse } from "./inverses.ts";
import type { Locals } from "./locals.ts";
import type { Run } from "./run.ts";
import { isSwappedText, joined } from "./swapped.ts";
import {
  isNullish,
  isObjectLike,
  lookUp,
  MAX_TEXT,
  numberOf,
  oneOf,
  primitive,
  some,
  stringOf,
  toNumber,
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
  const operator = run.mutantAt(node, "operator")?.name ??
    ts.tokenToString(kind)!.slice(0, assigns ? -1 : undefined);
  const right = (): Value => evaluate(node.right, locals);
  if (ts.isTypeOfExpression(node.left) && /^[!=]==?$/.test(operator)) {
    const operand = evaluate(node.left.expression, locals);
    return asBoolean(run, isTypeOf(run, operand, stringOf(right())), operator[0] === "!");
  }
  const place = assigns ? placeOf(node.left, locals) : undefined;
  const store = (value: Value): Value => (place?.write(value), value);
  if (operator === "") return store(right());
  const left = place ? locals.once(node, place.read) : evaluate(node.left, locals);
  if (["&&", "||", "??"].includes(operator)) {
    return logical(run, operator, left, () => store(right()), node);
  }
  if (operator === "instanceof") return instanceOf(run, left, right(), node.right);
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
    if (origin && isNullish(left)) run.offer([varied(flip(origin, { kind: "present" }))]);
    // Each side counts as a branch.
    if (node && left.kind !== "unknown") run.visit(node, `=${isNullish(left)}`);
    goesOn = left.kind === "unknown" && !truthOf(left) && !left.of ? undefined : isNullish(left);
  } else {
    const truth = decide(run, left, node);
    goesOn = truth === undefined ? undefined : truth === (operator === "&&");
  }
  if (goesOn === false) return left;
  if (goesOn) {
    const last = right();
    if (last.kind === "primitive" && typeof last.value === "boolean") {
      run.offer(truthFlips(run, last).map(varied));
    }
    return last;
  }
  const other = run.maybe(right);
  const either = oneOf([left, other]);
  // Both sides of `unknown && false` are falsy, and both of `unknown || true` are truthy.
  const truth = truthOf(other);
  const agrees = operator !== "??" && truth === (operator === "||");
  if (agrees) run.offer(truthFlips(run, other));
  return agrees && either.kind === "unknown" ? { ...either, truth } : either;
}

/** Any operator that evaluates both of its operands. */
export function combine(run: Run, operator: string, left: Value, right: Value): Value {
  if (operator === ",") return right;
  if (operator === "in") return has(run, right, keyOf(left));
  if (/^[!=]==?$/.test(operator)) {
    return asBoolean(run, equals(run, left, right, operator.length === 2), operator[0] === "!");
  }
  const order = lookUp(ORDER, operator);
  if (operator !== "+") [left, right] = [left, right].map(toNumber);
  for (const [side, other] of [[left, right], [right, left]]) {
    const numeric = (operator !== "+" && !order) || numberOf(other) !== undefined;
    if (numeric) expectNumber(run, side);
  }
  if (
    left.kind !== "primitive" || right.kind !== "primitive" ||
    (typeof left.value === "bigint") !== (typeof right.value === "bigint")
  ) {
    const isText = (value: Value): boolean =>
      stringOf(value) !== undefined || (value.kind === "unknown" && value.of === "String") ||
      isSwappedText(value);
    if (order) return some("Boolean");
    const big = [left, right].some((each) =>
      each.kind === "primitive" && typeof each.value === "bigint"
    );
    if (operator !== "+") return big ? UNKNOWN : some("Number");
    return isText(left) || isText(right) ? joined([left, right]) : UNKNOWN;
  }
  const [a, b] = [left.value as number, right.value as number];
  if (!order) {
    if (typeof left.value === "bigint" && !"+-*".includes(operator)) return UNKNOWN;
    const result = lookUp(ARITHMETIC, operator)?.(a, b);
    if (typeof result === "number") return withInverse(run, result, operator, left, right);
    if (typeof result !== "string") return primitive(result);
    return result.length > MAX_TEXT
      ? some("String")
      : { ...primitive(result), start: left.start ?? left };
  }
  const holds = order(a, b);
  const near = (side: Value, bound: number, test: (value: number) => boolean): readonly Flip[] => {
    if (typeof bound !== "number") return [];
    const around = [bound, bound + 1, bound - 1];
    run.offer(
      around.filter((each) => each !== numberOf(side)).flatMap((each) => flipsTo(run, side, each))
        .map(varied),
    );
    const value = around.find((each) => test(each) !== holds);
    return value === undefined ? [] : flipsTo(run, side, value);
  };
  const flips = [
    ...near(left, b, (value) => order(value, b)),
    ...near(right, a, (value) => order(a, value)),
    ...derivedFlips(left, b),
    ...derivedFlips(right, a),
  ];
  return primitive(holds, itemsFirst(flips).slice(0, 1));
}

function has(run: Run, target: Value, name: string | undefined): Value {
  expectForm(run, target, { kind: "object" });
  if (target.kind !== "object" || name === undefined) return some("Boolean");
  const slot = run.slotOf(target);
  if (!slot) {
    const has = target.props.has(name) || name in Object.prototype;
    const vague = has
      ? target.vagueKeys
      : target.open || target.class || target.spreads || target.model;
    return vague ? some("Boolean") : primitive(has);
  }
  if (target.vagueKeys) return some("Boolean");
  if (target.props.has(name)) return primitive(true);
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

function isTypeOf(run: Run, value: Value, name: string | undefined): Value {
  const actual = typeName(value);
  if (actual === undefined || name === undefined) return some("Boolean");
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
      const is = derives(slot.variant.type) || slot.instance.getText() === name.getText();
      const variant = is && run.hints.get(slot.origin.key)?.filtered &&
        shapeOf(checker, slot.origin.type).variants.find((each) => !derives(each.type));
      const words = `emits no ${name.getText()}`;
      return primitive(is, variant ? [flip(slot.origin, { kind: "variant", variant }, words)] : []);
    }
    if (type.symbol.name === "Error" && slot.origin.name === "error" && value.kind === "object") {
      if (slot.origin.key.endsWith("/error")) return primitive(true);
    }
    const global = run.premises.naming.globalName(type.symbol);
    if (!global && !run.premises.naming.ofClass(name)) return primitive(false);
    if (derives(slot.variant.type)) run.hint(slot.origin.key, { instance: name });
    const generic = (type as ts.InterfaceType).typeParameters?.length;
    const declared = shapeOf(checker, slot.origin.type).variants.find((each) => derives(each.type))
      ?.type;
    const fits = declared || generic || !slot.origin.type ||
      checker.isTypeAssignableTo(type, slot.origin.type);
    // What a constructor filters for is no branch of a member, so it is what the stream emits.
    if (fits && !run.built && slot.origin.verb === "emits") {
      run.hint(slot.origin.key, { filtered: { class: name, type: declared ?? type } });
    }
    return primitive(
      false,
      fits ? [flip(slot.origin, { kind: "instance", class: name, type: declared ?? type })] : [],
    );
  }
  if (!isObjectLike(value)) return primitive(false);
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
  if (ts.isDeleteExpression(node)) return remove(node.expression, locals);
  if (!ts.isPrefixUnaryExpression(node) && !ts.isPostfixUnaryExpression(node)) return undefined;
  const operator = ts.tokenToString(node.operator)!;
  const place = operator.length === 2 ? placeOf(node.operand, locals) : undefined;
  const value = place ? place.read() : evaluate(node.operand, locals);
  if (operator === "!") return asBoolean(run, value, true);
  if (operator === "~") return combine(run, "^", value, primitive(-1));
  if (operator === "+") expectFormat(run, value, "1");
  const number = combine(run, "*", value, primitive(operator === "-" ? -1 : 1));
  if (!place) return number;
  const next = number.kind === "unknown" ? number : combine(run, operator[0], number, primitive(1));
  place.write(next);
  return ts.isPrefixUnaryExpression(node) ? next : numberOf(value) === undefined ? number : value;
}

function remove(operand: ts.Expression, locals: Locals): Value {
  if (ts.isPropertyAccessExpression(operand) || ts.isElementAccessExpression(operand)) {
    const owner = evaluate(operand.expression, locals);
    const key = ts.isPropertyAccessExpression(operand)
      ? operand.name.text
      : keyOf(evaluate(operand.argumentExpression, locals));
    unset(locals.run, owner, key);
  } else if ("expression" in operand) remove(operand.expression as ts.Expression, locals);
  return primitive(true);
}
