import { get, set } from "../../interpreter/access.ts";
import { takes } from "../../interpreter/declared.ts";
import type { Models } from "../../interpreter/model_table.ts";
import type { Run } from "../../interpreter/run.ts";
import { callUnknown } from "../../interpreter/unfollowed.ts";
import {
  lookUp,
  MAX_TEXT,
  native,
  type ObjectValue,
  primitive,
  some,
  stringOf,
  toText,
  UNDEFINED,
  UNKNOWN,
  type Value,
  variadic,
} from "../../interpreter/value.ts";

/** The methods that are followed, with how many arguments each takes. */
const METHODS = { get: 1, getAll: 1, has: 1, set: 2, append: 2, delete: 1, toString: 0 } as const;

function queryOf(given: Value = UNDEFINED): string | undefined {
  if (given.kind === "primitive") {
    return given.value === undefined
      ? ""
      : stringOf(given) && `${new URLSearchParams(stringOf(given))}`;
  }
  if (given.kind !== "object" || given.open || given.class || given.model || given.spreads) return;
  const pairs = [...given.props].map(([name, value]) => [name, toText(value)]);
  const isKnown = !given.vagueKeys &&
    pairs.every(([name, text]) => text !== undefined && /\D/.test(name!));
  return isKnown ? `${new URLSearchParams(pairs as string[][])}` : undefined;
}

function searchParams(run: Run, query: string | undefined): Value {
  const cell = run.object({ query: query === undefined ? UNKNOWN : primitive(query) });
  const current = (): string | undefined =>
    self.open ? undefined : stringOf(get(run, cell, "query"));
  const perform = (name: keyof typeof METHODS, args: readonly Value[]): Value => {
    const texts = args.map(toText);
    const isKnown = current() !== undefined && args.length === METHODS[name] &&
      !texts.includes(undefined);
    const params = new URLSearchParams(current());
    const result = isKnown ? Reflect.apply(params[name], params, texts) : undefined;
    if (/^(set|append|delete)$/.test(name)) {
      const fits = isKnown && `${params}`.length <= MAX_TEXT;
      return set(run, cell, "query", fits ? primitive(`${params}`) : UNKNOWN), UNDEFINED;
    }
    if (!isKnown) return name === "toString" ? some("String") : UNKNOWN;
    return Array.isArray(result)
      ? run.array(result.map((each) => primitive(each)))
      : primitive(result);
  };
  const self: ObjectValue = {
    ...run.object(),
    class: { kind: "unknown", library: "#URLSearchParams" },
    iterate: () => UNKNOWN,
    converted: () => perform("toString", []),
    model: (name) =>
      lookUp(METHODS, name) !== undefined
        ? native(variadic(({ args }) => perform(name as keyof typeof METHODS, args)))
        : name === "size"
        ? some("Number")
        : native(variadic((invocation) => callUnknown({ ...invocation, self }))),
  };
  return self;
}

export const SEARCH_PARAMS: Models = {
  functions: {
    "new #URLSearchParams": takes(1, ({ run, args }) => searchParams(run, queryOf(args[0]))),
  },
};
