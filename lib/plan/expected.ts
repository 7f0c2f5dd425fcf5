import type { Observed, Primitive, Spelling } from "../analysis/test_values.ts";
import type { Code } from "./code.ts";
import { partsOf } from "./code_parts.ts";
import {
  array,
  construct,
  global,
  imported,
  literal,
  member,
  object,
  SUBJECT,
} from "./make_code.ts";
import type { SampleNames } from "./sample_names.ts";

/** Parts of one expected value. Past this, a careful person would check a few and stop. */
export const MAX_PARTS = 24;
export const MAX_ENTRIES = 6;
/** The longest list of which every row is named. */
const MAX_ROWS = 16;
/** The entries that most often say which row of a list it is, the best first. */
const ROW_NAMES = ["name", "field", "key", "label", "title", "code", "id", "value"];
export const MAX_TEXT = 160;

export const ANYTHING: Code = { kind: "matcher", name: "anything", args: [] };

export function instanceOf(type: Code): Code {
  return { kind: "matcher", name: "any", args: [type] };
}

export function containing(entries: readonly (readonly [string, Code])[]): Code {
  return { kind: "matcher", name: "objectContaining", args: [object(entries)] };
}

/** Whether an expected value says nothing that the types do not. */
export function isVague(code: Code): boolean {
  return code.kind === "matcher" && (code.name === "any" || code.name === "anything");
}

function size(value: Observed): number {
  const parts = "items" in value
    ? value.items
    : value.kind === "object"
    ? value.entries.map(([, part]) => part)
    : [];
  return parts.reduce((total, part) => total + size(part), 1);
}

export function isLarge(value: Observed): boolean {
  return size(value) > MAX_PARTS;
}

/** A large list, by what tells its rows apart; or by its first and last, if it is long too. */
function abridged(items: readonly Observed[], names: SampleNames): Code {
  const rows = items.map((item) => new Map(item.kind === "object" ? item.entries : []));
  const plainAt = (row: Map<string, Observed>, key: string): Primitive => {
    const part = row.get(key);
    return part?.kind === "primitive" ? part.value : undefined;
  };
  const variety = (key: string): number =>
    new Set(rows.map((row) => plainAt(row, key)).filter((each) => each !== undefined)).size;
  const keys = [...new Set([...ROW_NAMES, ...rows.flatMap((row) => [...row.keys()])])]
    .map((key) => ({ key, variety: variety(key) })).sort((a, b) => b.variety - a.variety);
  const brief = (item: Observed, at: number): Code | undefined => {
    const best = keys.find(({ key }) => plainAt(rows[at], key) !== undefined)?.key;
    if (best) return containing([[best, expected(rows[at].get(best)!, names)!]]);
    return item.kind === "array" && item.items.length > 0
      ? instanceOf(global("Array"))
      : expected(item, names);
  };
  const isLong = items.length > MAX_ROWS;
  const codes = isLong
    ? [0, items.length - 1].map((at) =>
      size(items[at]) > MAX_ENTRIES ? brief(items[at], at) : expected(items[at], names)
    )
    : items.map(brief);
  if (codes.includes(undefined) || codes.every((code) => isVague(code!))) {
    return instanceOf(global("Array"));
  }
  const list = array(codes as Code[]);
  return isLong ? { kind: "matcher", name: "arrayContaining", args: [list] } : list;
}

/** What a value is expected to equal, or nothing if it may be anything at all. */
export function expected(value: Observed, names: SampleNames): Code | undefined {
  switch (value.kind) {
    case "primitive":
      if (value.copyOf) names.quoted.add(value.copyOf);
      if (typeof value.value !== "string" || value.value.length <= MAX_TEXT) {
        return literal(value.value, value.member);
      }
      return {
        kind: "matcher",
        name: "stringContaining",
        args: [literal(value.value.slice(0, 40))],
      };
    case "subject":
      return SUBJECT;
    case "date":
      return construct(global("Date"), literal(value.text));
    case "collection":
      return collection(value, names);
    case "reference":
      return imported(value.reference);
    case "unknown":
      if (value.spelling) return spelled(value.spelling);
      return value.instanceOf
        ? instanceOf(imported(value.instanceOf))
        : value.present
        ? ANYTHING
        : undefined;
    case "sample":
      return names.reach(value.key) ?? byContents(value.key, names);
    case "array": {
      if (isLarge(value)) return abridged(value.items, names);
      const items = value.items.map((item) => expected(item, names));
      return items.includes(undefined) ? instanceOf(global("Array")) : array(items as Code[]);
    }
    case "object": {
      const chosen = isLarge(value) ? plainest(value.entries) : value.entries;
      const entries = chosen.flatMap(([name, part]) => {
        const code = expected(part, names);
        return code ? [[name, code] as const] : [];
      });
      if (value.exact && entries.length === value.entries.length) return object(entries);
      const telling = entries.filter(([, code]) =>
        !isVague(code) && !(code.kind === "literal" && code.value === undefined)
      );
      if (telling.length > 0) return containing(telling);
      return value.instanceOf ? instanceOf(imported(value.instanceOf)) : ANYTHING;
    }
  }
}

/** Runners differ in what a matcher within a collection means, so it is expected in full or not at all. */
function collection(value: Observed & { kind: "collection" }, names: SampleNames): Code {
  const type = global(value.class);
  const items = isLarge(value) ? [undefined] : value.items.map((item) => expected(item, names));
  if (!items.every((item) => item && isExact(item))) return instanceOf(type);
  if (items.length === 0) return construct(type);
  // The compiler takes a map's types from its first pair.
  const kinds = value.items.map((pair) =>
    "items" in pair &&
    pair.items.map((part) => part.kind === "primitive" && typeof part.value).join()
  );
  const isUniform = items.length === 1 || value.class === "Set" ||
    kinds.every((each) => each === kinds[0] && /^((string|number|boolean),?){2}$/.test(`${each}`));
  const typeArguments = isUniform ? [] : [["unknown"], ["unknown"]];
  return { kind: "new", callee: type, typeArguments, args: [array(items as Code[])] };
}

export function isExact(code: Code): boolean {
  return partsOf(code).every(({ kind }) => kind !== "matcher");
}

/** The smallest entries of a large object that fit into one expectation, in their own order. */
function plainest<Entry extends readonly [string, Observed]>(entries: readonly Entry[]): Entry[] {
  let room = MAX_PARTS;
  const kept = entries.toSorted(([, a], [, b]) => size(a) - size(b)).slice(0, MAX_ENTRIES)
    .filter(([, part]) => (room -= size(part)) >= 0);
  return entries.filter((entry) => kept.includes(entry));
}

function spelled(spelling: Spelling): Code {
  const parts = spelling.map((part) =>
    typeof part === "string"
      ? part
      : part.path.reduce((owner, name) => member(owner, name), imported(part.reference))
  );
  const [first] = parts;
  return parts.length === 1 && typeof first !== "string" ? first : { kind: "template", parts };
}

/** A sample that the test cannot name is known by the plain values that it holds. */
function byContents(key: string, names: SampleNames): Code {
  const sample = names.sample(key);
  if (sample?.kind === "array") {
    return array(
      sample.items.map((item) =>
        item.kind === "primitive" ? literal(item.value, item.member) : byContents(item.key, names)
      ),
    );
  }
  if (sample?.kind !== "object") return ANYTHING;
  const entries = sample.entries.flatMap(([name, part]) => {
    const known = part.kind === "primitive" && part.value !== undefined;
    if (!known || sample.overwritten?.includes(name)) return [];
    names.quoted.add(part.key);
    return [[name, literal(part.value, part.member)] as const];
  });
  return entries.length > 0 ? containing(entries.slice(0, MAX_ENTRIES)) : ANYTHING;
}
