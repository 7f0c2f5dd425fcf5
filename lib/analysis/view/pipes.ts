/** Angular's own pipes, which stay real in a rendering. */
import { get, itemsOf, libraryValue } from "../interpreter/access.ts";
import { Attached } from "../interpreter/attached.ts";
import { apply, callMethod } from "../interpreter/calls.ts";
import { expectForm, expectFormat, expectNumber } from "../interpreter/hints.ts";
import { Dead, type Run } from "../interpreter/run.ts";
import {
  isNullish,
  maybeOneOf,
  numberOf,
  primitive,
  some,
  stringOf,
  UNKNOWN,
  type Value,
} from "../interpreter/value.ts";
import { subscribe } from "../models/libraries/rxjs/streams.ts";

interface CommonPipe {
  readonly class: string;
  /** Whether the view would go wrong with a stand-in that returns its input. */
  readonly reshapes?: boolean;
  /** Never gets `null` or `undefined`. */
  transform(run: Run, value: Value, args: readonly Value[]): Value;
}

/** In the middle of a year, so that no time zone moves it into another. */
const SAMPLE_DATE = "2024-06-15T12:00:00.000Z";

/** A part of each text that is not known in full. */
export const fragments = new Attached<Value, string>();

function holding(fragment: string | undefined): Value {
  const text = some("String");
  if (fragment) fragments.set(text, fragment);
  return text;
}

function refuse(pipe: string): never {
  throw new Dead(`its samples do not suit the ${pipe} pipe`, true);
}

function textPipe(
  name: string,
  change: (text: string) => string | undefined,
): CommonPipe["transform"] {
  return (run, value) => {
    expectForm(run, value, { kind: "string" });
    const text = stringOf(value);
    if (text === undefined) return value.kind === "unknown" ? some("String") : refuse(name);
    const changed = change(text);
    return changed === undefined ? some("String") : primitive(changed);
  };
}

/** `scale` is what the pipe multiplies by. Digits and separators depend on its arguments. */
function numberPipe(name: string, scale = 1): CommonPipe["transform"] {
  return (run, value) => {
    expectNumber(run, value);
    expectFormat(run, value, "42");
    if (value.kind === "unknown") return some("String");
    const number = (numberOf(value) ?? Number(stringOf(value))) * scale;
    if (Number.isNaN(number) && numberOf(value) === undefined) refuse(name);
    return holding(
      Number.isInteger(number) && number > 0 && number < 1000 ? `${number}` : undefined,
    );
  };
}

const date: CommonPipe["transform"] = (run, value, [format]) => {
  const text = stringOf(value);
  if (text === undefined || Number.isNaN(Date.parse(text))) expectFormat(run, value, SAMPLE_DATE);
  const isDate = value.kind === "unknown" || numberOf(value) !== undefined || text === "" ||
    (text !== undefined && /^\d{4}-\d\d-\d\d/.test(text)) ||
    run.slotOf(value)?.variant.kind === "built";
  if (!isDate) refuse("date");
  const showsYear = !format || /yyy|\by\b|^(medium|long|full)(Date)?$/.test(stringOf(format) ?? "");
  return holding(showsYear ? /^(\d{4})-(?!01-01|12-31)/.exec(text ?? "")?.[1] : undefined);
};

const slice: CommonPipe["transform"] = (run, value, args) => {
  if (value.kind === "object" || (value.kind === "primitive" && stringOf(value) === undefined)) {
    refuse("slice");
  }
  return callMethod(run, value, "slice", ...args);
};

const keyvalue: CommonPipe["transform"] = (run, value) => {
  const isPlain = value.kind === "object" && !value.iterate;
  const { items, open } = itemsOf(
    run,
    isPlain ? apply(run, libraryValue(run, "#Object.entries"), value) : UNKNOWN,
  );
  const pairs = items.map((entry) =>
    run.object({ key: get(run, entry, "0"), value: get(run, entry, "1") })
  );
  // Their order is that of a comparison which the view may give.
  return run.array(pairs, open || pairs.length > 1);
};

/** A text that the JSON of a value is sure to hold. */
function firstWords(value: Value): string | undefined {
  const [first = value] = value.kind === "array" && !value.open ? value.items : [];
  return /^[\w ]+$/.exec(stringOf(first) ?? "")?.[0];
}

/** What it shows on the first check. */
const latest: CommonPipe["transform"] = (run, source) => {
  let value: Value = primitive(null);
  if (source.kind === "promise") return value;
  subscribe(run, source, {
    next: (emitted) => void (value = run.certain ? emitted : maybeOneOf([emitted])),
    error: () => void (run.flow.risk ??= "a stream of its view fails"),
    complete() {},
  });
  return value;
};

export const COMMON_PIPES: Readonly<Record<string, CommonPipe>> = {
  async: { class: "AsyncPipe", reshapes: true, transform: latest },
  slice: { class: "SlicePipe", reshapes: true, transform: slice },
  keyvalue: { class: "KeyValuePipe", reshapes: true, transform: keyvalue },
  date: { class: "DatePipe", transform: date },
  number: { class: "DecimalPipe", transform: numberPipe("number") },
  currency: { class: "CurrencyPipe", transform: numberPipe("currency") },
  percent: { class: "PercentPipe", transform: numberPipe("percent", 100) },
  json: {
    class: "JsonPipe",
    transform: (_run, value) => holding(firstWords(value)),
  },
  lowercase: {
    class: "LowerCasePipe",
    transform: textPipe("lowercase", (text) => text.toLowerCase()),
  },
  uppercase: {
    class: "UpperCasePipe",
    transform: textPipe("uppercase", (text) => text.toUpperCase()),
  },
  titlecase: {
    class: "TitleCasePipe",
    transform: textPipe(
      "titlecase",
      (text) =>
        /^[a-z ]*$/i.test(text)
          ? text.toLowerCase().replace(/\b\w/g, (first) => first.toUpperCase())
          : undefined,
    ),
  },
};

export function commonPipe(run: Run, name: string, value: Value, args: readonly Value[]): Value {
  if (isNullish(value)) return name === "json" ? some("String") : primitive(null);
  return COMMON_PIPES[name].transform(run, value, args);
}
