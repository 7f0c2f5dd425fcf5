import type ts from "typescript";
import { holds, shapeOf, type Variant } from "../shape.ts";
import type { Primitive } from "../test_values.ts";
import { type Flip, flip, type Origin, varied } from "./choice.ts";
import { expectAlike, expectMember, sourceOf } from "./discriminating.ts";
import { shapeAt } from "./hints.ts";
import type { Run } from "./run.ts";
import { isNullish, primitive, type PrimitiveValue, some, type Value } from "./value.ts";

/** Members of an enum or a union that are tried in the place of one. */
const MAX_OTHERS = 8;

/** The choice that makes an origin equal to a value, if its type allows that. */
export function flipTo(run: Run, origin: Origin, value: Primitive, words?: string): Flip[] {
  if (run.hints.get(origin.key)?.constrained && (run.premises.strictNulls || value != null)) {
    return [];
  }
  // JSON has no text for `undefined`.
  if (value === undefined && origin.key.endsWith("/json")) return [];
  const { variants, nullish } = shapeAt(run, origin);
  const fits = (variant: Variant): boolean => holds(variant, value);
  const allowed = value === null || value === undefined
    ? !run.premises.strictNulls || nullish.includes(value) || variants[0]?.kind === "any" ||
      (origin.optional && value === undefined)
    : variants.some(fits);
  // A double itself is always there, and so is what `new` gives.
  if (allowed && !(/^double:[^/(]*$|\/new \(\)$/.test(origin.key) && value == null)) {
    return [flip(origin, { kind: "value", value }, words)];
  }
  // A discriminant is changed by choosing another member of its owner's union.
  const owner = origin.parent;
  const variant = owner && shapeAt(run, owner).variants.find(({ kind, type }) => {
    const property = kind === "object" && type?.getProperty(origin.name);
    if (!property) return false;
    const { variants, nullish } = shapeOf(run.checker, run.checker.getTypeOfSymbol(property));
    return value == null ? variants.length === 0 && nullish[0] === value : variants.some(fits);
  });
  if (!owner || !variant) return [];
  return [{
    ...flip(origin, { kind: "value", value }, words),
    key: owner.key,
    pick: { kind: "variant", variant },
  }];
}

/** The choice that gives a value this much, whether it is a sample or the length of one. */
export function flipsTo(run: Run, value: Value, wanted: number): readonly Flip[] {
  if (value.origin) return flipTo(run, value.origin, wanted);
  return value.kind === "primitive" && value.resize?.(wanted) || [];
}

/** A choice within a list's item comes first, as it leaves the answers for other items alone. */
export function itemsFirst(flips: readonly Flip[]): Flip[] {
  const isInItem = ({ key }: Flip): number => Number(/\/\d+(\/|$)/.test(key));
  return flips.toSorted((a, b) => isInItem(b) - isInItem(a));
}

/** A choice that makes an origin differ from the value that it has. */
function flipFrom(run: Run, origin: Origin, value: Primitive): Flip[] {
  if (value === null || value === undefined) return [flip(origin, { kind: "present" })];
  const siblings = origin.parent &&
    shapeAt(run, origin.parent).variants.flatMap(({ kind, type }) => {
      const property = kind === "object" && type?.getProperty(origin.name);
      return property ? shapeOf(run.checker, run.checker.getTypeOfSymbol(property)).variants : [];
    });
  const [other, ...rest] = [...shapeAt(run, origin).variants, ...siblings ?? []]
    .flatMap((variant) => variant.kind === "literal" && variant.value !== value ? [variant] : [])
    .slice(0, MAX_OTHERS)
    .map(({ value, member }) => flipTo(run, origin, value, wordsFor(origin, member)));
  // A later comparison may ask for any of the rest.
  run.offer(rest.flat().map(varied));
  if (other) return other;
  if (typeof value === "number") return flipTo(run, origin, value + 1);
  if (typeof value !== "string") return flipTo(run, origin, !value);
  const { verb = "is" } = origin;
  const isWord = verb === "is" && /^([a-z/][\w/-]{0,23})?$/i.test(value);
  return flipTo(
    run,
    origin,
    "other",
    isWord ? `is not ${value || "empty"}` : `${verb} another text`,
  );
}

function wordsFor({ verb = "is" }: { verb?: string }, member?: ts.Declaration): string | undefined {
  return member && `${verb} ${(member as ts.EnumMember).name.getText()}`;
}

export function flipToNullish(run: Run, origin: Origin): Flip[] {
  const { nullish } = shapeAt(run, origin);
  // Without strict checks the types do not say which of the two to expect, and `null` is usual.
  const usesNull = run.premises.strictNulls ? nullish.includes(null) : !origin.optional;
  const order = usesNull ? [null] : [undefined, null];
  return order.flatMap((value) => flipTo(run, origin, value)).slice(0, 1);
}

/** Choices that would turn a value from truthy to falsy, or back. */
export function truthFlips(run: Run, value: Value): readonly Flip[] {
  if (value.kind === "primitive" && value.flips && (value.flips.length || !value.source)) {
    return value.flips;
  }
  const origin = run.choosable(sourceOf(value) ?? value);
  if (!origin) return [];
  if (value.kind !== "primitive") return flipToNullish(run, origin);
  if (typeof value.value === "boolean") return flipTo(run, origin, !value.value);
  if (!value.value) return flipFrom(run, origin, value.value);
  const empty = flipTo(run, origin, typeof value.value === "number" ? 0 : "");
  const missing = flipToNullish(run, origin);
  return (run.premises.strictNulls ? [...missing, ...empty] : [...empty, ...missing]).slice(0, 1);
}

export function truthOf(value: Value): boolean | undefined {
  if (value.kind === "primitive") return Boolean(value.value);
  if (value.kind !== "unknown") return true;
  return value.present || (value.origin && value.of === "String") ? true : value.truth;
}

/** Decides a branch, if that can be known, and notes how another run could take the other side. */
export function decide(run: Run, value: Value, node?: ts.Node): boolean | undefined {
  run.offer(truthFlips(run, value));
  const truth = truthOf(value);
  if (node) run.visit(node, `=${truth}`);
  return truth;
}

/** `Boolean(value)` or its opposite, keeping the choices that would turn it round. */
export function asBoolean(run: Run, value: Value, negate = false): Value {
  const truth = truthOf(value);
  return truth === undefined
    ? some("Boolean")
    : primitive(truth !== negate, truthFlips(run, value));
}

/** Choices of a member of a union that would change the answer to `test`. */
export function variantFlips(
  run: Run,
  value: Value,
  is: boolean,
  test: (variant: Variant) => boolean,
  fallback?: Variant,
): Flip[] {
  const origin = run.choosable(value);
  if (!origin) return [];
  const { variants } = shapeAt(run, origin);
  const options: readonly (Variant | undefined)[] = variants[0]?.kind === "any"
    ? [fallback, { kind: "string" }, { kind: "number" }]
    : variants;
  const variant = options.find((each) => each && test(each) !== is);
  if (variant) return [flip(origin, { kind: "variant", variant })];
  return is ? flipToNullish(run, origin) : [];
}

export function equals(run: Run, left: Value, right: Value, loose: boolean): Value {
  if (left.kind === "unknown" || right.kind === "unknown") {
    const [vague, other] = left.kind === "unknown" ? [left, right] : [right, left];
    if (!(isNullish(other) && (truthOf(vague) || (vague.kind === "unknown" && vague.of)))) {
      return some("Boolean");
    }
  }
  expectAlike(run, left, right);
  expectMember(run, left, right);
  const bothPrimitive = left.kind === "primitive" && right.kind === "primitive";
  // `==` turns an object into a primitive.
  const converts = loose && (left.kind === "primitive") !== (right.kind === "primitive");
  if (converts && !isNullish(left) && !isNullish(right)) return some("Boolean");
  const equal = bothPrimitive
    ? (loose ? left.value == right.value : left.value === right.value)
    : left === right;
  if (!equal && left.kind === "object" && right.kind === "object") {
    return primitive(false, sameObjectFlips(run, left, right));
  }
  const sides = [[left, right], [right, left]];
  const flips = sides.flatMap(([mine, other]) => {
    if (other.kind !== "primitive") return [];
    const origin = sourceOf(mine)?.origin;
    if (!origin && mine.kind !== "primitive") return [];
    const isAlike = !origin && !equal &&
      typeof (mine as PrimitiveValue).value === typeof other.value;
    const named = isAlike && !other.member && !other.origin &&
      (mine as PrimitiveValue).become?.(other.value);
    if (named) return named;
    if (!origin) {
      const sized = typeof other.value === "number"
        ? flipsTo(run, mine, other.value + Number(equal))
        : [];
      return [...sized, ...derivedFlips(mine as PrimitiveValue, other.value)];
    }
    if (mine.kind === "primitive" && mine.source && other.value === "" && !equal && mine.flips) {
      return mine.flips;
    }
    if (equal) return flipFrom(run, origin, other.value);
    if (loose && isNullish(other)) return flipToNullish(run, origin);
    return flipTo(run, origin, other.value, wordsFor(origin, other.member));
  });
  return primitive(equal, itemsFirst(flips).slice(0, 1));
}

/** The choice that hands a member what an earlier call of the test was handed. */
function sameObjectFlips(run: Run, left: Value, right: Value): Flip[] {
  const memberOf = (value: Value): string | undefined =>
    /^arg:([^:/(]+):\d+$/.exec(run.choosable(value)?.key ?? "")?.[1];
  const [earlier, own] = run.choices.has(`after:${memberOf(left)}`) ? [left, right] : [right, left];
  const isPair = run.choices.has(`after:${memberOf(earlier)}`) && memberOf(own) &&
    earlier.origin!.type === own.origin!.type;
  if (!isPair) return [];
  const label = `${memberOf(earlier)} was given the same ${own.origin!.name}`;
  return [{ key: earlier.origin!.key, pick: { kind: "same", origin: own.origin! }, label }];
}

/** A length, or a condition, is compared: what turns it round may turn the comparison too. */
export function derivedFlips(
  value: Value & { kind: "primitive" },
  other: Primitive,
): readonly Flip[] {
  return typeof value.value === typeof other ? value.flips ?? [] : [];
}
