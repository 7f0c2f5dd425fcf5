import { itemsOf } from "../../interpreter/access.ts";
import { apply } from "../../interpreter/calls.ts";
import { type Flip, flip } from "../../interpreter/choice.ts";
import { decide, equals, truthFlips, truthOf } from "../../interpreter/conditions.ts";
import { blur } from "../../interpreter/forgetting.ts";
import { expectIndex } from "../../interpreter/hints.ts";
import type { Models } from "../../interpreter/model_table.ts";
import type { Run } from "../../interpreter/run.ts";
import {
  type ArrayValue,
  type Invocation,
  isNullish,
  lookUp,
  maybeOneOf,
  native,
  numberOf,
  primitive,
  some,
  toText,
  UNDEFINED,
  UNKNOWN,
  type Value,
  variadic,
} from "../../interpreter/value.ts";

type Method = (list: ArrayValue, invocation: Invocation) => Value;

function arrayMember(run: Run, list: Value, name: string): Value | undefined {
  if (list.kind !== "array") return undefined;
  if (name === "length") {
    return list.open ? some("Number") : primitive(list.items.length, sizeFlips(run, list));
  }
  if (/^-?\d+$/.test(name)) {
    return list.open ? maybeOneOf(list.items) : list.items[Number(name)] ?? UNDEFINED;
  }
  const method = lookUp(METHODS, name);
  return method ? native(variadic((invocation) => method(list, invocation))) : UNKNOWN;
}

function sizeFlips(run: Run, list: ArrayValue): Flip[] {
  const origin = run.choosable(list);
  if (!origin) return [];
  if (list.items.length) return [flip(origin, { kind: "empty" })];
  return [flip(origin, { kind: "present" }, "has an item")];
}

/** Calls back for each item. With an open list, that may happen any number of times. */
function each(list: ArrayValue, { run, args }: Invocation): Value[] {
  const visit = (item: Value, index: Value): Value => apply(run, args[0], item, index, list);
  if (list.items.length === 0) run.offer(sizeFlips(run, list));
  if (list.open) return [run.maybe(() => visit(maybeOneOf(list.items), some("Number")))];
  return [...list.items].map((item, index) => visit(item, primitive(index)));
}

/** The index of the first item whose test comes out as `wanted`, if that can be known. */
function search(
  run: Run,
  list: ArrayValue,
  test: (item: Value, index: Value) => Value,
  wanted = true,
): { index?: number; flips: readonly Flip[] } {
  let flips: readonly Flip[] = list.items.length ? [] : sizeFlips(run, list);
  if (list.open) run.maybe(() => test(maybeOneOf(list.items), some("Number")));
  for (const [index, item] of list.open ? [] : list.items.entries()) {
    const answer = test(item, primitive(index));
    const truth = truthOf(answer);
    if (truth === undefined) return { flips };
    if (flips.length === 0 || truth === wanted) flips = truthFlips(run, answer);
    if (truth === wanted) return { index, flips };
  }
  return { index: list.open ? undefined : -1, flips };
}

function searching(
  by: "callback" | "value",
  answer: (index: number, list: ArrayValue) => Value,
  wanted = true,
): Method {
  return (list, { run, args }) => {
    const test = (item: Value, at: Value): Value =>
      by === "callback"
        ? apply(run, args[0], item, at, list)
        : equals(run, args[0] ?? UNDEFINED, item, false);
    const { index, flips } = search(run, list, test, wanted);
    if (index === undefined) return maybeOneOf(answer(0, list) === list.items[0] ? list.items : []);
    const value = answer(index, list);
    if (value.kind === "primitive" && !value.origin) return { ...value, flips };
    run.offer(flips);
    return value;
  };
}

/** Changes a list in place, if the change and its operands are known. */
function changing(
  change: (items: Value[], args: readonly Value[], run: Run) => Value | undefined,
): Method {
  return (list, { run, args }) => {
    const result = run.changes(list) && !list.open ? change(list.items, args, run) : undefined;
    if (result) return result;
    list.items.push(...args.filter(({ kind }) => kind !== "primitive" && kind !== "function"));
    blur(run, list);
    return maybeOneOf(list.items);
  };
}

function numbers(args: readonly Value[]): number[] | undefined {
  const known = args.map(numberOf);
  return known.includes(undefined) ? undefined : known as number[];
}

function flatten(run: Run, parts: readonly Value[], open: boolean | undefined): Value {
  const lists = parts.map((part) =>
    part.kind === "array"
      ? itemsOf(run, part)
      : { items: [part], open: part.kind === "unknown" && !part.of }
  );
  return run.array(lists.flatMap(({ items }) => items), open || lists.some((list) => list.open));
}

function sorted(list: ArrayValue, { run, args }: Invocation): ArrayValue {
  if (list.items.length > 1 || list.open) {
    const item = maybeOneOf(list.items);
    run.maybe(() => apply(run, args[0], item, item));
    blur(run, list);
  }
  return list;
}

const METHODS: Readonly<Record<string, Method>> = {
  forEach: (list, call) => each(list, call) && UNDEFINED,
  map: (list, call) => call.run.array(each(list, call), list.open),
  flatMap: (list, call) => flatten(call.run, each(list, call), list.open),
  flat: (list, { run }) => flatten(run, list.items, list.open),
  concat: (list, { run, args }) => flatten(run, [list, ...args], list.open),
  filter(list, call): Value {
    const kept = each(list, call).map((answer) => decide(call.run, answer, call.site));
    if (list.open || kept.includes(undefined)) return call.run.array(list.items, true);
    return call.run.array(list.items.filter((_, index) => kept[index]));
  },
  find: searching("callback", (index, list) => list.items[index] ?? UNDEFINED),
  findIndex: searching("callback", (index) => primitive(index)),
  some: searching("callback", (index) => primitive(index >= 0)),
  every: searching("callback", (index) => primitive(index < 0), false),
  includes: searching("value", (index) => primitive(index >= 0)),
  indexOf: searching("value", (index) => primitive(index)),
  reduce(list, { run, args }): Value {
    const items = [...list.items];
    if (items.length === 0) run.offer(sizeFlips(run, list));
    const start = args[1] ?? items.shift() ?? UNKNOWN;
    const add = (total: Value, item: Value, index: Value): Value =>
      apply(run, args[0], total, item, index, list);
    if (list.open) {
      return maybeOneOf([
        start,
        run.maybe(() => add(start, maybeOneOf(items), UNKNOWN)),
      ]);
    }
    const skipped = list.items.length - items.length;
    return items.reduce((total, item, at) => add(total, item, primitive(at + skipped)), start);
  },
  push: changing((items, args) => primitive(items.push(...args))),
  unshift: changing((items, args) => primitive(items.unshift(...args))),
  pop: changing((items) => items.pop() ?? UNDEFINED),
  shift: changing((items) => items.shift() ?? UNDEFINED),
  splice: changing((items, args, run) => {
    const range = numbers(args.slice(0, 2));
    return range && run.array(items.splice(range[0], range[1] ?? items.length, ...args.slice(2)));
  }),
  fill: changing(() => undefined),
  reverse: (list, call) => changing((items) => items.reverse() && list)(list, call),
  sort: sorted,
  toSorted: (list, call) => sorted(call.run.array(list.items, list.open), call),
  slice(list, { run, args }): Value {
    const range = numbers(args);
    return range && !list.open
      ? run.array(list.items.slice(...range))
      : run.array(list.items, true);
  },
  at(list, { run, args }): Value {
    const index = numberOf(args[0]);
    if (args[0]) expectIndex(run, args[0], list);
    return index === undefined || list.open
      ? maybeOneOf(list.items)
      : list.items.at(index) ?? UNDEFINED;
  },
  join(list, { args }): Value {
    const parts = [args[0] ?? primitive(","), ...list.items].map((item) =>
      isNullish(item) ? "" : toText(item)
    );
    return list.open || parts.includes(undefined)
      ? some("String")
      : primitive(parts.slice(1).join(parts[0]));
  },
  entries: (list, { run }) =>
    run.array(list.items.map((item, index) => run.array([primitive(index), item])), list.open),
};

export const ARRAYS: Models = { member: arrayMember };
