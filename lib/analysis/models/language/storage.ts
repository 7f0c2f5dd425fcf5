import { keyOf, set } from "../../interpreter/access.ts";
import { flip } from "../../interpreter/choice.ts";
import { takes } from "../../interpreter/declared.ts";
import { perRun, type Run, VISIBLE } from "../../interpreter/run.ts";
import { slotFor } from "../../interpreter/slot.ts";
import {
  type FunctionValue,
  lookUp,
  native,
  type ObjectValue,
  primitive,
  some,
  UNDEFINED,
  UNKNOWN,
  type Value,
} from "../../interpreter/value.ts";
import { isolation } from "../outside.ts";

/** Stands for an item that was removed. */
const REMOVED: Value = primitive(null);

/** A storage as the code sees it, and the items that the code has written to it. */
const storages = perRun(() => new Map<string, { self: ObjectValue; items: ObjectValue }>());

/** What the code has left in a storage, as `getItem` would give it. */
export function storedItems(run: Run, name: string): [string, Value][] {
  const { self, items } = storages(run).get(name) ?? {};
  return [...self?.open ? [] : items?.props ?? []].map(([key, value]) => [key, storedText(value)]);
}

/** The real storage, which is empty at the start of a test unless the test fills it. */
export function storage(run: Run, name: "localStorage" | "sessionStorage"): Value {
  isolation(run).add(name);
  const known = storages(run).get(name);
  if (known) return known.self;
  const self: ObjectValue = { ...run.object(), epoch: 0, iterate: () => UNKNOWN };
  const items: ObjectValue = { ...run.object(), epoch: 0, model: () => UNKNOWN };
  const write = (key: Value | undefined, value: Value): Value => {
    set(run, items, key && keyOf(key), value);
    return UNDEFINED;
  };
  const read = (item: string | undefined, missing: Value): Value => {
    if (item === undefined || self.open || items.open) return UNKNOWN;
    const held = items.props.get(item);
    if (held) return held === REMOVED ? missing : storedText(held);
    const origin = {
      key: `stored:${name}:${item}`,
      name: item,
      label: `${item} in ${name}`,
      type: run.checker.getStringType(),
    };
    const pick = run.choices.get(origin.key);
    // Only text can be stored: an item that is to be `null` is one that is not there.
    if (pick?.kind === "value" && typeof pick.value !== "string") return missing;
    if (pick) {
      if (run.acting) run.covered.add(VISIBLE);
      return slotFor(run, origin).value;
    }
    run.offer([flip(origin, { kind: "present" })]);
    return missing;
  };
  const methods: Record<string, Value> = {
    getItem: native(takes(1, ({ args: [key = UNKNOWN] }) => read(keyOf(key), REMOVED))),
    setItem: native(takes(2, ({ args }) => write(args[0], given(args[1] ?? UNDEFINED)))),
    removeItem: native(takes(1, ({ args: [key = UNKNOWN] }) => {
      // Removing what is not there shows nothing, so another run stores it first.
      const stored = read(keyOf(key), REMOVED);
      return stored === REMOVED ? UNDEFINED : write(key, REMOVED);
    })),
    clear: native(takes(0, () => write(undefined, UNKNOWN))),
    key: UNKNOWN,
    length: some("Number"),
  };
  const property = (key: string): Value => lookUp(methods, key) ?? read(key, UNDEFINED);
  // Each property is an accessor, since an item turns into text as it is assigned.
  const member = (key: string, setter = false): FunctionValue =>
    native(
      takes(1, ({ args: [value = UNDEFINED] }) =>
        setter ? write(primitive(key), given(value)) : property(key)),
    );
  self.model = property;
  self.class = { ...native(takes(0, () => UNKNOWN)), base: UNKNOWN, member };
  storages(run).set(name, { self, items });
  return self;
}

/** The `null` of a missing item is stored as any other. */
function given(value: Value): Value {
  return value === REMOVED ? primitive("null") : value;
}

/** What `getItem` gives for a value that was stored. */
function storedText(value: Value): Value {
  if (value === REMOVED) return value;
  if (value.kind === "primitive") return primitive(String(value.value));
  return value.kind === "unknown" && value.of !== "String" ? UNKNOWN : some("String");
}
