import ts from "typescript";
import { hasModifier } from "../decorators.ts";
import { numberFor, textFor } from "../interpreter/plain_values.ts";
import type { Run } from "../interpreter/run.ts";
import { INSTANCE, isHidden, type Slot } from "../interpreter/slot.ts";
import { isSimple } from "../interpreter/spy.ts";
import type { ArrayValue } from "../interpreter/value.ts";
import { sampleDate } from "../models/language/dates.ts";
import { importOfCreator, makerOf, realSlots } from "../models/language/value_classes.ts";
import { plainNumber, plainString } from "../plain_string.ts";
import type { TypeText } from "../reference.ts";
import {
  asPromise,
  isListWithExtras,
  isOpaque,
  isUntyped,
  shapeOf,
  typeOfProperty,
} from "../shape.ts";
import type { EnumMember, Sample } from "../test_values.ts";
import { typeText } from "../type_text.ts";
import { classNamed } from "./observe.ts";

/** A type with more required parts than this is stubbed, with only the parts that are read. */
const SMALL_TYPE = 6;

const GENERATED = /^(DefaultArgs|GlobalOmitConfig|Prisma(__\w+|Promise))$/;

type Entries = (readonly [string, Sample])[];

export function enumMember(run: Run, node: ts.Declaration | undefined): EnumMember | undefined {
  if (!node || !ts.isEnumMember(node) || !("text" in node.name)) return undefined;
  const reference = run.premises.naming.ofName(node.parent.name);
  // An ambient const enum has no object to import.
  const erased = node.getSourceFile().isDeclarationFile &&
    hasModifier(node.parent, ts.ModifierFlags.Const);
  return reference && !erased ? { enum: reference, name: node.name.text } : undefined;
}

function textOf(run: Run, type: ts.Type | undefined): TypeText | undefined {
  if (!type || isUntyped(run.checker, type)) return undefined;
  // The names of a generated client's own types say nothing, and their modules are not for import.
  const text = typeText(run.premises.naming, type);
  return text?.some((part) => typeof part === "object" && GENERATED.test(part.name))
    ? undefined
    : text;
}

function isAnonymous(type: ts.Type | undefined): boolean {
  return !!type?.symbol && (type.symbol.flags & ts.SymbolFlags.TypeLiteral) !== 0;
}

/** Whether a sample list may no longer hold what it was given. */
export function isRearranged({ open, items }: ArrayValue, { parts }: Slot): boolean {
  return !!open || items.length !== parts.size ||
    items.some((item, at) => item !== parts.get(`${at}`)?.value);
}

/** A slot as the test must write it. */
export function sampleOf(run: Run, slot: Slot): Sample {
  const { origin, variant, parts, value } = slot;
  const declared = shapeOf(run.checker, origin.type);
  const single = declared.variants.length === 1 && !slot.narrowed;
  // `Payment` reads better than the member of that union which the sample is.
  const whole = origin.type && !slot.narrowed && origin.type.aliasSymbol &&
    declared.nullish.length === 0;
  const base = {
    key: origin.key,
    name: origin.name,
    type:
      (whole && !variant.type?.aliasSymbol && isAnonymous(variant.type)
        ? textOf(run, origin.type)
        : undefined) ?? textOf(run, variant.type),
    reachable: single && declared.nullish.length === 0 && !origin.optional &&
      declared.variants[0].kind !== "any",
    picked: run.choices.has(origin.key),
    indexed: origin.indexed,
    changed: value.kind === "object"
      ? !!value.open || value.props.size > 0
      : value.kind === "array" && isRearranged(value, slot),
    opaque: isOpaque(variant.type ?? origin.type) ||
      (variant.kind === "array" && !!variant.type && isListWithExtras(run.checker, variant.type)),
    literal: declared.variants.length + declared.nullish.length > 2 || variant.kind === "tuple" ||
      (variant.kind === "literal" && typeof variant.value !== "boolean"),
    valueType: "element" in variant && variant.kind !== "array"
      ? textOf(run, variant.element)
      : undefined,
  };
  const part = (name: string): Sample | undefined =>
    parts.has(name) ? sampleOf(run, parts.get(name)!) : undefined;
  if (realSlots.get(value) === slot) {
    const args = [...parts.keys()].map((name) => part(name)!);
    const choice = run.choices.get(origin.key);
    if (choice?.kind === "made") {
      return { ...base, kind: "real", ...importOfCreator(run, choice.creator)!, args };
    }
    const made = run.premises.naming.ofSymbol(variant.type!.symbol)!;
    return {
      ...base,
      kind: "real",
      class: made,
      factory: makerOf(run, variant.type)?.factory,
      args,
    };
  }
  if (slot.json) {
    const content = part("json") ?? { ...base, kind: "primitive", value: null };
    return { ...base, kind: "json", value: content };
  }
  if (value.kind === "primitive") {
    const member = enumMember(run, value.member);
    // Only a cast gives a value of an enum that the spec cannot import.
    if (value.member && !member) return { ...base, kind: "unnamed", value: value.value };
    return { ...base, kind: "primitive", value: value.value, member };
  }
  const pick = run.choices.get(origin.key)?.kind;
  const content = (): Sample | undefined => part("error") ?? part("value");
  switch (variant.kind) {
    case "array":
    case "tuple":
      return {
        ...base,
        kind: "array",
        tuple: variant.kind === "tuple",
        items: [...parts.keys()].map((name) => part(name)!),
      };
    case "promise":
      return {
        ...base,
        kind: "promise",
        opaque: !!asPromise(run.checker, variant.type),
        rejects: parts.has("error"),
        pending: pick === "silent",
        value: content()!,
      };
    case "signal":
      return { ...base, kind: "signal", value: part("value")!, deep: slot.deep };
    case "live":
      return variant.by === "form"
        ? { ...base, kind: "live", by: variant.by, value: part("value")! }
        : {
          ...base,
          kind: "live",
          by: variant.by,
          class: run.premises.naming.ofSymbol(variant.type!.symbol)!,
        };
    case "stream": {
      const outcome = parts.has("error") ? "fails" : pick === "silent" ? "silent" : "emits";
      return {
        ...base,
        kind: "stream",
        form: pick === "open" ? "subject" : variant.form,
        outcome,
        value: content(),
        next: part("next"),
      };
    }
    case "function": {
      const used = new Set(slot.results.filter(({ origin }) => origin.name !== ""));
      const results = [...used.size > 1 ? slot.results : used].map((result) =>
        sampleOf(run, result)
      );
      const simple = isSimple(variant.type?.getCallSignatures() ?? []) &&
        !results.some(({ kind, opaque }) => kind === "promise" && opaque);
      const { returnsThis = false, runs: at } = slot;
      const runs = at === undefined
        ? at
        : { at, args: [...parts.keys()].map((name) => part(name)!) };
      return { ...base, kind: "function", results, returnsThis, runs, simple };
    }
    case "built":
      return {
        ...base,
        kind: "built",
        class: variant.class,
        entry: parts.size > 0 ? [...parts.keys()].map((name) => part(name)!) : undefined,
        ...sampleDate(value),
        picked: ["", "/time", "/key"].some((end) => run.choices.has(origin.key + end)),
      };
    default:
      return { ...base, ...objectSample(run, slot, base.type), ofUnion: !!whole && !single };
  }
}

function objectSample(
  run: Run,
  slot: Slot,
  text: TypeText | undefined,
): Omit<Sample & { kind: "object" }, "key" | "name" | "reachable" | "picked"> {
  const { origin, variant: { type } } = slot;
  const made = slot.parts.get(INSTANCE);
  const read: Entries = [...slot.parts].filter(([name]) => name !== INSTANCE)
    .filter(([, part]) =>
      !(!slot.spied && part.origin.optional && part.value.kind === "primitive" &&
        part.value.value === undefined)
    )
    .map(([name, part]) => [name, sampleOf(run, part)]);
  const absent = [...slot.parts.keys()].filter((name) => !read.some(([each]) => each === name));
  const base = {
    kind: "object",
    absent,
    overwritten: overwritten(slot),
    listed: slot.listed,
    instance: made && sampleOf(run, made),
    spied: slot.spied,
    extras: [...slot.extras],
    instanceOf: slot.instance && classNamed(run, slot.instance),
  } as const;
  const failure = origin.key.endsWith("/error") && !origin.type && origin.label === "the error";
  if (failure && !slot.instance) return { ...base, entries: read, fit: "error" };
  if (!type) return { ...base, entries: read, fit: "untyped" };
  const isDouble = /^double:[^/(]*$/.test(origin.key);
  const filled = base.extras.length === 0 && !slot.instance && !slot.spied
    ? filledIn(run, origin.key, type, read, { left: SMALL_TYPE })
    : undefined;
  if (filled && (filled.length > 0 || isDouble)) {
    const narrowed = slot.narrowed && !isUntyped(run.checker, origin.type);
    return { ...base, entries: filled, fit: narrowed ? "narrowed" : "complete" };
  }
  const entries = slot.parts.size > 0 || isDouble ? read : identifying(run, origin.key, type);
  if (isUntyped(run.checker, origin.type) && !text) return { ...base, entries, fit: "untyped" };
  return { ...base, entries, fit: slot.narrowed ? "narrowed" : filled ? "complete" : "partial" };
}

/** The parts of a sample that the code has set, or that code which cannot be followed may have. */
function overwritten({ value, variant, parts }: Slot): string[] {
  if (value.kind !== "object") return [];
  const declared = variant.type?.getProperties().map(({ name }) => name) ?? [];
  return [...new Set([...value.props.keys(), ...value.open ? [...parts.keys(), ...declared] : []])];
}

/** The entries with every required property added, if the type is small, plain data. */
function filledIn(
  run: Run,
  key: string,
  type: ts.Type,
  read: Entries,
  budget: { left: number },
): Entries | undefined {
  const { checker } = run;
  const properties = checker.getPropertiesOfType(type);
  const opaque = type.getCallSignatures().length + type.getConstructSignatures().length > 0;
  if (opaque || properties.length > 40 || type.flags & ts.TypeFlags.TypeParameter) return undefined;
  const known = new Map(read);
  const entries: Entries = [];
  for (const property of properties) {
    const { name } = property;
    if (name.startsWith("__") || name.startsWith("#") || property.flags & ts.SymbolFlags.Method) {
      return undefined;
    }
    if (isHidden(property)) return undefined;
    if (!known.has(name) && property.flags & ts.SymbolFlags.Optional) continue;
    const sample = known.get(name) ??
      filler(run, `${key}/${name}`, name, typeOfProperty(checker, property), budget);
    if (!sample) return undefined;
    entries.push([name, sample]);
  }
  return [...entries, ...read.filter(([name]) => !type.getProperty(name))];
}

/** A part that nothing reads. One that `tells` its owner from others has a value of its own. */
function filler(
  run: Run,
  key: string,
  name: string,
  type: ts.Type,
  budget: { left: number },
  tells = name === "id" || /\/\d+\//.test(key),
): Sample | undefined {
  if (--budget.left < 0) return undefined;
  const { variants: [variant], nullish } = shapeOf(run.checker, type);
  const base = {
    key,
    name,
    reachable: nullish.length === 0,
    picked: false,
    filler: true,
    opaque: isOpaque(variant?.type ?? type),
  };
  switch (variant?.kind) {
    case "any":
    case "string":
      return {
        ...base,
        kind: "primitive",
        value: tells ? textFor(run, key, name) : plainString(name),
      };
    case "number":
      return {
        ...base,
        kind: "primitive",
        value: tells ? numberFor(run, key, name) : plainNumber(name),
      };
    case "literal": {
      const member = enumMember(run, variant.member);
      return variant.member && !member ? undefined : {
        ...base,
        kind: "primitive",
        value: variant.value,
        member,
        literal: typeof variant.value !== "boolean",
      };
    }
    case "array":
      return isListWithExtras(run.checker, variant.type!)
        ? undefined
        : { ...base, kind: "array", items: [] };
  }
  if (nullish.length > 0) return { ...base, kind: "primitive", value: nullish[0] };
  if (variant?.kind === "built" && variant.class === "Date") {
    return { ...base, kind: "built", class: "Date" };
  }
  const entries = variant?.kind === "object"
    ? filledIn(run, key, variant.type!, [], budget)
    : undefined;
  return entries && { ...base, kind: "object", entries, extras: [], fit: "complete" };
}

/** One property for a sample of which nothing is read, so that it is not equal to any `{}`. */
function identifying(run: Run, key: string, type: ts.Type): Entries {
  const properties = run.checker.getPropertiesOfType(type);
  if (properties.length > 60) return [];
  const candidates = properties.filter((each) => /^[a-z]\w*$/.test(each.name) && !isHidden(each));
  const ids = candidates.filter(({ name }) => name === "id");
  for (const property of [...ids, ...candidates.slice(0, 5)]) {
    const { name } = property;
    const sample = filler(run, `${key}/${name}`, name, typeOfProperty(run.checker, property), {
      left: 1,
    }, true);
    if (sample?.kind === "primitive" && sample.value) return [[name, sample]];
  }
  return [];
}
