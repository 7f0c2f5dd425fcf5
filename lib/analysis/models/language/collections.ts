import type ts from "typescript";
import { get, itemsOf } from "../../interpreter/access.ts";
import { Attached } from "../../interpreter/attached.ts";
import { apply } from "../../interpreter/calls.ts";
import type { Flip } from "../../interpreter/choice.ts";
import { takes } from "../../interpreter/declared.ts";
import { blur } from "../../interpreter/forgetting.ts";
import type { Models } from "../../interpreter/model_table.ts";
import type { Run } from "../../interpreter/run.ts";
import { partOf, type Slot } from "../../interpreter/slot.ts";
import {
  type ArrayValue,
  GAP,
  isNullish,
  lookUp,
  maybeOneOf,
  type Model,
  native,
  numberOf,
  type ObjectValue,
  partsOf,
  primitive,
  same,
  some,
  UNDEFINED,
  UNKNOWN,
  type Value,
  variadic,
} from "../../interpreter/value.ts";
import { shapeOf } from "../../shape.ts";

const contents = new Attached<Value, { kind: string; pairs: () => Value[][] | undefined }>();

/** The items of a `Set`, or the pairs of a `Map`, if the value is one and all of them are known. */
export function collected(run: Run, value: Value): { class: string; items: Value[] } | undefined {
  const { kind = "", pairs } = contents.get(value) ?? {};
  const items = pairs?.()?.map((pair) => kind === "Set" ? pair[0] : run.array(pair));
  return items && { class: kind, items };
}

/** An iterator over a list that may change on the way. Only its first walk is followed. */
export function iterator(
  run: Run,
  list: ArrayValue,
  part: (item: Value, index: number) => Value,
): ObjectValue {
  let walks = 0;
  return {
    ...run.object(),
    open: true,
    strays: [list],
    forget: () => void (walks += 2),
    iterate(starts): Value {
      walks += Number(starts);
      const items = list.items.map((item, index) => item === GAP ? item : part(item, index));
      const vague = list.open || walks > 1;
      return run.array(vague ? items.map((item) => maybeOneOf([item])) : items, vague);
    },
  };
}

/**
 * A `Map` or a `Set`, with one entry at most. It becomes open once a change to it is not known.
 * `lacks` is told of a key that the code looks for in vain, or that the code finds it empty.
 */
function collection(
  run: Run,
  kind: string,
  [first, second = first]: readonly Value[] = [],
  lacks: (key?: Value) => void = () => {},
): ObjectValue {
  const self: ObjectValue = { ...run.object(), class: { kind: "unknown", library: `#${kind}` } };
  /** Its entries, each a list of a key and a value. */
  const entries = run.array(first ? [run.array([first, second])] : []);
  const pairs = (): Value[][] => entries.items.filter((entry) => entry !== GAP).map(partsOf);
  const vague = (key: Value): boolean =>
    !!entries.open || (key.kind === "unknown" && pairs().length > 0);
  const found = (key: Value): Value[] | undefined =>
    pairs().find(([each]) => same(each, asKey(key)));
  const sought = (key: Value): Value[] | undefined => found(key) ?? void lacks(key);
  const change = (key: Value, value?: Value): void => {
    if (!run.changes(self) || key.kind === "unknown") blur(run, entries);
    const pair = entries.open ? undefined : found(key);
    if (value && pair) pair[1] = value;
    else if (value) entries.items.push(run.array([asKey(key), value]));
    else if (pair) entries.items[entries.items.findIndex((entry) => partsOf(entry) === pair)] = GAP;
  };
  const has = (key: Value): Value => vague(key) ? some("Boolean") : primitive(!!sought(key));
  const view = (at: number) => (): ObjectValue =>
    iterator(run, entries, (entry) => partsOf(entry)[at] ?? UNKNOWN);
  const copies = (): ObjectValue => iterator(run, entries, (entry) => run.array(partsOf(entry)));
  const methods: Record<string, (first: Value, second: Value) => Value> = {
    ...kind === "Set" ? { add: (key) => (change(key, asKey(key)), self) } : {
      get: (key) =>
        vague(key) ? maybeOneOf(pairs().map(([, value]) => value)) : sought(key)?.[1] ?? UNDEFINED,
      set: (key, value) => (change(key, value), self),
    },
    has,
    delete(key): Value {
      const had = has(key);
      change(key);
      return had;
    },
    clear(): Value {
      if (run.changes(self)) entries.items.fill(GAP);
      else blur(run, entries);
      return UNDEFINED;
    },
    keys: view(0),
    values: view(1),
    entries: copies,
  };
  const forEach = takes(1, ({ args: [callback] }) => {
    for (let index = 0; !entries.open && index < entries.items.length; index++) {
      const [key, value] = partsOf(entries.items[index]);
      if (key) apply(run, callback, value, key, self);
    }
    const any = (at: number): Value => maybeOneOf(pairs().map((pair) => pair[at]));
    if (entries.open) run.repeatedly(() => apply(run, callback, any(1), any(0), self));
    return UNDEFINED;
  });
  contents.set(self, { kind, pairs: () => entries.open || self.open ? undefined : pairs() });
  self.strays = [entries];
  self.forget = () => blur(run, entries);
  self.iterate = () => (lacks(), kind === "Map" ? copies() : view(1)()).iterate!(true);
  self.model = (name) => {
    if (/^(size|forEach|keys|values|entries)$/.test(name)) lacks();
    if (name === "size") return entries.open ? some("Number") : primitive(pairs().length);
    if (name === "forEach") return native(forEach);
    const method = lookUp(methods, name);
    return method
      ? native(variadic(({ args }) => method(args[0] ?? UNDEFINED, args[1] ?? UNDEFINED)))
      : UNKNOWN;
  };
  return self;
}

/** A collection keeps `-0` as `0`. */
function asKey(key: Value): Value {
  return Object.is(numberOf(key), -0) ? primitive(0) : key;
}

function filled(kind: "Map" | "Set"): Model {
  return ({ run, args: [source = UNDEFINED] }) => {
    const self = collection(run, kind);
    const { items, open } = isNullish(source) ? { items: [], open: false } : itemsOf(run, source);
    for (const item of items) {
      if (kind === "Set") apply(run, get(run, self, "add"), item);
      else apply(run, get(run, self, "set"), get(run, item, "0"), get(run, item, "1"));
    }
    if (open) self.forget!();
    return self;
  };
}

/** A sample is empty, unless a run has chosen to give it the one key that the code asks for. */
function sample(run: Run, slot: Slot): Value | undefined {
  const { variant, origin } = slot;
  if (variant.kind !== "built" || !/^(Map|Set)$/.test(variant.class)) return undefined;
  const types = variant.type ? run.checker.getTypeArguments(variant.type as ts.TypeReference) : [];
  const key = `${origin.key}/key`;
  const [{ kind: keyKind } = { kind: "never" }] = shapeOf(run.checker, types[0]).variants;
  const filling = (wanted?: Value): Flip[] => {
    if (run.choices.has(key) || !/^(string|number)$/.test(keyKind)) return [];
    if (!wanted) return [{ key, pick: { kind: "present" }, label: `${origin.label} has an entry` }];
    if (wanted.kind !== "primitive" || typeof wanted.value !== keyKind) return [];
    const label = `${origin.label} has ${
      wanted.origin ? `the ${wanted.origin.name}` : wanted.value
    }`;
    return [{ key, pick: { kind: "value", value: wanted.value }, label }];
  };
  const entry = !run.choices.has(key)
    ? []
    : types.slice(0, variant.class === "Map" ? 2 : 1).map((type, at) =>
      partOf(run, slot, at ? "value" : "key", {
        type,
        name: at ? "entry" : "key",
        label: "the entry",
        verb: undefined,
      }).value
    );
  return collection(run, variant.class, entry, (wanted) => run.offer(filling(wanted)));
}

export const COLLECTIONS: Models = {
  sample,
  functions: { "new #Map": takes(1, filled("Map")), "new #Set": takes(1, filled("Set")) },
};
