import { get, itemsOf } from "../../interpreter/access.ts";
import { apply } from "../../interpreter/calls.ts";
import { takes } from "../../interpreter/declared.ts";
import { blur } from "../../interpreter/forgetting.ts";
import type { Models } from "../../interpreter/model_table.ts";
import type { Run } from "../../interpreter/run.ts";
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

/** An empty `Map` or `Set`. It becomes open once a change to it is not known. */
function collection(run: Run, kind: string): ObjectValue {
  const self: ObjectValue = { ...run.object(), class: { kind: "unknown", library: `#${kind}` } };
  /** Its entries, each a list of a key and a value. */
  const entries = run.array([]);
  const pairs = (): Value[][] => entries.items.filter((entry) => entry !== GAP).map(partsOf);
  const vague = (key: Value): boolean =>
    !!entries.open || (key.kind === "unknown" && pairs().length > 0);
  const found = (key: Value): Value[] | undefined =>
    pairs().find(([each]) => same(each, asKey(key)));
  const change = (key: Value, value?: Value): void => {
    if (!run.changes(self) || key.kind === "unknown") blur(run, entries);
    const pair = entries.open ? undefined : found(key);
    if (value && pair) pair[1] = value;
    else if (value) entries.items.push(run.array([asKey(key), value]));
    else if (pair) entries.items[entries.items.findIndex((entry) => partsOf(entry) === pair)] = GAP;
  };
  const has = (key: Value): Value => vague(key) ? some("Boolean") : primitive(!!found(key));
  const view = (at: number) => (): ObjectValue =>
    iterator(run, entries, (entry) => partsOf(entry)[at] ?? UNKNOWN);
  const copies = (): ObjectValue => iterator(run, entries, (entry) => run.array(partsOf(entry)));
  const methods: Record<string, (first: Value, second: Value) => Value> = {
    ...kind === "Set" ? { add: (key) => (change(key, asKey(key)), self) } : {
      get: (key) =>
        vague(key) ? maybeOneOf(pairs().map(([, value]) => value)) : found(key)?.[1] ?? UNDEFINED,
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
  self.strays = [entries];
  self.forget = () => blur(run, entries);
  self.iterate = () => (kind === "Map" ? copies() : view(1)()).iterate!(true);
  self.model = (name) => {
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

export const COLLECTIONS: Models = {
  sample: (run, { variant }) =>
    variant.kind === "built" && /^(Map|Set)$/.test(variant.class)
      ? collection(run, variant.class)
      : undefined,
  functions: { "new #Map": takes(1, filled("Map")), "new #Set": takes(1, filled("Set")) },
};
