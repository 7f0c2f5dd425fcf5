/** `Date`. A test may run in any time zone, so a date is known in UTC or on the local clock, not both. */
import { get, set } from "../../interpreter/access.ts";
import { Attached } from "../../interpreter/attached.ts";
import { type Flip, type Origin, varied } from "../../interpreter/choice.ts";
import { takes } from "../../interpreter/declared.ts";
import { expectFormat, shapeAt } from "../../interpreter/hints.ts";
import type { Models } from "../../interpreter/model_table.ts";
import type { Run } from "../../interpreter/run.ts";
import { countFor } from "../../interpreter/plain_values.ts";
import type { Slot } from "../../interpreter/slot.ts";
import {
  type Invocation,
  native,
  numberOf,
  type ObjectValue,
  primitive,
  some,
  stringOf,
  UNKNOWN,
  type Value,
  variadic,
} from "../../interpreter/value.ts";
import { DAY, PLAIN_DATE, plainDate } from "../../plain_string.ts";
import { type Moment, momentOf, textOf } from "./moments.ts";
import { CLOCK_SETTING, holdClock } from "./still_sources.ts";
import { timeOf } from "./timers.ts";

/** The input of the test that a date's time comes from. */
interface Source {
  /** The key of the choice that sets it. */
  readonly key: string;
  readonly label: string;
  /** Starts again with the same figures on the local clock. */
  readonly localise: () => void;
}

interface DateState {
  readonly local: boolean;
  /** Holds its `time`. */
  readonly cell: ObjectValue;
  readonly source?: Source;
  /** The time that its source gave it. */
  readonly given?: number;
  wasRead?: boolean;
}

const states = new Attached<Value, DateState>();

const PART = /^(get|set)(UTC)?(FullYear|Month|Date|Day|Hours|Minutes|Seconds|Milliseconds)$/;
const PART_SIZES: Readonly<Record<string, number>> = {
  Month: 12,
  Day: 7,
  Hours: 24,
  Minutes: 60,
  Seconds: 60,
  Milliseconds: 1000,
};

/** What a date holds now, if the value is one and that is known. */
export function momentIn(value: Value): Moment | undefined {
  const state = states.get(value);
  const time = state && !(value as ObjectValue).open && numberOf(state.cell.props.get("time"));
  return typeof time === "number" && textOf({ time, local: false })
    ? { time, local: state!.local }
    : undefined;
}

/** How a test writes a sample date, and whether the code has looked at its time. */
export function sampleDate(value: Value): { text?: string; timed?: boolean } {
  const { given, local = false, wasRead } = states.get(value) ?? {};
  return given === undefined ? {} : { text: textOf({ time: given, local }), timed: wasRead };
}

function dateValue(run: Run, moment: Moment | undefined, source?: Source): Value {
  if (!moment) return some("Date");
  const cell = run.object({ time: primitive(moment.time) });
  const self: ObjectValue = {
    ...run.object(),
    class: { kind: "unknown", library: "#Date", ancestors: [] },
    model: (name) => name in Date.prototype ? method(run, self, name) : undefined,
    converted: (hint) => hint === "number" ? timestamp(run, self) : some("String"),
  };
  states.set(self, { local: moment.local, cell, source, given: moment.time });
  return self;
}

function read(run: Run, date: Value): Moment | undefined {
  const state = states.get(date)!;
  state.wasRead = true;
  return get(run, state.cell, "time").kind === "primitive" ? momentIn(date) : undefined;
}

/** The choice that would give a date this time, as long as it has the one that its source gave. */
function flipsTo(date: Value, time: number): Flip[] {
  const { source, given, local } = states.get(date)!;
  const value = textOf({ time, local });
  if (!source || !value || momentIn(date)?.time !== given) return [];
  const words = value.replace(/:00(\.000)?Z?$/, "").replace("T", " ");
  return [{
    key: source.key,
    pick: { kind: "value", value },
    label: `${source.label} is ${words}`,
  }];
}

function timestamp(run: Run, date: Value): Value {
  const moment = read(run, date);
  if (!moment || moment.local) return some("Number");
  return { ...primitive(moment.time), resize: (time) => flipsTo(date, time) };
}

function method(run: Run, date: ObjectValue, name: string): Value {
  if (name === "getTime" || name === "valueOf") return native(takes(0, () => timestamp(run, date)));
  if (name === "toISOString" || name === "toJSON") {
    return native(variadic(() => {
      const moment = read(run, date);
      return moment && !moment.local ? primitive(textOf(moment)) : some("String");
    }));
  }
  const [, verb, zone, part] = PART.exec(name) ?? [];
  const local = !!part && !zone;
  const known = (): Moment | undefined => {
    const moment = read(run, date);
    if (moment && local && !moment.local) states.get(date)!.source?.localise();
    return moment?.local === local ? moment : undefined;
  };
  if (verb === "get") return native(takes(0, () => partOf(run, date, known(), part)));
  if (!name.startsWith("set")) {
    return native(variadic(() => some(name.startsWith("to") ? "String" : "Number")));
  }
  return native(variadic(({ args }) => {
    const moment = part || name === "setTime" ? known() : undefined;
    const numbers = args.map(numberOf);
    const time = moment && !numbers.includes(undefined)
      ? primitive(apply(moment.time, part ? `setUTC${part}` : name, numbers as number[]))
      : some("Number");
    set(run, states.get(date)!.cell, "time", time);
    return local ? some("Number") : time;
  }));
}

function apply(time: number, name: string, args: readonly number[] = []): number {
  const date = new Date(time);
  return Reflect.apply(Reflect.get(date, name), date, args);
}

function partOf(run: Run, date: Value, moment: Moment | undefined, part: string): Value {
  if (!moment) return some("Number");
  const value = apply(moment.time, `getUTC${part}`);
  const resize = (wanted: number): Flip[] => {
    if (!Number.isInteger(wanted) || wanted < 0 || wanted >= (PART_SIZES[part] ?? 10_000)) {
      return [];
    }
    return flipsTo(
      date,
      part === "Day"
        ? moment.time + (wanted - value) * DAY
        : apply(moment.time, `setUTC${part}`, [wanted]),
    );
  };
  run.offer(resize(value + 1).map(varied));
  return { ...primitive(value), resize };
}

/** A date of the test's, which is what a run has chosen, or else `usual`. */
function chosen(run: Run, key: string, label: string, usual: string): [Moment, Source] {
  const pick = run.choices.get(key);
  const picked = pick?.kind === "value" ? momentOf(`${pick.value}`) : undefined;
  const local = !!run.hints.get(key)?.local;
  const localise = (): void => picked ? undefined : run.hint(key, { local: true });
  return [picked ?? { ...momentOf(usual)!, local }, { key, label, localise }];
}

function now(run: Run): Value {
  const [start, source] = chosen(run, CLOCK_SETTING.key, "the time", CLOCK_SETTING.usual);
  if (!holdClock(run, textOf(start)!)) return some("Date");
  const passed = timeOf(run);
  return dateValue(run, { ...start, time: start.time + passed }, passed ? undefined : source);
}

function sample(run: Run, { origin, variant }: Slot): Value | undefined {
  if (variant.kind !== "built" || variant.class !== "Date") return undefined;
  const usual = plainDate(countFor(run, origin.key));
  const date = dateValue(run, ...chosen(run, `${origin.key}/time`, origin.label, usual));
  // It is there before the code runs, whenever that first reads it.
  Object.assign(states.get(date)!.cell, { epoch: 0 });
  return Object.assign(date, { epoch: 0 });
}

/** A text sample that is parsed can be chosen as a date can. */
function sourceOfText(run: Run, { key, label }: Origin, text: string): Source {
  const localise = (): void => {
    if (!run.choices.has(key)) run.rehint(key, { value: text.replace(/(\.000)?Z$/, "") });
  };
  return { key, label, localise };
}

function made({ run, args }: Invocation): Value {
  const [first] = args;
  if (!first) return now(run);
  if (args.length > 1) return dateValue(run, fromParts(args, true));
  expectFormat(run, first, PLAIN_DATE);
  const original = states.get(first);
  if (original) {
    const moment = read(run, first);
    return dateValue(run, moment, moment?.time === original.given ? original.source : undefined);
  }
  const [text, time] = [stringOf(first), numberOf(first)];
  if (text === undefined) {
    return dateValue(run, Number.isInteger(time) ? { time: time!, local: false } : undefined);
  }
  const { origin } = run.slotOf(first) ?? {};
  const takesAnyText = origin &&
    shapeAt(run, origin).variants.some(({ kind }) => kind === "string" || kind === "any");
  const source = takesAnyText && text.includes("T") ? sourceOfText(run, origin, text) : undefined;
  return dateValue(run, momentOf(text), source);
}

function fromParts(args: readonly Value[], local: boolean): Moment | undefined {
  const [year, ...rest] = args.map(numberOf);
  if (year === undefined || rest.includes(undefined)) return undefined;
  const time = Date.UTC(year, ...rest as number[]);
  return Number.isNaN(time) ? undefined : { time, local };
}

function timeIn(run: Run, date: Value): Value {
  return states.has(date) ? timestamp(run, date) : some("Number");
}

export const DATES: Models = {
  sample,
  functions: {
    "new #Date": variadic(made),
    "#Date.now": variadic(({ run }) => timeIn(run, now(run))),
    "#Date.parse": takes(1, (call) => {
      const isText = stringOf(call.args[0] ?? UNKNOWN) !== undefined;
      return isText ? timeIn(call.run, made(call)) : some("Number");
    }),
    "#Date.UTC": variadic(({ run, args }) => timeIn(run, dateValue(run, fromParts(args, false)))),
  },
};
