import type { Primitive } from "../../analysis/test_values.ts";

/** A value as a probe saw it. */
export type Seen =
  | { readonly kind: "primitive"; readonly value: Primitive }
  /** An object that the test has a name for. */
  | { readonly kind: "named"; readonly role: "subject" | "double" | "local"; readonly name: string }
  /** `items` are the first of them. */
  | { readonly kind: "array"; readonly length: number; readonly items: readonly Seen[] }
  /** What `new class(from)` would make. */
  | { readonly kind: "built"; readonly class: "Date" | "Map" | "Set"; readonly from: Seen }
  | {
    readonly kind: "object";
    /** Absent for a plain object. */
    readonly class?: string;
    /** Whether it is a plain object with these entries and no others. */
    readonly exact: boolean;
    readonly entries: readonly (readonly [string, Seen])[];
    readonly readings: readonly (readonly [method: string, argument: string | null, Seen])[];
  }
  /** It varies, or a literal cannot say it. `of` is its global class. */
  | { readonly kind: "vague"; readonly of?: string; readonly present: boolean };

/** What a probe saw of one test. Each key is a list as JSON, such as `["state","total","signal"]`. */
export type Sighting = Readonly<Record<string, Seen>>;

export interface ProbeRecord {
  readonly id: string;
  readonly seen: Sighting;
  /** Texts that would tie a spec to the machine. */
  readonly machine: readonly string[];
}

const PARSERS: Readonly<Record<string, (text: string) => Primitive>> = {
  string: String,
  number: Number,
  bigint: BigInt,
  boolean: (text) => text === "true",
  null: () => null,
  undefined: () => undefined,
};

/** The last record of each probe, by its id. */
export function readRecords(texts: readonly string[]): Map<string, ProbeRecord> {
  const records = texts.map((text): ProbeRecord =>
    JSON.parse(
      text,
      (_, part) =>
        part?.kind === "primitive"
          ? { kind: "primitive", value: PARSERS[part.type](part.text) }
          : part,
    )
  );
  return new Map(records.map((record) => [record.id, record]));
}

export function at(sighting: Sighting, ...key: (string | number)[]): Seen | undefined {
  return sighting[JSON.stringify(key)];
}

export function valueOf(seen: Seen | undefined): Primitive {
  return seen?.kind === "primitive" ? seen.value : undefined;
}

/** All that was seen of one kind, each with the rest of its key. */
export function allOf(sighting: Sighting, kind: string): [string[], Seen][] {
  return Object.entries(sighting).flatMap(([text, seen]): [string[], Seen][] => {
    const [first, ...rest] = JSON.parse(text);
    return first === kind ? [[rest, seen]] : [];
  });
}

/** What two sightings of one test have in common. The rest is vague. */
export function agreed(a: Sighting, b: Sighting): Sighting {
  return Object.fromEntries(
    Object.keys({ ...a, ...b }).map((key) => [key, common(a[key], b[key])]),
  );
}

function common(a: Seen | undefined, b: Seen | undefined): Seen {
  if (!a || !b) return { kind: "vague", present: false };
  if (a.kind === "primitive" && b.kind === "primitive" && Object.is(a.value, b.value)) return a;
  if (a.kind === "named" && b.kind === "named" && a.role === b.role && a.name === b.name) return a;
  if (a.kind === "array" && b.kind === "array" && a.length === b.length) {
    return { ...a, items: a.items.map((item, index) => common(item, b.items[index])) };
  }
  if (a.kind === "built" && b.kind === "built" && a.class === b.class) {
    return { ...a, from: common(a.from, b.from) };
  }
  if (a.kind === "object" && b.kind === "object" && a.class === b.class) {
    const others = new Map(b.entries);
    const entries = a.entries.filter(([key]) => others.has(key))
      .map(([key, part]) => [key, common(part, others.get(key))] as const);
    const readings = a.readings.map(([method, argument, part]) => {
      const other = b.readings.find((each) => each[0] === method && each[1] === argument);
      return [method, argument, common(part, other?.[2])] as const;
    });
    const isWhole = entries.length === a.entries.length && entries.length === others.size;
    return { ...a, entries, readings, exact: a.exact && b.exact && isWhole };
  }
  const of = classOf(a) === classOf(b) ? classOf(a) : undefined;
  return { kind: "vague", of, present: isPresent(a) && isPresent(b) };
}

function classOf(seen: Seen): string | undefined {
  if (seen.kind === "vague") return seen.of;
  if (seen.kind === "array") return "Array";
  if (seen.kind !== "primitive") return undefined;
  const classes: Record<string, string> = {
    string: "String",
    number: "Number",
    boolean: "Boolean",
  };
  return classes[typeof seen.value];
}

function isPresent(seen: Seen): boolean {
  if (seen.kind === "primitive") return (seen.value ?? null) !== null;
  return seen.kind !== "vague" || seen.present;
}
