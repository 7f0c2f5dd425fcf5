/** `HttpParams` and `HttpHeaders`. Neither can change, so each is known in full or not at all. */
import type ts from "typescript";
import { libraryValue } from "../../../interpreter/access.ts";
import { Attached } from "../../../interpreter/attached.ts";
import { apply } from "../../../interpreter/calls.ts";
import { options, takes } from "../../../interpreter/declared.ts";
import type { Models } from "../../../interpreter/model_table.ts";
import { Dead, type Run } from "../../../interpreter/run.ts";
import {
  isNullish,
  lookUp,
  native,
  primitive,
  some,
  stringOf,
  toText,
  UNKNOWN,
  type Value,
} from "../../../interpreter/value.ts";
import { option } from "../doubt.ts";

export const HTTP = "@angular/common/http";

/** Each name with its values, in order. Absent when the names are not known. */
export type Pairs = readonly (readonly [string, readonly Value[]])[] | undefined;
type Kind = "HttpParams" | "HttpHeaders";

const held = new Attached<Value, { readonly pairs: Pairs }>();

/** What all versions of Angular leave as it is in a query, but for the space. */
const PLAIN = /^[\w\-.!~*'()@:$,;=?/ ]*$/;

/** The pairs of an instance, or of an object that stands for one. */
export function pairsOf(run: Run, given: Value | undefined): Pairs {
  if (!given || isNullish(given)) return [];
  if (held.has(given)) return held.get(given)!.pairs;
  if (given.kind !== "object" || given.class) return undefined;
  const entries = apply(run, libraryValue(run, "#Object.entries"), given);
  if (entries.kind !== "array" || entries.open) return undefined;
  const pairs = entries.items.map((entry) => {
    const [name, value] = entry.kind === "array" ? entry.items : [];
    return [stringOf(name), value && valuesOf(value)] as const;
  });
  return pairs.every(([name, values]) => name !== undefined && values) ? pairs as Pairs : undefined;
}

function valuesOf(value: Value): readonly Value[] | undefined {
  if (value.kind === "array") return value.open ? undefined : [...value.items];
  return value.kind === "primitive" || (value.kind === "unknown" && (value.of || value.spelling))
    ? [value]
    : undefined;
}

/** The query string, without its `?`. */
export function queryOf(pairs: Pairs): string | undefined {
  const parts = pairs?.flatMap(([name, values]) =>
    values.map((value) => [name, isNullish(value) ? undefined : toText(value)])
  );
  if (!parts?.flat().every((text) => text !== undefined && PLAIN.test(text))) return undefined;
  return parts.map((part) => part.join("=")).join("&").replaceAll(" ", "%20");
}

export function withPair(
  kind: Kind,
  pairs: Pairs,
  name: Value,
  value?: Value,
  appends = false,
): Pairs {
  const key = stringOf(name);
  const values = value ? valuesOf(value) : [];
  if (!pairs || key === undefined || !values) return undefined;
  if (kind === "HttpHeaders" && values.some(isNullish)) {
    throw new Dead(`its header ${key} has no value`);
  }
  if (kind === "HttpParams" && value?.kind === "array") return undefined;
  const at = placeOf(kind, pairs, key);
  if (!value) return pairs.filter((_, index) => index !== at);
  if (at < 0) return [...pairs, [key, values]];
  return pairs.with(at, [pairs[at][0], appends ? [...pairs[at][1], ...values] : values]);
}

function placeOf(kind: Kind, pairs: NonNullable<Pairs>, name: string): number {
  const plain = (text: string): string => kind === "HttpHeaders" ? text.toLowerCase() : text;
  return pairs.findIndex(([each]) => plain(each) === plain(name));
}

/** `site` names its class, for a test to expect. */
export function instance(run: Run, kind: Kind, pairs: Pairs, site?: ts.Node): Value {
  const copy = (next: Pairs): Value => instance(run, kind, next, site);
  const reading = (read: (values: readonly Value[] | undefined) => Value): Value =>
    native(takes(1, ({ args: [name] }) => {
      const key = stringOf(name);
      return pairs && key !== undefined ? read(pairs[placeOf(kind, pairs, key)]?.[1]) : UNKNOWN;
    }));
  const writing = (appends: boolean): Value =>
    native(
      takes(2, ({ args: [name, value = UNKNOWN] }) =>
        copy(withPair(kind, pairs, name, value, appends))),
    );
  const members: Record<string, () => Value> = {
    set: () => writing(false),
    append: () => writing(true),
    delete: () => native(takes(1, ({ args: [name] }) => copy(withPair(kind, pairs, name)))),
    has: () => reading((values) => values?.length === 0 ? some("Boolean") : primitive(!!values)),
    // Whether a number has become a text by now depends on the version.
    get: () =>
      reading((values) =>
        !values ? primitive(null) : stringOf(values[0]) === undefined ? UNKNOWN : values[0]
      ),
    toString: () =>
      native(takes(0, () => {
        const query = kind === "HttpParams" ? queryOf(pairs) : undefined;
        return query === undefined ? some("String") : primitive(query);
      })),
  };
  const value: Value = {
    ...run.object(),
    open: true,
    class: { kind: "unknown", library: `${HTTP}#${kind}`, name: site },
    model: (name) => lookUp(members, name)?.(),
  };
  held.set(value, { pairs });
  return value;
}

/** The query of an `HttpParams`, if it is one and all of it is known. */
export function queryIn(value: Value): string | undefined {
  const isParams = value.kind === "object" && value.class?.kind === "unknown" &&
    value.class.library === `${HTTP}#HttpParams`;
  return isParams ? queryOf(held.get(value)?.pairs) : undefined;
}

export const PAIRS: Models = {
  functions: {
    [`new ${HTTP}#HttpParams`]: takes(1, ({ run, args: [given], site }) => {
      const isPlain = !given || options("fromObject")(given);
      const pairs = isPlain ? pairsOf(run, option(given, "fromObject")) : undefined;
      return instance(run, "HttpParams", pairs, site?.expression);
    }),
    [`new ${HTTP}#HttpHeaders`]: takes(
      1,
      ({ run, args: [given], site }) =>
        instance(run, "HttpHeaders", pairsOf(run, given), site?.expression),
    ),
  },
};
