import { set } from "../../interpreter/access.ts";
import { Attached } from "../../interpreter/attached.ts";
import { apply } from "../../interpreter/calls.ts";
import type { Flip } from "../../interpreter/choice.ts";
import { asBoolean, flipsTo, flipTo } from "../../interpreter/conditions.ts";
import { takes } from "../../interpreter/declared.ts";
import { sourceOf } from "../../interpreter/discriminating.ts";
import { forget } from "../../interpreter/forgetting.ts";
import { expectFormat, expectNumber } from "../../interpreter/hints.ts";
import { isAdjustable } from "../../interpreter/inverses.ts";
import { matchingText } from "../../interpreter/matching_text.ts";
import type { Models } from "../../interpreter/model_table.ts";
import { Dead, type Run, Thrown } from "../../interpreter/run.ts";
import { callUnknown } from "../../interpreter/unfollowed.ts";
import {
  type Declared,
  MAX_TEXT,
  type Model,
  native,
  numberOf,
  primitive,
  type PrimitiveValue,
  same,
  some,
  stringOf,
  toNumber,
  UNDEFINED,
  UNKNOWN,
  type Value,
  variadic,
} from "../../interpreter/value.ts";
import { PLAIN_URL } from "../../plain_string.ts";
import type { Primitive } from "../../test_values.ts";
import { collated } from "./sorting.ts";
import { giveWork, soughtFlips, textFlips } from "./text_samples.ts";

/** The longest text that a test writes out to get past a check of its length. */
const MAX_SAMPLE_TEXT = 60;

const patterns = new Attached<Value, RegExp>();

/** Repetition of a repeating group can take exponential time to match. */
const NESTED_REPETITION = /[+*}][^(]*\)[+*{]|\|[^(]*\)[+*{]/;

function regularExpression(run: Run, literal: string): Value {
  const end = literal.lastIndexOf("/");
  let pattern: RegExp;
  try {
    pattern = new RegExp(literal.slice(1, end), literal.slice(end + 1));
  } catch {
    return some("RegExp");
  }
  if (NESTED_REPETITION.test(pattern.source)) return some("RegExp");
  const match = (name: "test" | "exec"): Model => ({ args: [text = UNDEFINED] }) =>
    matched(
      run,
      text,
      pattern,
      compute(run, (regex, given) => (regex as RegExp)[name](given as string), [value, text], true),
    );
  const model = (name: string): Value =>
    name === "test" || name === "exec" ? native(variadic(match(name))) : UNKNOWN;
  const value: Value = { ...run.object(), open: true, model };
  patterns.set(value, pattern);
  return value;
}

/** The result of matching, with the sample that would make it come out the other way. */
function matched(run: Run, text: Value, pattern: RegExp, result: Value): Value {
  const origin = run.choosable(sourceOf(text) ?? text);
  if (!origin || result.kind !== "primitive") return result;
  const other = result.value
    ? (new RegExp(pattern).test("") ? undefined : "")
    : matchingText(pattern, origin.name);
  const flips = other === undefined ? [] : flipTo(run, origin, other);
  run.offer(flips.map((each) => ({ ...each, repair: true })));
  return { ...result, flips };
}

/** A pattern that gives the same answer each time and gives it quickly. */
export function statelessPattern(value: Value): RegExp | undefined {
  const pattern = patterns.get(value);
  return pattern && !/[gy]/.test(pattern.flags) ? pattern : undefined;
}

/** The same, from its source. */
export function patternFrom(run: Run, source: string): RegExp | undefined {
  return statelessPattern(regularExpression(run, `/${source}/`));
}

/** With `g` or `y`, a pattern goes on from where it last matched. Nothing, if that is not known. */
function asPattern(value: Value): RegExp | undefined {
  const pattern = patterns.get(value);
  if (!pattern || value.kind !== "object") return undefined;
  const lastIndex = value.props.has("lastIndex") || value.vagueKeys
    ? numberOf(value.props.get("lastIndex"))
    : 0;
  if (lastIndex === undefined && /[gy]/.test(pattern.flags)) return undefined;
  return Object.assign(new RegExp(pattern), { lastIndex: lastIndex ?? 0 });
}

/** Applies one of the language's own functions to known operands. It changes nothing but patterns. */
function compute(
  run: Run,
  work: (...operands: unknown[]) => unknown,
  args: readonly Value[],
  moves = false,
): Value {
  const operands = args.map((arg) =>
    arg.kind === "primitive" ? arg.value : asPattern(arg) ?? UNKNOWN
  );
  const known = !operands.includes(UNKNOWN);
  let result: unknown;
  try {
    if (known) result = work(...operands);
  } catch (error) {
    throw new Dead(`its samples cause an error: ${(error as Error).message}`);
  }
  for (const [at, arg] of args.entries()) {
    const flags = patterns.get(arg)?.flags ?? "";
    if (!/[gy]/.test(flags)) continue;
    const before = asPattern(arg)?.lastIndex;
    // The methods of a string leave a pattern at its start, unless it is sticky.
    const stays = before === 0 && !moves && !flags.includes("y");
    const after = known ? (operands[at] as RegExp).lastIndex : stays ? 0 : undefined;
    if (after !== before) {
      set(run, arg, "lastIndex", after === undefined ? UNKNOWN : primitive(after));
    }
  }
  const lift = (part: unknown): Value => {
    if (typeof part === "string" && part.length > MAX_TEXT) return some("String");
    if (Array.isArray(part)) return { ...run.array(part.map(lift)), named: "index" in part };
    return part !== null && typeof part === "object" ? UNKNOWN : primitive(part as Primitive);
  };
  return known ? lift(result) : UNKNOWN;
}

function primitiveMember(run: Run, target: PrimitiveValue, name: string): Value {
  const text = stringOf(target);
  if (text !== undefined && name === "length") {
    const { origin } = sourceOf(target) ?? {};
    const resize = (length: number): Flip[] => {
      if (!origin || !Number.isInteger(length) || length < 0 || length > MAX_SAMPLE_TEXT) return [];
      const words = length
        ? `has ${length} ${length === 1 ? "character" : "characters"}`
        : undefined;
      return flipTo(run, origin, "abcdefghij".repeat(length).slice(0, length), words);
    };
    const free = origin && !run.choices.has(origin.key);
    const flips = free ? flipTo(run, origin, text ? "" : origin.name) : [];
    return { ...primitive(text.length, flips), resize };
  }
  const member = Object(target.value)[name];
  if (typeof member !== "function") return member === undefined ? UNDEFINED : primitive(member);
  return native(variadic((invocation) => {
    const { args, self = target } = invocation;
    if (!same(self, target)) {
      return callUnknown(invocation);
    }
    const size = /^(repeat|pad)/.test(name) ? numberOf(args[0]) ?? 0 : 0;
    if (name === "localeCompare") return collated(text, args);
    if (/LocaleString/.test(name) || size > MAX_TEXT) return UNKNOWN;
    if (text !== undefined) {
      giveWork(run, target, name, args[0] && (patterns.get(args[0]) ?? stringOf(args[0])));
    }
    const result = compute(run, (...operands) => member.apply(target.value, operands), args);
    if (/^replace/.test(name) && args[1]?.kind === "function") {
      run.repeatedly(() => apply(run, args[1], some("String"), ...Array(5).fill(UNKNOWN)));
      return some("String");
    }
    if (result.kind !== "primitive" && result.kind !== "array") return result;
    if (name === "match" && patterns.has(args[0])) {
      return matched(run, target, patterns.get(args[0])!, result);
    }
    // What leaves a sample as it is can still be turned by choosing another.
    if (name !== "trim" && result.kind === "primitive" && Object.is(result.value, target.value)) {
      return target;
    }
    const flips = [
      ...textFlips(run, target, name, stringOf(args[0]), result),
      ...soughtFlips(run, target, name, args[0], result),
    ];
    if (result.kind === "array") {
      run.offer(flips);
      // Another sample would be another first piece.
      const [first] = name === "split" ? result.items : [];
      if (first?.kind === "primitive") result.items[0] = { ...first, source: sourceOf(target) };
    }
    if (result.kind !== "primitive") return result;
    const keepsWords = /^(trim\w*|to\w+Case)$/.test(name);
    return { ...result, flips, source: keepsWords ? sourceOf(target) : undefined };
  }));
}

const CONSTANTS: Readonly<Record<string, Primitive>> = {
  "#NaN": NaN,
  "#Infinity": Infinity,
  "#Math.PI": Math.PI,
  "#Number.MAX_SAFE_INTEGER": Number.MAX_SAFE_INTEGER,
};

function pure(work: (...operands: never[]) => unknown, of: string, format?: string): Declared {
  return variadic(({ run, args }) => {
    if (format) expectFormat(run, args[0], format);
    else if (of === "Number") args.forEach((arg) => expectNumber(run, arg));
    // As a callback of `map`, it also gets an index and the list, which one of one operand ignores.
    const operands = (work.length === 1 ? args.slice(0, 1) : args)
      .map((arg) => work === Number || work === isNaN || work.name in Math ? toNumber(arg) : arg);
    const result = compute(run, work as (...operands: unknown[]) => unknown, operands);
    const text = stringOf(result);
    if (of === "String" && text !== undefined && text === stringOf(args[0])) return args[0];
    if (result.kind !== "primitive") return result.kind === "unknown" ? some(of) : result;
    // Each of these leaves a whole number as it is.
    const keeps = /^(floor|ceil|round|trunc|abs)$/.test(work.name) &&
      isAdjustable(operands[0] ?? UNDEFINED);
    return keeps ? { ...result, resize: (wanted) => flipsTo(run, operands[0], wanted) } : result;
  });
}

function messageOf(given: Value): Value {
  if (stringOf(given) !== undefined || (given.kind === "unknown" && given.of === "String")) {
    return given;
  }
  return given.kind !== "primitive"
    ? some("String")
    : primitive(given.value === undefined ? "" : String(given.value));
}

function error(name: string): Declared {
  return takes(2, ({ run, args }) => ({
    ...run.object({ message: messageOf(args[0] ?? UNDEFINED) }),
    open: true,
    class: { kind: "unknown", library: `#${name}` },
  }));
}

const extendingError = takes(2, ({ args: [message = UNDEFINED], self = UNKNOWN }) => {
  if (self.kind === "object") self.props.set("message", messageOf(message));
  return self;
});

const exact = ["abs", "ceil", "floor", "round", "trunc", "sign", "min", "max"] as const;
const errors = ["Error", "TypeError", "RangeError", "SyntaxError"];

export const PRIMITIVES: Models = {
  regularExpression,
  onLend(run, value): void {
    if (/[gy]/.test(patterns.get(value)?.flags ?? "")) forget(run, value);
  },
  member: (run, target, name) =>
    target.kind === "primitive" ? primitiveMember(run, target, name) : undefined,
  value: (_, path) => Object.hasOwn(CONSTANTS, path) ? primitive(CONSTANTS[path]) : undefined,
  functions: {
    ...Object.fromEntries(exact.map((name) => [`#Math.${name}`, pure(Math[name], "Number")])),
    ...Object.fromEntries(
      errors.flatMap((name) => [[`#${name}`, error(name)], [`new #${name}`, error(name)]]),
    ),
    "extends #Error": extendingError,
    "#String": pure(String, "String"),
    "#Number": pure(Number, "Number", "1"),
    "#Boolean": variadic(({ run, args }) => asBoolean(run, args[0] ?? UNDEFINED)),
    "#parseInt": pure(parseInt, "Number", "1"),
    "#parseFloat": pure(parseFloat, "Number", "1"),
    "#Number.parseInt": pure(parseInt, "Number", "1"),
    "#Number.parseFloat": pure(parseFloat, "Number", "1"),
    "#isNaN": pure(isNaN, "Boolean"),
    "#Number.isNaN": pure(Number.isNaN, "Boolean"),
    "#Number.isInteger": pure(Number.isInteger, "Boolean"),
    "#Number.isFinite": pure(Number.isFinite, "Boolean"),
    "#encodeURIComponent": pure(encodeURIComponent, "String"),
    "#decodeURIComponent": pure(decodeURIComponent, "String"),
    "#encodeURI": pure(encodeURI, "String"),
    "#btoa": pure(btoa, "String"),
    "#atob": pure(atob, "String", btoa("{}")),
    "new #RegExp": takes(2, ({ run, args: [first, second = primitive("")] }) => {
      const [source, flags] = [first, second].map(stringOf);
      const isKnown = source !== undefined && /^[a-z]*$/.test(flags ?? "/");
      return isKnown ? regularExpression(run, `/${source}/${flags}`) : some("RegExp");
    }),
    "new #URL": takes(2, ({ run, args }) => {
      const base = args.at(-1);
      expectFormat(run, (base?.kind === "primitive" && base.start) || base, PLAIN_URL);
      const text = stringOf(base);
      if (text !== undefined && !URL.canParse(text)) {
        throw new Thrown(error("TypeError")({ run, args: [] }));
      }
      return some("URL");
    }),
  },
};
