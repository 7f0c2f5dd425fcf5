import ts from "typescript";
import { hasModifier } from "../decorators.ts";
import {
  isNever,
  isUntyped,
  shapeOf,
  typeOfProperty,
  valueOfFieldTree,
  type Variant,
} from "../shape.ts";
import type { Primitive } from "../test_values.ts";
import { flip, type Origin, varied } from "./choice.ts";
import { numberFor, textFor } from "./plain_values.ts";
import { pending, settled } from "./promise_queue.ts";
import type { Run } from "./run.ts";
import { spy } from "./spy.ts";
import { type ObjectValue, some, UNKNOWN, type Value } from "./value.ts";

/** Past this depth, lists are empty and what is optional is absent, so recursive types end. */
const MAX_DEPTH = 9;

/** Entries of a dictionary whose keys the code lists. */
const MAX_KEYS = 12;

/** The part of a class's slot that `new` gives. No property has this name. */
export const INSTANCE = "new ()";

/** An origin with its sample for one run. Its parts are made when the code first reads them. */
export interface Slot {
  readonly origin: Origin;
  variant: Variant;
  value: Value;
  readonly parts: Map<string, Slot>;
  /** For a function: the result of each call. */
  readonly results: Slot[];
  returnsThis?: boolean;
  /** For a function that runs a callback and gives its result: the place of that argument. */
  runs?: number;
  /** For a signal: whether the code reads a part of it as a signal too. */
  deep?: boolean;
  /** Whether the code lists its keys. */
  listed?: boolean;
  /** Whether it is a double made by `autoSpy`, which has a spy for any key that it is not given. */
  spied?: boolean;
  /** Whether its type comes from how it is used, and is narrower than what is declared. */
  readonly narrowed: boolean;
  readonly instance?: ts.Node;
  readonly json?: boolean;
  /** Names that its type does not declare, or that no partial value of it can have. */
  readonly extras: Set<string>;
}

export function slotFor(run: Run, origin: Origin, forced?: Variant): Slot {
  const known = run.slots.get(origin.key);
  if (known) return known;
  const hint = run.hints.get(origin.key) ?? {};
  const pick = run.choices.get(origin.key);
  const picked = pick?.kind === "instance"
    ? pick
    : pick?.kind === "variant"
    ? undefined
    : hint.filtered;
  const type = picked?.type ?? hint.type ?? origin.type;
  const { variants, nullish } = shapeOf(run.checker, type);
  const slot: Slot = {
    origin,
    variant: forced ?? (pick?.kind === "variant" ? pick.variant : undefined) ??
      (picked ? undefined : hint.variant) ?? variants[0] ?? { kind: "literal", value: nullish[0] },
    value: UNKNOWN,
    parts: new Map(),
    results: [],
    narrowed: type !== origin.type,
    instance: picked?.class ?? hint.instance,
    json: hint.json && pick?.kind !== "value",
    extras: new Set(),
  };
  run.slots.set(origin.key, slot);

  const isGiven = !origin.parent && /^(arg|field):/.test(origin.key);
  const element = isGiven && slot.variant.kind === "function" &&
    valueOfFieldTree(run.checker, slot.variant.type);
  if (element) slot.variant = { kind: "live", by: "form", type: slot.variant.type, element };
  const absent = origin.optional ? [...nullish, undefined] : nullish;
  const tooDeep = absent.length > 0 && repeats(origin) && pick?.kind !== "present";
  if (pick?.kind === "value" || tooDeep || ("value" in hint && !pick)) {
    const value = pick?.kind === "value" ? pick.value : tooDeep ? absent[0] : hint.value;
    const literal = variants.find((each) => each.kind === "literal" && each.value === value);
    slot.variant = literal ?? { kind: "literal", value };
  }
  const real = (pick?.kind === "made" || (hint.real && slot.variant.kind === "object")) &&
    run.models.ask("sample", run, slot);
  if (real) return Object.assign(slot, { value: real });
  slot.value = slot.json ? some("String") : build(run, slot);
  slot.value.origin = origin;
  return slot;
}

/** Whether an origin lies within another of its own type, or simply very deep. */
function repeats(origin: Origin): boolean {
  let depth = 0;
  let namesakes = 0;
  for (let outer = origin.parent; outer; outer = outer.parent) {
    if (++depth > MAX_DEPTH) return true;
    if (origin.type && outer.type === origin.type && outer.name === origin.name) return true;
    // `error.error` is usual; a third level of the same name is a walk through untyped data.
    if (!origin.type && outer.key.endsWith(`/${origin.name}`) && ++namesakes > 1) return true;
  }
  return false;
}

/** The sample of something within a slot: an item, an emission, a signal's value. */
export function partOf(run: Run, slot: Slot, part: string, details: Partial<Origin>): Slot {
  const { key, name, label, verb } = slot.origin;
  const origin = { key: `${key}/${part}`, name, label, verb, parent: slot.origin, ...details };
  const child = slotFor(run, origin);
  slot.parts.set(part, child);
  return child;
}

/** What a failing double fails with. */
export function failureOf(run: Run, slot: Slot): Value {
  const key = `${slot.origin.key}/error`;
  if (!run.hints.get(key)?.variant) {
    run.hints.set(key, { ...run.hints.get(key), variant: { kind: "object" } });
  }
  return partOf(run, slot, "error", { name: "error", label: "the error", verb: undefined }).value;
}

function build(run: Run, slot: Slot): Value {
  const { variant, origin } = slot;
  const choice = run.choices.get(origin.key);
  const pick = choice?.kind;
  const hint = run.hints.get(origin.key) ?? {};
  const of = (value: Primitive): Value => ({ kind: "primitive", value });
  const list = (parts: Partial<Origin>[]): Value => {
    const items = parts.map((part, at) => {
      if (at > 0 || !hint.holds || run.choices.has(hint.holds.key)) {
        return partOf(run, slot, `${at}`, { ...part, label: `${origin.label}[${at}]` }).value;
      }
      return slot.parts.set("0", slotFor(run, hint.holds)).get("0")!.value;
    });
    return { ...run.array(items), epoch: 0 };
  };
  switch (variant.kind) {
    case "any":
    case "string":
      return of(textFor(run, origin.key, origin.name, hint.wording));
    case "number":
      if (/^status(Code)?$/.test(origin.name)) {
        return of(/error/i.test(origin.parent?.name ?? "") ? 500 : 200);
      }
      return of(numberFor(run, origin.key, origin.name));
    case "bigint":
      return of(1n);
    case "literal":
      return { kind: "primitive", value: variant.value, member: variant.member };
    case "array": {
      const word = origin.name.replace(/ies$/, "y").replace(/([^su])s$/, "$1");
      const empty = pick === "empty" || repeats(origin) || isNever(variant.element);
      const length = empty ? 0 : choice?.kind === "items" ? choice.value : hint.length ?? 1;
      const items = Array.from({ length }, (_, at) => (
        { key: `${origin.key}/${at}`, type: variant.element, name: word, verb: undefined }
      ));
      return list(hint.swapped && length === 2 ? items.reverse() : items);
    }
    case "tuple":
      return list(variant.elements.map((type) => ({ type })));
    case "promise": {
      if (pick === "silent") {
        partOf(run, slot, "value", { type: variant.element });
        return pending(run);
      }
      if (run.writes.length > run.writesBefore) {
        run.offer([varied(flip(origin, { kind: "silent" }, "is pending"))]);
      }
      const promise = pick === "fails"
        ? settled(run, "rejected", failureOf(run, slot))
        : settled(run, "resolved", partOf(run, slot, "value", { type: variant.element }).value);
      if (!pick) promise.failures.push(flip(origin, { kind: "fails" }));
      return promise;
    }
    case "function":
      return spy(slot);
    case "object":
      return object(run, slot);
    default:
      return run.models.ask("sample", run, slot) ??
        some("class" in variant ? variant.class : "Object");
  }
}

function object(run: Run, slot: Slot): ObjectValue {
  const { checker } = run;
  const { origin, variant: { type } } = slot;
  const property = (name: string): Value | undefined => {
    const known = slot.parts.get(name);
    if (known) return known.value;
    const symbol = type && checker.getPropertyOfType(checker.getApparentType(type), name);
    const declaration = symbol?.valueDeclaration;
    const inherent = name in Object.prototype &&
      (!declaration || (declaration.parent as ts.InterfaceDeclaration).name?.text === "Object");
    if (inherent) return undefined;
    if (symbol) run.models.ask("onSampleMember", run, slot, symbol);
    if (slot.listed) {
      // The keys were listed without this one, so the run starts again with it.
      const { keys = [], ...others } = run.hints.get(origin.key) ?? {};
      if (keys.length === MAX_KEYS) return { kind: "primitive", value: undefined };
      run.hints.set(origin.key, others);
      run.hint(origin.key, { keys: [...keys, name] });
    }
    const indexed = type && (checker.getIndexTypeOfType(type, ts.IndexKind.String) ??
      (/^\d+$/.test(name) ? checker.getIndexTypeOfType(type, ts.IndexKind.Number) : undefined));
    if (symbol ? isHidden(symbol) : !indexed && !isUntyped(checker, type)) slot.extras.add(name);
    if (!slot.spied && defeatsInference(declaration)) slot.extras.add(name);
    return partOf(run, slot, name, {
      name,
      label: origin.verb ? name : `${origin.label}.${name}`,
      verb: undefined,
      type: symbol ? typeOfProperty(checker, symbol) : indexed,
      indexed: !symbol && !!indexed,
      optional: !symbol || (symbol.flags & ts.SymbolFlags.Optional) !== 0,
    }).value;
  };
  return { ...run.object(), epoch: 0, model: property };
}

/** A `stub` can have no such method, as the helper's types make `never` of a conditional result. */
function defeatsInference(node: ts.Node | undefined): boolean {
  if (!node || !ts.isMethodSignature(node) || !node.typeParameters || !node.type) return false;
  const [content] = ts.isTypeReferenceNode(node.type) ? node.type.typeArguments ?? [] : [node.type];
  return !!content && ts.isConditionalTypeNode(content);
}

export function isHidden({ valueDeclaration: node }: ts.Symbol): boolean {
  return !!node && hasModifier(node, ts.ModifierFlags.NonPublicAccessibilityModifier);
}
