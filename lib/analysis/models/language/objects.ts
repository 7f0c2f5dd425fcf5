import { copyInto, get, itemsOf, keyOf, keysOf, partAt, set } from "../../interpreter/access.ts";
import { apply } from "../../interpreter/calls.ts";
import { variantFlips } from "../../interpreter/conditions.ts";
import { takes } from "../../interpreter/declared.ts";
import { expectForm } from "../../interpreter/hints.ts";
import type { Models } from "../../interpreter/model_table.ts";
import { Dead, type Run } from "../../interpreter/run.ts";
import { partOf } from "../../interpreter/slot.ts";
import { lend } from "../../interpreter/unfollowed.ts";
import {
  isNullish,
  MAX_TEXT,
  maybeOneOf,
  type Model,
  numberOf,
  type ObjectValue,
  primitive,
  same,
  some,
  stringOf,
  UNDEFINED,
  UNKNOWN,
  type Value,
  variadic,
} from "../../interpreter/value.ts";

const MAX_BLANKS = 100;

function entries(pair: (run: Run, key: Value, value: Value) => Value): Model {
  return ({ run, args: [source = UNDEFINED] }) => {
    const { items, open } = itemsOf(run, keysOf(run, source));
    const pairs = items.map((key) => pair(run, key, get(run, source, keyOf(key)!)));
    return run.array(
      open ? [...pairs, pair(run, UNKNOWN, partAt(run, source, undefined))] : pairs,
      open,
    );
  };
}

/** A value as plain data, or nothing if a part of it is not known. */
function toData(value: Value, depth = 0): { data: unknown } | undefined {
  if (value.kind === "primitive") {
    return typeof value.value === "bigint" ? undefined : { data: value.value };
  }
  if ((value.kind !== "array" && value.kind !== "object") || value.open || depth > 8) {
    return undefined;
  }
  if (value.kind === "object" && (value.model || value.spreads || value.class || value.vagueKeys)) {
    return undefined;
  }
  if (value.kind === "array" && value.named) return undefined;
  const pairs = value.kind === "array" ? [...value.items.entries()] : [...value.props];
  const parts = pairs.map(([, part]) => toData(part, depth + 1));
  if (parts.includes(undefined)) return undefined;
  const data = parts.map((part) => part!.data);
  if (value.kind === "array") return { data };
  return { data: Object.fromEntries(pairs.map(([key], at) => [key, data[at]])) };
}

function fromData(run: Run, data: unknown): Value {
  if (Array.isArray(data)) return run.array(data.map((item) => fromData(run, item)));
  if (data === null || typeof data !== "object") return primitive(data as string);
  return run.object(
    Object.fromEntries(Object.entries(data).map(([key, part]) => [key, fromData(run, part)])),
  );
}

const stringified = new WeakSet<Value>();

const parse: Model = ({ run, args: [source = UNDEFINED] }) => {
  const slot = run.slotOf(source);
  if (slot?.json) return partOf(run, slot, "json", { type: undefined }).value;
  if (slot && ["string", "any"].includes(slot.variant.kind)) {
    run.hint(slot.origin.key, { json: true });
  }
  if (source.kind !== "primitive") {
    // Text that comes from samples by some unknown way is unlikely to be JSON.
    if (!stringified.has(source)) run.flow.mayHaveThrown = true;
    return UNKNOWN;
  }
  try {
    return fromData(run, JSON.parse(String(source.value)));
  } catch {
    throw new Dead("it parses a sample that is not JSON");
  }
};

const sized: Model = ({ run, args }) => {
  const length = args.length === 1 ? numberOf(args[0]) : undefined;
  if (length !== undefined && !(Number.isInteger(length) && length >= 0)) {
    throw new Dead(`it makes an array of length ${length}`);
  }
  return args.length === 1 ? run.array(args, true) : run.array(args);
};

/** The items of `{ length: n }`, or of a sample such as a `FileList`. Others are not known. */
function indexed(run: Run, source: ObjectValue): { items: Value[]; open: boolean } {
  if (run.slotOf(source)?.variant.type?.getNumberIndexType() && !source.open) {
    const length = get(run, source, "length");
    if (length.origin) run.hint(length.origin.key, { value: 1 });
    const count = numberOf(length);
    if (count === 0 || count === 1) {
      return { items: count ? [get(run, source, "0")] : [], open: false };
    }
  }
  const { props, open, model, spreads, class: type } = source;
  const isBare = props.size === 1 && !open && !model && !spreads && !type;
  const length = isBare ? numberOf(props.get("length")) : undefined;
  const isKnown = Number.isInteger(length) && length! >= 0 && length! <= MAX_BLANKS;
  return { items: isKnown ? Array(length).fill(UNDEFINED) : [], open: !isKnown };
}

const copy: Model = ({ run, args: [source = UNDEFINED] }) => {
  const plain = toData(source);
  return plain ? fromData(run, plain.data) : maybeOneOf([source]);
};

export const OBJECTS: Models = {
  functions: {
    "#Object.keys": variadic(({ run, args }) => keysOf(run, args[0] ?? UNDEFINED)),
    "#Object.values": variadic(entries((_, __, value) => value)),
    "#Object.entries": variadic(entries((run, key, value) => run.array([key, value]))),
    "#Object.freeze": variadic(({ args }) => args[0] ?? UNDEFINED),
    "#Object.assign": variadic(({ run, args: [target = UNDEFINED, ...sources] }) => {
      expectForm(run, target, { kind: "object" });
      for (const source of sources) copyInto(run, target, source);
      return target.kind === "unknown"
        ? { ...target, reach: [...target.reach ?? [], ...sources] }
        : target;
    }),
    "#Object.fromEntries": variadic(({ run, args }) => {
      const { items, open } = itemsOf(run, args[0] ?? UNDEFINED);
      const object = { ...run.object(), open };
      for (const pair of items.filter((each) => !open || !isNullish(each))) {
        set(run, object, open ? undefined : keyOf(get(run, pair, "0")), get(run, pair, "1"));
      }
      return object;
    }),
    "#Array.isArray": variadic(({ run, args: [value = UNDEFINED] }) => {
      if (value.kind === "unknown") return some("Boolean");
      const is = value.kind === "array";
      return primitive(
        is,
        variantFlips(run, value, is, ({ kind }) => kind === "array", { kind: "array" }),
      );
    }),
    "#Array.from": takes(2, ({ run, args: [source = UNDEFINED, each] }) => {
      const { items, open } = source.kind === "object" && !source.iterate
        ? indexed(run, source)
        : itemsOf(run, source);
      const list = run.array(items, open);
      return each && !isNullish(each) ? apply(run, get(run, list, "map"), each) : list;
    }),
    "#Array": variadic(sized),
    "new #Array": variadic(sized),
    "#JSON.parse": takes(1, parse),
    "#JSON.stringify": takes(3, ({ run, args: [value = UNDEFINED, ...rest] }) => {
      const [replacer = UNDEFINED, indent = primitive(0)] = rest;
      const plain = isNullish(replacer) && numberOf(indent) !== undefined
        ? toData(value)
        : undefined;
      const text = plain && primitive(JSON.stringify(plain.data, null, numberOf(indent)));
      lend(run, rest[0] ?? UNDEFINED, [value]);
      // There is no text for `undefined` or a function.
      const isText = value.kind === "unknown"
        ? value.of
        : value.kind !== "function" && !same(value, UNDEFINED);
      const vague = isText && rest[0]?.kind !== "function" ? some("String") : { ...UNKNOWN };
      const result = text && (stringOf(text)?.length ?? 0) <= MAX_TEXT ? text : vague;
      stringified.add(result);
      return result;
    }),
    "#structuredClone": takes(1, copy),
  },
};
