/** The order of lists and texts, where it is the same in every engine and language. */
import { apply } from "../../interpreter/calls.ts";
import { expectSeveral, expectSwapped } from "../../interpreter/discriminating.ts";
import { blur } from "../../interpreter/forgetting.ts";
import type { Run } from "../../interpreter/run.ts";
import {
  type ArrayValue,
  type Invocation,
  isNullish,
  maybeOneOf,
  numberOf,
  primitive,
  same,
  some,
  stringOf,
  toText,
  UNDEFINED,
  type Value,
} from "../../interpreter/value.ts";

/** The longest list whose sorting is followed. */
const MAX_SORTED = 24;
/** The longest list of which every two items are compared. */
const MAX_PAIRED = 4;

export function sorted(list: ArrayValue, { run, args: [compare] }: Invocation): ArrayValue {
  expectSeveral(run, list.items);
  const items = [...list.items];
  if (items.length > 1 && items.length <= MAX_SORTED && !list.open && run.changes(list)) {
    const orderOf = (one: Value, other: Value): number | undefined =>
      isNullish(one) || isNullish(other)
        ? undefined
        : compare && !same(compare, UNDEFINED)
        ? numberOf(apply(run, compare, one, other))
        : textOrder(one, other);
    // V8 first asks whether the second item comes before the first.
    const order = orderOf(items[1], items[0]);
    if (!(order! < 0)) expectSwapped(run, items[0]);
    const result = order === undefined
      ? undefined
      : items.length > 2
      ? inOrder(run, items, orderOf)
      : order < 0
      ? items.toReversed()
      : items;
    const isIntact = !list.open && list.items.length === items.length &&
      list.items.every((item, at) => item === items[at]);
    if (result && isIntact && run.changes(list)) {
      return list.items.splice(0, items.length, ...result), list;
    }
  }
  if (list.items.length > 1 || list.open) {
    const item = maybeOneOf(list.items);
    run.repeatedly(() => apply(run, compare, item, item));
    blur(run, list);
  }
  return list;
}

/** Engines differ in which items they compare, so the result is known only if all of them agree with it. */
function inOrder(
  run: Run,
  items: readonly Value[],
  orderOf: (one: Value, other: Value) => number | undefined,
): Value[] | undefined {
  const before = run.writes.length;
  const signOf = (one: number, other: number): number =>
    Math.sign(numberOf(run.maybe(() => primitive(orderOf(items[one], items[other])))) ?? NaN);
  const places = [...items.keys()].sort((a, b) => signOf(a, b) || 0);
  const agrees = (one: number, other: number): boolean => {
    const sign = signOf(one, other);
    return sign === -signOf(other, one) && (sign < 0 || (sign === 0 && one < other));
  };
  // Past a few items, the neighbours stand for all.
  const reach = items.length > MAX_PAIRED ? 1 : items.length;
  const isSound = places.every((one, at) =>
    places.slice(at + 1, at + 1 + reach).every((other) => agrees(one, other))
  );
  return isSound && run.writes.length === before ? places.map((at) => items[at]) : undefined;
}

function textOrder(one: Value, other: Value): number | undefined {
  const [a, b] = [one, other].map(toText);
  return a === undefined || b === undefined ? undefined : a < b ? -1 : Number(a > b);
}

/** The languages whose alphabets put plain Latin letters in an order of their own. */
const LANGUAGES = ["en", "az", "cs", "cy", "da", "et", "haw", "hr", "hu", "lt", "lv", "sq", "tr"];
let collators: Intl.Collator[] | undefined;

/** How two texts compare, if that is the same whatever language the test runs in. */
export function collated(text: string | undefined, [given, ...options]: readonly Value[]): Value {
  const other = stringOf(given);
  if (text === undefined || other === undefined || options.length > 0) return some("Number");
  if (!/^[a-z\d ]*$/i.test(text + other)) return some("Number");
  collators ??= LANGUAGES.map((language) => new Intl.Collator(language));
  const [first, ...others] = collators.map(({ compare }) => compare(text, other));
  return others.every((each) => each === first) ? primitive(first) : some("Number");
}
