import type { Flip } from "./choice.ts";
import { flipsTo } from "./conditions.ts";
import type { Run } from "./run.ts";
import { primitive, type PrimitiveValue, type Value } from "./value.ts";

type Inverse = (result: number, other: number) => number;

/** What the left operand, and the right, would have to be for a result. */
const INVERSES: Readonly<Record<string, readonly Inverse[]>> = {
  "+": [(result, right) => result - right, (result, left) => result - left],
  "-": [(result, right) => result + right, (result, left) => left - result],
  "*": [(result, right) => result / right, (result, left) => result / left],
  "/": [(result, right) => result * right],
};

/** Whether a choice can give a number another value. */
export function isAdjustable(value: Value): boolean {
  return value.kind === "primitive" && typeof value.value === "number" &&
    !!(value.origin ?? value.resize);
}

/** The result of arithmetic, which can be made another by choosing one of its operands. */
export function withInverse(
  run: Run,
  result: number,
  operator: string,
  left: PrimitiveValue,
  right: PrimitiveValue,
): Value {
  const operands = [left, right];
  const inverses = INVERSES[operator] ?? [];
  const sides = [1, 0].filter((at) => inverses[at] && isAdjustable(operands[at]));
  if (sides.length === 0 || run.mutant) return primitive(result);
  const resize = (wanted: number): readonly Flip[] => {
    const ways = sides.map((at) => {
      const exact = inverses[at](wanted, Number(operands[1 - at].value));
      // Where no whole number gives just that much, the next one goes past it.
      const whole = exact > Number(operands[at].value) ? Math.ceil(exact) : Math.floor(exact);
      // An operand that a test supplies is a plainer cause than one that follows from others.
      return { at, whole, flaws: 2 * Number(whole !== exact) + Number(!operands[at].origin) };
    });
    const [best] = ways.filter(({ whole }) => Number.isSafeInteger(whole))
      .sort((a, b) => a.flaws - b.flaws);
    return best ? flipsTo(run, operands[best.at], best.whole || 0) : [];
  };
  return { ...primitive(result), resize };
}
