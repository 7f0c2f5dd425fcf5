import { contentsOf, itemsOf } from "../../interpreter/access.ts";
import { apply } from "../../interpreter/calls.ts";
import { type Flip, flip, varied } from "../../interpreter/choice.ts";
import { decide, equals, flipsTo, truthFlips, truthOf } from "../../interpreter/conditions.ts";
import { takes } from "../../interpreter/declared.ts";
import { expectSeveral, expectSide } from "../../interpreter/discriminating.ts";
import { blur } from "../../interpreter/forgetting.ts";
import { expectIndex, expectItem } from "../../interpreter/hints.ts";
import type { Models } from "../../interpreter/model_table.ts";
import { Dead, type Run } from "../../interpreter/run.ts";
import { callUnknown } from "../../interpreter/unfollowed.ts";
import {
  type ArrayValue,
  type Invocation,
  isNullish,
  isObjectLike,
  lookUp,
  MAX_TEXT,
  maybeOneOf,
  native,
  numberOf,
  primitive,
  same,
  some,
  toText,
  UNDEFINED,
  UNKNOWN,
  type Value,
} from "../../interpreter/value.ts";
import { iterator } from "./collections.ts";
import { sorted } from "./sorting.ts";

/** Deeper than any list that does not hold itself. */
const MAX_FLAT_DEPTH = 20;
/** The longest list that a test writes out to get past a check of its length. */
const MAX_SAMPLE_ITEMS = 4;

type Method = (list: ArrayValue, invocation: Invocation) => Value;

function arrayMember(run: Run, list: Value, name: string): Value | undefined {
  if (list.kind !== "array") return undefined;
  if (name === "length") {
    if (list.open) return some("Number");
    const resize = (length: number): Flip[] => {
      const { origin } = list;
      if (!origin || length < 0 || length > MAX_SAMPLE_ITEMS || !Number.isInteger(length)) {
        return [];
      }
      if (length === 0) return [flip(origin, { kind: "empty" })];
      const isFirst = length === 1 && !run.slotOf(list);
      return isFirst ? sizeFlips(run, list) : [flip(origin, { kind: "items", value: length })];
    };
    return { ...primitive(list.items.length, sizeFlips(run, list)), resize };
  }
  if (/^(0|-?[1-9]\d*)$/.test(name)) {
    const at = Number(name);
    if (!list.open && at >= list.items.length && run.slotOf(list)) {
      run.offer(flipsTo(run, arrayMember(run, list, "length")!, at + 1));
    }
    return list.open ? maybeOneOf(list.items) : list.items[at] ?? UNDEFINED;
  }
  const [count, method] = lookUp(METHODS, name) ?? [];
  if (!method) return UNKNOWN;
  // As in `[].slice.call(other)`, a method may be borrowed for another list.
  return native(takes(count!, (invocation) => {
    const { self: given = list } = invocation;
    const self = given.kind === "object" && given.model ? list : given;
    return self.kind === "array" ? method(self, invocation) : callUnknown(invocation);
  }));
}

function sizeFlips(run: Run, list: ArrayValue): Flip[] {
  const origin = run.choosable(list);
  if (!origin) return [];
  if (list.items.length) return [flip(origin, { kind: "empty" })];
  return [flip(origin, { kind: "present" }, "has an item")];
}

/**
 * Visits each item as it is when its turn comes, for as long as `visit` says to go on. Says whether
 * the walk is known. Where it is not, the rest is visited any number of times.
 */
function walk(
  run: Run,
  list: ArrayValue,
  visit: (item: Value, index: Value) => boolean | undefined,
): boolean {
  const contents = contentsOf(run, list);
  const { length } = list.items;
  for (let index = 0; !contents().open; index++) {
    if (index >= Math.min(length, list.items.length)) return true;
    const goesOn = visit(list.items[index], primitive(index));
    if (goesOn === false) return true;
    if (goesOn === undefined && index === length - 1) return false;
    if (goesOn === undefined) break;
  }
  run.repeatedly(() => void visit(maybeOneOf(list.items), some("Number")));
  return false;
}

/** Calls back for each item. Gives the items with their answers, and whether these are all. */
function each(
  list: ArrayValue,
  { run, args }: Invocation,
): { items: Value[]; answers: Value[]; open: boolean } {
  const { length } = list.items;
  const [items, answers]: Value[][] = [[], []];
  if (length === 0) run.offer(sizeFlips(run, list));
  const known = walk(run, list, (item, index) => {
    items.push(item);
    return answers.push(apply(run, args[0], item, index, list)) > 0;
  });
  return { items, answers, open: !known || answers.length < length };
}

/** Finds the first item whose test comes out as `wanted`, and gives what `answer` makes of it. */
function searching(
  test: (item: Value, index: Value, list: ArrayValue, invocation: Invocation) => Value,
  answer: (index: number, item: Value) => Value,
  wanted = true,
): Method {
  return (list, invocation) => {
    const { run } = invocation;
    const { length } = list.items;
    let flips: readonly Flip[] = length ? [] : sizeFlips(run, list);
    let found = answer(-1, UNDEFINED);
    if (test === passes) expectSeveral(run, list.items);
    const known = walk(run, list, (item, index) => {
      const result = test(item, index, list, invocation);
      const truth = truthOf(result);
      const own = truthFlips(run, result);
      if (test === passes && truth !== undefined) expectSide(run, item, truth, own);
      // No other item has to make up for this one when a test turns it round.
      if (truth === wanted) run.offer(own.map(varied));
      if (flips.length === 0 || truth === wanted) flips = own;
      if (truth === wanted) found = answer(numberOf(index) ?? 0, item);
      return truth === undefined ? undefined : truth !== wanted;
    });
    // Some methods go on past the end of a list that has shrunk.
    if (list.items.length < length) {
      run.repeatedly(() => test(UNKNOWN, some("Number"), list, invocation));
    }
    if (!known || list.items.length < length) {
      return maybeOneOf(answer(0, UNKNOWN) === UNKNOWN ? list.items : []);
    }
    if (found.kind === "primitive" && !found.origin) return { ...found, flips };
    run.offer(flips);
    return found;
  };
}

const passes: Parameters<typeof searching>[0] = (item, index, list, { run, args }) =>
  apply(run, args[0], item, index, list);

/** The test of `indexOf`, or of `includes`, which also finds `NaN`. */
function isWanted(findsNaN: boolean): typeof passes {
  return (item, index, list, { run, args: [wanted = UNDEFINED, from = UNDEFINED] }) => {
    const start = from.kind === "primitive" ? Math.trunc(Number(from.value)) || 0 : undefined;
    if (start === undefined) return some("Boolean");
    if ((numberOf(index) ?? Infinity) < (start < 0 ? list.items.length + start : start)) {
      return primitive(false);
    }
    return findsNaN && Number.isNaN(numberOf(item)) && same(item, wanted)
      ? primitive(true)
      : equals(run, wanted, item, false);
  };
}

/** Changes a list in place, if the change and its operands are known. */
function changing(
  change: (items: Value[], args: readonly Value[], run: Run) => Value | undefined,
  otherwise: (list: ArrayValue, run: Run) => Value,
): Method {
  return (list, { run, args }) => {
    const result = run.changes(list) && !list.open ? change(list.items, args, run) : undefined;
    run.limitItems(list.items.length);
    if (result) return result;
    list.items.push(...args.filter((arg) => isObjectLike(arg) && !list.items.includes(arg)));
    blur(run, list);
    return otherwise(list, run);
  };
}

const anyItem = (list: ArrayValue): Value => maybeOneOf(list.items);
const anyItems = (list: ArrayValue, run: Run): Value => run.array(list.items, true);

function numbers(args: readonly Value[]): number[] | undefined {
  const known = args.map(numberOf);
  return known.includes(undefined) ? undefined : known as number[];
}

function flatten(
  run: Run,
  parts: readonly Value[],
  open: boolean | undefined,
  depth = 1,
): ArrayValue {
  const lists = parts.map((part): Pick<ArrayValue, "items" | "open"> => {
    if (depth < 1 || !isObjectLike(part)) return { items: [part] };
    if (part.kind === "array") return flatten(run, part.items, part.open, depth - 1);
    return part.kind === "unknown"
      ? { items: [part, ...itemsOf(run, part).items], open: true }
      : { items: [part] };
  });
  return run.array(lists.flatMap(({ items }) => items), open || lists.some((list) => list.open));
}

/** A method that leaves its list as it is, and whose result is not followed. */
function reading(result: (list: ArrayValue, run: Run) => Value): Method {
  return (list, { run, args }) => {
    const item = maybeOneOf([...list.items, ...args.slice(1)]);
    const results = args[0] && args[0].kind === "function"
      ? [run.repeatedly(() => apply(run, args[0], item, item, UNKNOWN, list))]
      : [];
    return maybeOneOf([result(run.array([...list.items, ...args.slice(1)]), run), ...results]);
  };
}

const reduce: Method = (list, { run, args }) => {
  if (list.items.length === 0) run.offer(sizeFlips(run, list));
  if (list.items.length === 0 && !list.open && args.length < 2) {
    throw new Dead("it reduces an empty list");
  }
  expectSeveral(run, list.items);
  let total: Value | undefined = args[1];
  const known = walk(run, list, (item, index) => {
    const sure = numberOf(index) !== undefined;
    const before = sure ? total : maybeOneOf([total ?? item]);
    const after = before ? apply(run, args[0], before, item, index, list) : item;
    total = sure ? after : maybeOneOf([before!, after]);
    return true;
  });
  return known ? total! : maybeOneOf([total ?? UNKNOWN]);
};

/** Each method, after the count of the arguments that it understands. */
const METHODS: Readonly<Record<string, readonly [number, Method]>> = {
  forEach: [1, (list, call) => each(list, call) && UNDEFINED],
  map: [1, (list, call) => {
    const { answers, open } = each(list, call);
    return call.run.array(answers, open);
  }],
  flatMap: [1, (list, call) => {
    const { answers, open } = each(list, call);
    return flatten(call.run, answers, open);
  }],
  flat: [1, (list, { run, args: [given = UNDEFINED] }) => {
    const depth = same(given, UNDEFINED) ? 1 : numberOf(given);
    return flatten(
      run,
      list.items,
      list.open || !(depth! >= 0),
      Math.min(depth ?? 1, MAX_FLAT_DEPTH),
    );
  }],
  concat: [Infinity, (list, { run, args }) => flatten(run, [list, ...args], list.open)],
  filter: [1, (list, call) => {
    const { run } = call;
    expectSeveral(run, list.items);
    const { items, answers, open } = each(list, call);
    const kept = answers.map((answer) => decide(run, answer, call.site));
    kept.forEach((passes, at) => {
      if (passes !== undefined) expectSide(run, items[at], passes, truthFlips(run, answers[at]));
    });
    if (open || kept.includes(undefined)) {
      return call.run.array([...new Set([...list.items, ...items])], true);
    }
    return call.run.array(items.filter((_, index) => kept[index]));
  }],
  find: [1, searching(passes, (_, item) => item)],
  findIndex: [1, searching(passes, (index) => primitive(index))],
  some: [1, searching(passes, (index) => primitive(index >= 0))],
  every: [1, searching(passes, (index) => primitive(index < 0), false)],
  includes: [2, searching(isWanted(true), (index) => primitive(index >= 0))],
  indexOf: [2, searching(isWanted(false), (index) => primitive(index))],
  reduce: [2, reduce],
  push: [Infinity, changing((items, args) => primitive(items.push(...args)), () => some("Number"))],
  unshift: [
    Infinity,
    changing((items, args) => primitive(items.unshift(...args)), () => some("Number")),
  ],
  pop: [Infinity, changing((items) => items.pop() ?? UNDEFINED, anyItem)],
  shift: [Infinity, changing((items) => items.shift() ?? UNDEFINED, anyItem)],
  splice: [
    Infinity,
    changing((items, args, run) => {
      const [start, count = items.length] = numbers(args.slice(0, 2)) ?? [];
      return start === undefined
        ? undefined
        : run.array(items.splice(start, count, ...args.slice(2)));
    }, anyItems),
  ],
  fill: [3, changing(() => undefined, (list) => list)],
  reverse: [
    0,
    (list, call) => {
      expectSeveral(call.run, list.items);
      return changing((items) => items.reverse() && list, () => list)(list, call);
    },
  ],
  sort: [1, sorted],
  toSorted: [1, (list, call) => sorted(call.run.array(list.items, list.open), call)],
  slice: [2, (list, { run, args }) => {
    const range = numbers(args);
    // One item more than is taken shows that the rest is not.
    if (range?.length && run.acting && !args.at(-1)!.origin && range.at(-1)! < MAX_SAMPLE_ITEMS) {
      expectItem(run, list, range.at(-1)!);
    }
    return range && !list.open ? run.array(list.items.slice(...range)) : anyItems(list, run);
  }],
  at: [1, (list, { run, args }) => {
    const index = numberOf(args[0]);
    if (args[0]) expectIndex(run, args[0], list);
    return index === undefined || list.open ? anyItem(list) : list.items.at(index) ?? UNDEFINED;
  }],
  join: [1, (list, { run, args: [given = UNDEFINED] }) => {
    expectSeveral(run, list.items);
    const separator = same(given, UNDEFINED) ? "," : toText(given);
    const parts = list.items.map((item) => isNullish(item) ? "" : toText(item));
    const text = parts.join(separator);
    const known = !list.open && separator !== undefined && !parts.includes(undefined) &&
      text.length <= MAX_TEXT;
    return known ? primitive(text) : some("String");
  }],
  keys: [0, (list, { run }) => iterator(run, list, (_, index) => primitive(index))],
  values: [0, (list, { run }) => iterator(run, list, (item) => item)],
  entries: [
    0,
    (list, { run }) => iterator(run, list, (item, index) => run.array([primitive(index), item])),
  ],
  ...Object.fromEntries(
    ["findLast", "findLastIndex", "lastIndexOf", "reduceRight", "toString"].map((
      name,
    ) => [name, [2, reading(anyItem)]]),
  ),
  ...Object.fromEntries(
    ["toReversed", "toSpliced", "with"].map((name) => [name, [Infinity, reading(anyItems)]]),
  ),
};

export const ARRAYS: Models = { member: arrayMember };
