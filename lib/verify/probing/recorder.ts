import type { KnownClass } from "../../analysis/subject.ts";
import type { Code, Statement } from "../../plan/code.ts";
import {
  ANYTHING,
  containing,
  instanceOf,
  isExact,
  isVague,
  MAX_ENTRIES,
  MAX_PARTS,
  MAX_TEXT,
} from "../../plan/expected.ts";
import {
  array,
  call,
  construct,
  expectation,
  global,
  helper,
  imported,
  literal,
  local,
  member,
  object,
  SUBJECT,
} from "../../plan/make_code.ts";
import type { Secrets } from "./secrets.ts";
import type { Seen } from "./sighting.ts";

type Of<Kind> = Seen & { readonly kind: Kind };
type Entries = (readonly [string, Code])[];

/** Where a test can read a value. The compiler knows nothing of the parts of an `opaque` one. */
export interface Spot {
  readonly code: Code;
  readonly opaque?: boolean;
}

/** Expectations that go beside a matcher, for the parts that it cannot express. */
export type Asides = Statement[];

const MAX_ASIDES = 4;
/** Names that say that a member is a library's own business. */
const INTERNAL = /^[_$ɵ]/;

/** Writes what a probe saw as the expectations that a person would write. */
export class Recorder {
  constructor(readonly classes: readonly KnownClass[], readonly secrets: Secrets) {}

  /** A bundler may have put `_` before the name of a class, or a number after it. */
  classOf({ class: seen }: Of<"object">): KnownClass | undefined {
    const names = [seen, seen?.replace(/^_+|\$?\d+$/g, "")];
    return names.flatMap((name) => this.classes.filter((known) => known.name === name))[0];
  }

  /** Expects a spot to hold a value; nothing, if nothing telling is known. `held` is known to match. */
  equalities(spot: Spot, seen: Seen, held?: Code): Statement[] {
    const actual = spot.code;
    if (seen.kind === "primitive" && isFraction(seen.value)) return [closeTo(actual, seen.value)];
    const asides: Asides = [];
    if (seen.kind === "array" && !isSmall(seen)) {
      const length = expectation(within(spot, "length").code, "toBe", literal(seen.length));
      if (held && !isVague(held)) {
        return [...held.kind === "array" ? [] : [length], matching(actual, held)];
      }
      return [length, ...this.equalities(within(spot, 0), seen.items[0])];
    }
    const code = this.expected(spot, seen, asides, held);
    const known = seen.kind === "object" ? this.classOf(seen) : undefined;
    const type = known ? [expectation(actual, "toBeInstanceOf", imported(known.reference))] : [];
    return [...type, ...code && !isVague(code) ? [matching(actual, code)] : [], ...asides];
  }

  /** What a value is expected to equal, or nothing if it may be anything at all. */
  expected(spot: Spot | undefined, seen: Seen, asides: Asides, held?: Code): Code | undefined {
    // The plan's own words are better than a literal: they name samples, enums and constants.
    if (held && isExact(held)) return held;
    const code = this.#written(spot, seen, asides, held);
    return held && (!code || isVague(code)) ? held : code;
  }

  #written(spot: Spot | undefined, seen: Seen, asides: Asides, held?: Code): Code | undefined {
    switch (seen.kind) {
      case "primitive":
        if (typeof seen.value === "string") return this.#text(seen.value);
        if (!isFraction(seen.value) || String(seen.value).length < 12) return literal(seen.value);
        if (spot && asides.length < MAX_ASIDES) asides.push(closeTo(spot.code, seen.value));
        return instanceOf(global("Number"));
      case "named":
        if (seen.role === "subject") return SUBJECT;
        return seen.role === "local" ? local(seen.name) : { kind: "double", name: seen.name };
      case "vague":
        return seen.of ? instanceOf(global(seen.of)) : seen.present ? ANYTHING : undefined;
      case "built": {
        const from = this.#written(undefined, seen.from, []);
        if (!from || !isExact(from)) return instanceOf(global(seen.class));
        const isEmpty = from.kind === "array" && from.items.length === 0;
        return construct(global(seen.class), ...isEmpty ? [] : [from]);
      }
      case "array": {
        const known = held?.kind === "array" ? held.items : [];
        const items = isSmall(seen)
          ? seen.items.map((item, i) =>
            this.expected(spot && within(spot, i), item, asides, known[i])
          )
          : [undefined];
        return items.includes(undefined) ? instanceOf(global("Array")) : array(items as Code[]);
      }
      case "object":
        return this.#object(spot, seen, asides, held);
    }
  }

  #text(text: string): Code {
    const parts = this.secrets.split(text);
    if (parts.length === 1 && text.length <= MAX_TEXT) return literal(text);
    const [part] = parts.map((each) => each.slice(0, 40)).sort((a, b) => b.length - a.length);
    return /[\p{L}\d]{2}/u.test(part)
      ? { kind: "matcher", name: "stringContaining", args: [literal(part)] }
      : instanceOf(global("String"));
  }

  #object(spot: Spot | undefined, seen: Of<"object">, asides: Asides, held?: Code): Code {
    const known = this.classOf(seen);
    const anyOfClass = known ? instanceOf(imported(known.reference)) : ANYTHING;
    if (seen.readings.length > 0 && !known?.hidden) {
      for (const [method, argument, value] of spot ? seen.readings : []) {
        const code = method === "toString"
          ? call(global("String"), spot!.code)
          : call(within(spot!, method).code, ...argument === null ? [] : [literal(argument)]);
        if (asides.length < MAX_ASIDES) asides.push(...this.equalities({ code }, value));
      }
      return anyOfClass;
    }
    const [given] = held?.kind === "matcher" ? held.args : [held];
    const heldEntries = new Map(given?.kind === "object" ? given.entries : []);
    const isInstance = seen.class !== undefined;
    const isTelling = (name: string, part: Seen): boolean =>
      this.secrets.split(name).length === 1 &&
      !(isInstance && (INTERNAL.test(name) || known?.hidden?.includes(name))) &&
      // The depths of a library's instance are its own affair.
      (size(part) === 1 || (isSmall(seen) && (!isInstance || known?.hidden !== undefined)));
    const chosen = seen.entries.filter(([name, part]) =>
      heldEntries.has(name) || isTelling(name, part)
    );
    const entries: Entries = chosen.flatMap(([name, part]) => {
      const code = this.expected(spot && within(spot, name), part, asides, heldEntries.get(name));
      return code ? [[name, code] as const] : [];
    });
    if (seen.exact && entries.length === seen.entries.length) return object(entries);
    const telling = entries.filter(([name, code]) =>
      !isVague(code) &&
      (heldEntries.has(name) || code.kind !== "literal" || (code.value ?? null) !== null)
    );
    const kept = telling.filter(([name], index) => index < MAX_ENTRIES || heldEntries.has(name));
    // A probe reads no getter, which the plan may have expected something of.
    kept.push(...[...heldEntries].filter(([name]) => !entries.some(([other]) => other === name)));
    return kept.length > 0 ? containing(kept) : anyOfClass;
  }
}

export function within({ code, opaque }: Spot, name: string | number): Spot {
  const isListed = opaque && (typeof name === "number" || name === "length") &&
    code.kind === "local";
  if (isListed) return { code: member(code, name), opaque: name !== "length" };
  return { code: member(opaque ? helper("stub", [code]) : code, name) };
}

function matching(actual: Code, code: Code): Statement {
  if (code.kind === "matcher" && code.name === "stringContaining") {
    return expectation(actual, "toContain", ...code.args);
  }
  if (code.kind === "literal" && (code.value ?? null) === null) {
    return expectation(actual, code.value === null ? "toBeNull" : "toBeUndefined");
  }
  const isSame = (code.kind === "literal" && !Number.isNaN(code.value)) || code.kind === "subject";
  return expectation(actual, isSame ? "toBe" : "toEqual", code);
}

function isFraction(value: unknown): value is number {
  return Number.isFinite(value) && !Number.isInteger(value);
}

/** Five digits after the point, or after the zeros that follow it. */
function closeTo(actual: Code, value: number): Statement {
  const digits = Math.min(5 + Math.max(0, -Math.ceil(Math.log10(Math.abs(value)))), 99);
  const rounded = literal(Number(value.toFixed(digits + 1)));
  return expectation(actual, "toBeCloseTo", rounded, literal(digits));
}

function size(seen: Seen): number {
  if (seen.kind === "built") return seen.class === "Date" ? 1 : size(seen.from);
  if (seen.kind === "array") {
    return seen.items.reduce((sum, item) => sum + size(item), 1 + seen.length - seen.items.length);
  }
  if (seen.kind !== "object" || seen.readings.length > 0) return 1;
  return seen.entries.reduce((sum, [, part]) => sum + size(part), 1);
}

function isSmall(seen: Seen): boolean {
  return size(seen) <= MAX_PARTS;
}
