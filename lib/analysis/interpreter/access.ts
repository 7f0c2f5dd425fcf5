import ts from "typescript";
import { shapeOf } from "../shape.ts";
import { describesRuntime, libraryMember } from "../symbol_origins.ts";
import { flip } from "./choice.ts";
import { blur, forget, forgetEach } from "./forgetting.ts";
import { mayWriteLater } from "./late_writes.ts";
import { expectForm, expectStream } from "./hints.ts";
import { Dead, type Run } from "./run.ts";
import type { Slot } from "./slot.ts";
import { swappedMember } from "./swapped.ts";
import {
  type ArrayValue,
  type FunctionValue,
  GAP,
  isNullish,
  maybeOneOf,
  native,
  numberOf,
  type ObjectValue,
  partsOf,
  primitive,
  same,
  stringOf,
  UNDEFINED,
  UNKNOWN,
  type UnknownValue,
  type Value,
  variadic,
} from "./value.ts";

/** The source of an expression, short enough for a todo's reason. */
export function excerpt(node: ts.Node | undefined): string {
  return node
    ? node.getText().replace(/(?<!\bnew)\s+/g, "").replace(/^this\./, "").slice(0, 60)
    : "a value";
}

/** `target[name]`, where `site` is the expression that gave `target`. */
export function get(run: Run, target: Value, name: string, site?: ts.Node): Value {
  if (target.kind === "primitive" && isNullish(target)) {
    throw new Dead(`${excerpt(site)} is ${target.value} when ${name} is read`);
  }
  shapeFor(run, target, name);
  switch (target.kind) {
    case "unknown":
      if (target.library !== undefined) {
        return libraryValue(run, libraryMember(target.library, name));
      }
      return swappedMember(run, target, name) ?? maybeOneOf([
        { kind: "unknown", reach: target.reach },
        ...(target.candidates ?? []).filter((each) => !isNullish(each))
          .map((each) => run.maybe(() => bound(run, get(run, each, name, site), each))),
      ]);
    case "object": {
      const value = objectMember(run, target, name, site);
      if (isRacy(run, target) && value.kind === "primitive") return maybeOneOf([value]);
      return target.onRead?.(name, value) ?? value;
    }
    case "function":
      return functionMember(run, target, name);
    default:
      if (isRacy(run, target) && /^(length|\d+)$/.test(name)) {
        return maybeOneOf(partsOf(target).filter(() => name !== "length"));
      }
      return run.models.ask("member", run, target, name) ?? UNKNOWN;
  }
}

/** A method of one candidate is called on that candidate, and not on what may be any of them. */
function bound(run: Run, member: Value, self: Value): Value {
  if (member.kind === "unknown" && self.kind !== "primitive") {
    return maybeOneOf([member, {
      kind: "unknown",
      reach: run.slotOf(self) && self.kind === "object" ? [] : [self],
    }]);
  }
  if (member.kind !== "function" || member.member) return member;
  if (!member.node && self.kind !== "array" && self.kind !== "primitive") return member;
  return { ...member, call: (invocation) => member.call({ ...invocation, self }) };
}

/** `target[name]`, where the name may not be known. */
export function partAt(run: Run, target: Value, name: string | undefined, site?: ts.Node): Value {
  if (name !== undefined) return get(run, target, name, site);
  const owners = target.kind === "unknown" ? target.candidates ?? [] : [target];
  const reach = target.kind === "unknown" ? target.reach : [];
  return maybeOneOf([{ kind: "unknown", reach }, ...owners.flatMap(partsOf)]);
}

/** Whether other code may have changed a value by the time that untimed code reads it. */
function isRacy(run: Run, value: Value): boolean {
  if (!run.flow.untimed || (value.kind !== "object" && value.kind !== "array")) return false;
  return value.epoch === 0 && !value.name && !run.slotOf(value);
}

/** The value of a name in a library, or of a global. */
export function libraryValue(run: Run, given: string): Value {
  const path = given.replace(/^#((window|globalThis|self|document\.defaultView)\.)+/, "#");
  const known = run.models.ask("value", run, path);
  // An export, or a global object, is there; its members may not be.
  const present = /#[A-Z][a-z]\w*$/.test(path) &&
    (given === path || isStandard(run, path.slice(1)));
  return known ?? { kind: "unknown", library: path, present };
}

/** Whether a global is the runtime's own, and not one that a script may have loaded. */
function isStandard({ checker }: Run, name: string): boolean {
  const symbol = checker.resolveName(name, undefined, ts.SymbolFlags.Value, false);
  return !!symbol?.valueDeclaration && describesRuntime(symbol.valueDeclaration.getSourceFile());
}

/** Reading a member shows what an untyped sample, or one of a union, has to be. */
function shapeFor(run: Run, target: Value, name: string): void {
  const slot = run.slotOf(target);
  if (!slot) return;
  const { variant, origin } = slot;
  if (["subscribe", "pipe", "asObservable"].includes(name)) expectStream(run, target);
  else if (variant.kind === "any") {
    if (["then", "catch", "finally"].includes(name)) {
      expectForm(run, target, { kind: "promise" });
    } else if (name === "toFixed") expectForm(run, target, { kind: "number" });
    else if (
      name in String.prototype && !/^(link|anchor|search|sub|bold|big|small|fixed)$/.test(name)
    ) return;
    else {
      const listed = name in Array.prototype && !/^(keys|values|entries)$/.test(name);
      expectForm(run, target, { kind: listed || /^\d+$/.test(name) ? "array" : "object" });
    }
  } else if (variant.kind === "stream" && ["next", "emit", "complete", "error"].includes(name)) {
    // A subject that the code emits on is better watched through spies.
    if (run.hints.get(origin.key)?.variant?.kind === "stream") run.hints.delete(origin.key);
    run.hint(origin.key, { variant: { kind: "object", type: variant.type } });
  } else if (variant.kind === "promise" && !(name in Promise.prototype)) {
    // A query that the code refines is a stub with those methods.
    const { type } = variant;
    if (type?.getProperty(name)) run.rehint(origin.key, { variant: { kind: "object", type } });
  } else if (variant.type && !run.choices.has(origin.key)) {
    const { variants } = shapeOf(run.checker, origin.type);
    if (variants.length < 2 || /^\d+$/.test(name)) return;
    const has = (type: ts.Type | undefined): boolean =>
      !!type && !!run.checker.getApparentType(type).getProperty(name);
    const other = has(variant.type) ? undefined : variants.find(({ type }) => has(type));
    if (other) run.offer([flip(origin, { kind: "variant", variant: other })]);
  }
}

/** A class's method is a value. Its accessors and static fields give theirs when they are called. */
export function readMember(run: Run, member: FunctionValue, self: Value): Value {
  return member.node && ts.isMethodDeclaration(member.node)
    ? member
    : member.call({ run, args: [], self });
}

function objectMember(run: Run, target: ObjectValue, name: string, site?: ts.Node): Value {
  const own = target.props.get(name);
  if (own) return own;
  const member = target.class?.kind === "function" ? target.class.member?.(name) : undefined;
  if (member) return readMember(run, member, target);
  const declaring = target.spreads?.findLast((spread) => {
    const type = run.slotOf(spread)?.variant.type;
    return !type || type.getProperty(name) || type.getStringIndexType();
  });
  if (declaring) {
    const value = get(run, asGiven(declaring), name, site);
    return target.open ? maybeOneOf([value]) : value;
  }
  const modelled = target.model?.(name, site);
  if (modelled) return modelled;
  if (name === "constructor" || name === "__proto__") return UNKNOWN;
  // What every object has changes nothing.
  if (name in Object.prototype) return native(variadic(() => UNKNOWN));
  return target.open ? maybeOneOf(target.strays ?? []) : UNDEFINED;
}

/** A sample without what the code has written to it, which a copy has taken over or has missed. */
function asGiven(sample: ObjectValue): ObjectValue {
  return { ...sample, props: new Map() };
}

function functionMember(run: Run, target: FunctionValue, name: string): Value {
  const own = target.props.get(name) ?? target.model?.(name);
  if (own) return own;
  const member = target.member?.(`static ${name}`);
  if (member) return readMember(run, member, target);
  if (name === "bind") {
    return native(
      variadic(({ args: [self, ...first] }) => ({
        ...native(variadic(({ args }) => target.call({ run, self, args: [...first, ...args] }))),
        // With arguments bound, its parameters are no longer those of its code.
        ...first.length === 0 && !target.member && { node: target.node, bound: true },
      })),
    );
  }
  if (name === "call") {
    return native(variadic(({ args: [self, ...args] }) => target.call({ run, self, args })));
  }
  if (name === "apply") {
    return native(
      variadic(({ args: [self, list = UNDEFINED] }) => {
        const { items, open } = isNullish(list) ? { items: [], open: false } : itemsOf(run, list);
        if (!open) return target.call({ run, self, args: items });
        if (self && !target.node) forget(run, self);
        return maybeOneOf([
          run.maybe(() => target.call({ run, self, open, args: [maybeOneOf(items)] })),
        ]);
      }),
    );
  }
  const declared = target.node && ts.isClassLike(target.node) ? target.node.name?.text : undefined;
  return name === "name" && declared ? primitive(declared) : UNKNOWN;
}

/** `target[name] = value`; an absent name is one that cannot be known. */
export function set(
  run: Run,
  target: Value,
  name: string | undefined,
  value: Value,
  site?: ts.Node,
): void {
  if (isNullish(target)) throw new Dead(`${excerpt(site)} is not there when ${name} is set`);
  if (target.kind === "primitive") expectForm(run, target, { kind: "object" });
  if (target.kind === "unknown") {
    if (target.library !== undefined) {
      run.models.ask("onLibraryWrite", run, libraryMember(target.library, name ?? ""));
    }
    forgetEach(run, target.reach ?? []);
    for (const each of target.candidates ?? []) {
      if (!isNullish(each)) run.maybe(() => set(run, each, name, value, site));
    }
  } else if (target.kind === "array") setItem(run, target, name, value);
  else if (target.kind === "object") setProperty(run, target, name, value);
  else if (target.kind === "function" && name && !target.member) {
    target.props.set(
      name,
      run.certain ? value : maybeOneOf([target.props.get(name) ?? UNKNOWN, value]),
    );
  }
}

function setItem(run: Run, list: ArrayValue, name: string | undefined, value: Value): void {
  const { items } = list;
  const at = name === "length"
    ? numberOf(value)
    : /^(0|[1-9]\d*)$/.test(name ?? "")
    ? Number(name)
    : undefined;
  if (run.changes(list) && !list.open && Number.isInteger(at) && at! >= 0 && at! <= items.length) {
    if (name === "length") items.length = at!;
    else items[at!] = value;
    return;
  }
  blur(run, list);
  if (!items.includes(value)) items.push(value);
}

function setProperty(run: Run, target: ObjectValue, name: string | undefined, value: Value): void {
  if (name === undefined) {
    target.strays = [...target.strays ?? [], value];
    if (run.flow.untimed) run.loose.set(target, () => blur(run, target));
    return blur(run, target);
  }
  const setter = target.class?.kind === "function" ? target.class.member?.(name, true) : undefined;
  if (setter) return void setter.call({ run, args: [value], self: target });
  const { props } = target;
  const old = props.get(name) ??
    (target.model || target.spreads || target.open ? UNKNOWN : UNDEFINED);
  if (!run.changes(target) && !props.has(name)) target.vagueKeys = true;
  props.set(name, run.written(target.epoch, old, value));
  run.writes.push({ object: target, name });
  if (!run.flow.untimed) return;
  const read = (): Value => props.get(name) ?? UNKNOWN;
  mayWriteLater(run, { owner: target, name, read, write: (next) => props.set(name, next) }, value);
}

/** `delete target[name]`. */
export function unset(run: Run, target: Value, name: string | undefined): void {
  if (target.kind !== "object" || name === undefined) return set(run, target, undefined, UNDEFINED);
  if (target === run.subject) return set(run, target, name, UNDEFINED);
  if (run.changes(target) && !target.model && !target.spreads) {
    return void target.props.delete(name);
  }
  set(run, target, name, maybeOneOf([target.props.get(name) ?? UNKNOWN]));
  target.vagueKeys = true;
}

/** The name that a value gives as a computed key. */
export function keyOf(key: Value): string | undefined {
  return key.kind === "primitive" ? String(key.value) : undefined;
}

/** Copies the own properties of `source`, as a spread or `Object.assign` does. */
export function copyInto(run: Run, target: Value, source: Value): void {
  expectForm(run, source, { kind: "object" });
  if (source.kind === "primitive" && stringOf(source) === undefined) return;
  const slot = run.slotOf(source);
  const listed = source.kind === "object" && !source.open && (!source.model || slot);
  if (!listed || target.kind !== "object") {
    set(run, target, undefined, partAt(run, source, undefined));
  }
  if (source.kind !== "object" || target.kind !== "object") return;
  if (source.tagged) target.tagged = true;
  // A sample holds only what is read of it, so whatever it may replace is read now.
  for (const spread of slot ? [source] : source.spreads ?? []) {
    const type = run.slotOf(spread)?.variant.type;
    for (const name of [...target.props.keys()]) {
      const value = type?.getProperty(name) && get(run, asGiven(spread), name);
      if (!value || same(value, UNDEFINED)) continue;
      set(run, target, name, source.open ? maybeOneOf([target.props.get(name)!, value]) : value);
    }
    if (!run.changes(target) || target === run.subject) blur(run, target);
    else (target.spreads ??= []).push(spread);
  }
  for (const [name, value] of source.props) {
    // A key that may be missing holds a value that is not known.
    const sure = !source.vagueKeys || (value.kind !== "unknown" && !same(value, UNDEFINED));
    run.when(sure, () => set(run, target, name, value));
  }
  // What is not listed may have gone to a setter, after the rest.
  if (!listed && target.class) blur(run, target);
}

/** The items that iterating over a value gives, and whether there may be others. */
export function itemsOf(run: Run, value: Value, site?: ts.Node): Items {
  const { items, open } = contentsOf(run, value, site)();
  return { items: items.filter((item) => item !== GAP), open };
}

interface Items {
  readonly items: Value[];
  readonly open: boolean;
}

/** Begins a walk through a value. The function gives its items as they are at that moment. */
export function contentsOf(run: Run, value: Value, site?: ts.Node): () => Items {
  expectForm(run, value, { kind: "array" });
  if (isNullish(value)) throw new Dead(`${excerpt(site)} is not there when it is iterated`);
  if (value.kind === "array") {
    return () => ({ items: value.items, open: !!value.open || isRacy(run, value) });
  }
  if (value.kind === "object" && value.iterate) {
    const { iterate } = value;
    const first = iterate(true);
    if (first.kind !== "array") return contentsOf(run, first);
    return () => {
      const now = iterate(false) as ArrayValue;
      return { items: now.items, open: !!(first.open || now.open) || isRacy(run, value) };
    };
  }
  if (value.kind === "object" && value.origin) {
    throw new Dead(`no sample of ${excerpt(site)} can be iterated`);
  }
  const text = stringOf(value);
  if (text !== undefined) {
    return () => ({ items: [...text].map((each) => primitive(each)), open: false });
  }
  // It may be a generator, which runs as it is walked.
  if (value.kind === "unknown" && value.reach?.length) run.passTime();
  const part = partAt(run, value, undefined) as UnknownValue;
  return () => ({
    items: [...part.candidates!, ...part.reach!.length ? [{ ...part, candidates: [] }] : []],
    open: true,
  });
}

/** The own keys of a value. Those of a sample are open: it grows as it is read. */
export function keysOf(run: Run, value: Value): Value {
  expectForm(run, value, { kind: "object" });
  if (isNullish(value)) throw new Dead("it lists the keys of something that is not there");
  if (value.kind === "array") {
    return run.array(
      value.items.map((_, index) => primitive(`${index}`)),
      value.open || value.named,
    );
  }
  if (value.kind !== "object") return run.array([], true);
  const slot = run.slotOf(value);
  const type = slot?.variant.type;
  const key = !type || type.getStringIndexType() ? "key" : type.getNumberIndexType() && "1";
  const given = slot && key && !type?.getProperties().length ? listSample(run, slot, key) : [];
  const keys = new Set([...given, ...value.props.keys()]);
  const open = value.open || value.vagueKeys ||
    (!slot?.listed && !!(value.class || value.model || value.spreads));
  // Keys that are integers come first, in their own order, as they do in a real object.
  const ordered = Object.keys(Object.fromEntries([...keys].map((name) => [name, true])));
  const rename = (name: string): void => run.hint(slot!.origin.key, { keys: [name] });
  const isMadeUp = given.length === 1 && given[0] === "key";
  return run.array(
    ordered.map((name) => ({ ...primitive(name), ...isMadeUp && { rename } })),
    open,
  );
}

/** A dictionary gets the entries that the code asks for, now or later, or else one. */
function listSample(run: Run, slot: Slot, key: string): string[] {
  const sample = asGiven(slot.value as ObjectValue);
  const { keys = slot.parts.size ? [] : [key] } = run.hints.get(slot.origin.key) ?? {};
  for (const name of keys) get(run, sample, name);
  slot.listed = true;
  return [...slot.parts].filter(([, { value }]) => !same(value, UNDEFINED)).map(([name]) => name);
}
