/** What a test expects of a value that is too large to copy. */
import type { Observed } from "../analysis/test_values.ts";
import type { Code } from "./code.ts";
import type { Draft } from "./drafts.ts";
import { reading } from "./expectations.ts";
import { isLarge } from "./expected.ts";
import { array, call, expectation, literal, local } from "./make_code.ts";
import type { SampleNames } from "./sample_names.ts";
import type { Claim } from "./sketch.ts";

/** Fewer texts than this are no table, or one that an earlier test has been through. */
const MIN_TEXTS = 12;
/** Data with more blanks than this has them on purpose. */
const MAX_BLANKS = 2;

/** A primitive, an empty list or an empty object, and where it is. */
interface Leaf {
  readonly path: string;
  readonly value: Observed;
}

/** Has the first test that sees a table expect its entries to be filled in. */
export function withTableClaims(drafts: readonly Draft[]): Draft[] {
  const seen = new Set<string>();
  return drafts.map((draft) => {
    if (draft.spare || draft.todo !== undefined) return draft;
    const claims = largeValuesOf(draft).flatMap(([object, actual, value]): Claim[] => {
      const leaves = leavesOf(value, draft.names) ?? [];
      const texts = leaves.flatMap(({ value }) =>
        value.kind === "primitive" && typeof value.value === "string" ? [value.value] : []
      );
      const blanks = leaves.filter(isBlank).map(({ path }) => literal(path));
      const fresh = texts.filter((text) => !seen.has(text));
      if (fresh.length < MIN_TEXTS || blanks.length > MAX_BLANKS) return [];
      for (const text of texts) seen.add(text);
      const found = call({ kind: "specFunction", name: "blanksIn" }, actual);
      const assert = [expectation(found, "toEqual", array(blanks))];
      return [{ verb: "", object, assert, incidental: true }];
    });
    return { ...draft, claims: [...draft.claims, ...claims] };
  });
}

function largeValuesOf({ trace, names, result, ending }: Draft): [string, Code, Observed][] {
  const { outcome } = trace;
  const given: Observed | undefined = outcome.kind === "returns"
    ? outcome.value
    : outcome.kind === "emits" && outcome.exact
    ? { kind: "array", items: outcome.values }
    : undefined;
  const held = trace.changes.filter(({ place, value }) => place.kind === "field" && isLarge(value))
    .map((change): [string, Code, Observed] => [
      change.label,
      reading(change, names, local(result))!,
      change.value,
    ]);
  return given && ending.says && isLarge(given) ? [...held, [result, local(result), given]] : held;
}

/** Nothing, if some part is not known well enough to say that it is no blank. */
function leavesOf(value: Observed, names: SampleNames, path = ""): Leaf[] | undefined {
  const within = (entries: readonly (readonly [string | number, Observed])[]) => {
    const parts = entries.map(([key, part]) => leavesOf(part, names, `${path}/${key}`));
    if (parts.length === 0) return [{ path, value }];
    return parts.includes(undefined) ? undefined : (parts as Leaf[][]).flat();
  };
  switch (value.kind) {
    case "primitive":
      return [{ path, value }];
    case "date":
      return [];
    case "array":
      return within([...value.items.entries()]);
    case "object":
      return value.exact ? within(value.entries) : value.instanceOf ? [] : undefined;
    case "sample":
      return /^(stream|promise|function|built)$/.test(names.sample(value.key)?.kind ?? "")
        ? []
        : undefined;
    case "unknown":
      return /^(Function|Date|Number|Boolean)$/.test(`${value.instanceOf}`) ? [] : undefined;
    default:
      return undefined;
  }
}

function isBlank({ value }: Leaf): boolean {
  return value.kind !== "primitive" || value.value === "" || value.value === undefined;
}
