import type { Trigger } from "../analysis/subject.ts";
import type { Primitive } from "../analysis/test_values.ts";
import type { Trace } from "../analysis/trace.ts";
import { firingInWords } from "./firing_words.ts";
import type { Saying, Sketch } from "./sketch.ts";
import type { Test } from "./spec_plan.ts";

const MAX_CONDITIONS = 2;
const MAX_LENGTH = 90;
const ORDINALS = ["second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth"];

/** When a test runs, in words. */
export interface Occasion {
  /** The title of the `describe` of its member. */
  readonly group?: string;
  /** What it does, such as "save is called". */
  readonly act: string;
  /** Whether a title must say that, as its `describe` does not. */
  readonly spoken: boolean;
  /** What sets its path apart. */
  readonly conditions: readonly string[];
  /** Its other choices, for a title that would else be another's. */
  readonly asides: readonly string[];
}

/** A subject that is `callable` has one member, which needs no `describe`. */
export function occasionOf(trigger: Trigger, trace: Trace, callable: boolean): Occasion {
  const conditions = trace.conditions.slice(-MAX_CONDITIONS);
  const asides = trace.choices.filter((words) => !conditions.includes(words));
  if (trigger.kind === "fire") {
    const act = trace.firing ? firingInWords(trace.firing) : "its event fires";
    return {
      group: trigger.event.handler,
      act,
      spoken: true,
      conditions: conditions.slice(-1),
      asides,
    };
  }
  if (!("member" in trigger)) {
    const acts = {
      effects: "its effects run",
      construct: "it is constructed",
      render: "it renders",
    };
    return { act: acts[trigger.kind], spoken: trigger.kind === "effects", conditions, asides };
  }
  const { kind, member: { name } } = trigger;
  const act = `${kind === "set" ? "it" : name} is ${kind === "call" ? "called" : kind}`;
  return { group: callable ? undefined : name, act, spoken: kind === "set", conditions, asides };
}

/** What a test expects, the most telling first. */
function sayings(
  { claims, ending: { kind, says } }: Sketch,
): (Saying & { readonly incidental?: boolean })[] {
  if (kind === "throws" && says) {
    // An error without a name is most often one that is only passed on.
    const done = says.object ? [] : claims.filter(({ commands, loose }) => commands && !loose);
    return [...done.slice(-1), says];
  }
  const said = claims.filter(({ verb }) => verb !== "");
  const done = said.filter(({ incidental }) => !incidental);
  const calls = done.filter(({ verb }) => verb === "call");
  // The last call is most often what the others lead up to.
  return [
    ...done.filter(({ leads }) => leads),
    ...calls.slice(-1),
    ...says ? [says] : [],
    ...done.filter(({ leads, verb }) => !leads && verb !== "call"),
    ...calls.slice(0, -1).reverse(),
    ...said.filter(({ verb, incidental }) => incidental && verb.startsWith("not ")),
    ...said.filter(({ verb, incidental }) => incidental && !verb.startsWith("not ")),
  ];
}

/** Ways to word what a test expects above all, the fullest first; and then what else it expects. */
function outcomes(sketch: Sketch): { main: string[]; lesser: string[] } {
  const all = sayings(sketch);
  const phrase = ({ verb, object, detail }: Saying): string =>
    [verb, object, detail].filter((part) => part).join(" ");
  const [first, ...rest] = all;
  if (!first) {
    return { main: [sketch.act.trigger === "render" ? "render" : "complete"], lesser: [] };
  }
  const others = rest.filter((each) => phrase(each) !== phrase(first));
  const second = others.find(({ verb }) => verb.startsWith("not ")) ??
    others.find(({ incidental }) => !incidental || first.incidental);
  const isAlike = second?.verb === first.verb;
  const [one, other] = isAlike && first.verb === "call" ? [second, first] : [first, second];
  const both = other &&
    [`${phrase(one.detail === other.detail ? { ...one, detail: "" } : one)} and ${
      phrase(isAlike ? { ...other, verb: "" } : other)
    }`];
  const brief = { ...first, object: first.object.replace(/^[\w$.]+\.(?=\w)/, ""), detail: "" };
  const bare = /^(throw|reject|fail)\b/.exec(first.verb)?.slice(0, 1) ?? [];
  const forms = [first, { ...first, detail: "" }, brief].map(phrase);
  return { main: [...both ?? [], ...forms, ...bare], lesser: rest.map(phrase) };
}

function sentence(outcome: string, conditions: readonly string[]): string {
  return `should ${outcome}${conditions.length ? ` when ${conditions.join(" and ")}` : ""}`;
}

function shortened(title: string, limit = MAX_LENGTH): string {
  if (title.length <= limit) return title;
  // The start of a long path says least.
  const plain = title.replace(/[\w$[\]]+\.(?=[\w$]+)/, "");
  return plain === title
    ? title.slice(0, limit + 1).replace(/\s+\S*$|.$/, "")
    : shortened(plain, limit);
}

/** The titles that a test could have, the best first. Each starts with that of its `describe`. */
export function titlesOf(sketch: Sketch): string[] {
  const { group, act, spoken, conditions, asides } = sketch.occasion;
  const start = spoken ? [act] : [];
  const { main, lesser } = outcomes(sketch);
  const fitting = (lists: readonly (readonly string[])[], said: readonly string[]): string[] =>
    said.flatMap((outcome, at) =>
      // Two outcomes are not worth a condition that is cut short.
      lists.slice(0, at === 0 ? 1 : undefined).map((list) => sentence(outcome, [...start, ...list]))
    )
      .filter(({ length }) => length <= MAX_LENGTH);
  const briefly = (list: readonly string[]): string[] =>
    list.map((words) => words.replace(/^[\w$]+\.(?=[\w$.[\]]+ is )/, ""));
  const last = conditions.slice(-1);
  const withAsides = asides.toReversed().flatMap((aside) => [[...last, aside], [aside]]);
  // A test that can say two conditions must not pass for one with the last alone.
  const [best] = [
    ...fitting([conditions, briefly(conditions)], main),
    ...fitting([last, briefly(last)], main),
  ];
  const titles = [
    ...best ? [best] : [],
    ...withAsides.flatMap((list) => fitting([list], main.slice(0, 2))),
    ...[conditions, last].flatMap((list) => fitting([list], [...main.slice(0, 2), ...lesser])),
    shortened(sentence(main.at(-1)!, [...start, ...last])),
  ];
  return titles.map((title) => inGroup(group, title));
}

/** The title of a test that is left to do. */
export function todoTitle({ group, act, spoken, conditions }: Occasion): string {
  const outcome = { "it renders": "render", "it is constructed": "construct" }[act] ?? "be tested";
  return inGroup(group, shortened(sentence(outcome, [...spoken ? [act] : [], ...conditions])));
}

function inGroup(group: string | undefined, title: string): string {
  return group === undefined ? title : `${group} ${title}`;
}

/** A test's title within the `describe` of its member. */
export function innerTitle({ group, title }: Pick<Test, "group" | "title">): string {
  return group !== undefined && title.startsWith(`${group} `)
    ? title.slice(group.length + 1)
    : title;
}

export function primitiveInWords(value: Primitive): string {
  if (typeof value !== "string") return String(value);
  if (value === "") return "an empty string";
  return /^[\p{L}\d_ .,/:@#!?&=+()-]{1,30}$/u.test(value) ? `"${value}"` : "a string";
}

/** Gives each test the first of its titles that no earlier one has. */
export function withDistinctTitles(tests: readonly Test[]): Test[] {
  const taken = new Set<string>();
  return tests.map((test) => {
    const numbered = (ordinal: string): string => {
      const end = ` in a ${ordinal} case`;
      return inGroup(test.group, shortened(innerTitle(test), MAX_LENGTH - end.length) + end);
    };
    const title = [test.title, ...test.titles ?? [], ...ORDINALS.map(numbered)]
      .find((each) => !taken.has(each)) ?? numbered(`${taken.size}th`);
    taken.add(title);
    return { ...test, title };
  });
}
