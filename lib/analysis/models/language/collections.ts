import { get, itemsOf } from "../../interpreter/access.ts";
import { apply } from "../../interpreter/calls.ts";
import { takes } from "../../interpreter/declared.ts";
import type { Models } from "../../interpreter/model_table.ts";
import type { Run } from "../../interpreter/run.ts";
import {
  isNullish,
  lookUp,
  maybeOneOf,
  type Model,
  native,
  type ObjectValue,
  primitive,
  same,
  some,
  UNDEFINED,
  UNKNOWN,
  type Value,
} from "../../interpreter/value.ts";

/** An empty `Map` or `Set`. It becomes open once a key that is not known goes in. */
function collection(run: Run, kind: string): ObjectValue {
  let pairs: [Value, Value][] = [];
  const self: ObjectValue = { ...run.object(), class: { kind: "unknown", library: `#${kind}` } };
  const list = (part: (pair: [Value, Value]) => Value): Value =>
    run.array(pairs.map(part), self.open);
  const vague = (key: Value): boolean =>
    !!self.open || (key.kind === "unknown" && pairs.length > 0);
  const found = (key: Value): Value | undefined => pairs.find(([each]) => same(each, key))?.[1];
  const change = (key: Value, value?: Value): Value => {
    if (!run.changes(self) || key.kind === "unknown") self.open = true;
    const pair = pairs.find(([each]) => same(each, key));
    if (!value) pairs = pairs.filter((each) => each !== pair);
    else if (pair) pair[1] = value;
    else pairs.push([key, value]);
    return value ? self : some("Boolean");
  };
  const methods: Record<string, (first: Value, second: Value) => Value> = {
    get: (key) =>
      vague(key) ? maybeOneOf(pairs.map(([, value]) => value)) : found(key) ?? UNDEFINED,
    has: (key) => vague(key) ? some("Boolean") : primitive(!!found(key)),
    set: change,
    add: (key) => change(key, key),
    delete: (key) => change(key),
    clear(): Value {
      if (run.changes(self)) pairs = [];
      else self.open = true;
      return UNDEFINED;
    },
    keys: () => list(([key]) => key),
    values: () => list(([, value]) => value),
    entries: () => list((pair) => run.array(pair)),
    forEach(callback): Value {
      for (const [key, value] of [...pairs]) {
        run.when(!self.open, () => apply(run, callback, value, key));
      }
      return UNDEFINED;
    },
  };
  self.iterate = () => methods[kind === "Map" ? "entries" : "values"](UNDEFINED, UNDEFINED);
  self.model = (name) => {
    if (name === "size") return self.open ? some("Number") : primitive(pairs.length);
    const method = lookUp(methods, name);
    return method
      ? native(takes(2, ({ args }) => method(args[0] ?? UNDEFINED, args[1] ?? UNDEFINED)))
      : UNKNOWN;
  };
  return self;
}

function filled(kind: "Map" | "Set"): Model {
  return ({ run, args: [source = UNDEFINED] }) => {
    const self = collection(run, kind);
    const { items, open } = isNullish(source) ? { items: [], open: false } : itemsOf(run, source);
    for (const item of items) {
      if (kind === "Set") apply(run, get(run, self, "add"), item);
      else apply(run, get(run, self, "set"), get(run, item, "0"), get(run, item, "1"));
    }
    self.open ||= open;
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
