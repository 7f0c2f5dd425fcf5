import type { Trigger } from "../analysis/subject.ts";
import type { Primitive } from "../analysis/test_values.ts";
import type { Trace } from "../analysis/trace.ts";
import type { Sketch } from "./sketch.ts";

const MAX_CONDITIONS = 2;
const MAX_OBJECTS = 2;

/** What a test does, and what sets its path apart. */
export function occasionOf(trigger: Trigger, { conditions }: Trace): string[] {
  const others = {
    effects: "its effects run",
    construct: "it is constructed",
    render: "it renders",
  };
  const act = "member" in trigger
    ? `${trigger.member.name} is ${{ call: "called", read: "read", set: "set" }[trigger.kind]}`
    : others[trigger.kind];
  return [act, ...conditions.slice(-MAX_CONDITIONS)];
}

/** Such as "call cart.submit and router.navigate". It names the first two kinds of expectation. */
function promise({ claims, ending: { kind, says } }: Sketch): string {
  const failure = kind === "throws" && says ? [says] : undefined;
  const omitted = claims.filter(({ verb }) => verb === "not call");
  const others = claims.filter(({ verb }) => verb !== "not call" && verb !== "");
  const done = [...others.filter(({ incidental }) => !incidental), ...says ? [says] : []];
  const all = failure ?? [...done.length ? done : others, ...omitted];
  const verbs = [...new Set(all.map(({ verb }) => verb))];
  const shown = omitted.length && !failure
    ? [...new Set([verbs[0], "not call"])]
    : verbs.slice(0, 2);
  return shown.map((verb) => {
    const objects = [
      ...new Set(all.filter((claim) => claim.verb === verb).map(({ object }) => object)),
    ];
    const limit = shown.length > 1 && objects.length > MAX_OBJECTS ? 1 : MAX_OBJECTS;
    const rest = objects.length > limit ? [`${objects.length - limit} more`] : [];
    const named = [...objects.slice(0, limit), ...rest];
    return `${verb} ${
      named.length > 2
        ? `${named.slice(0, -1).join(", ")} and ${named.at(-1)}`
        : named.join(" and ")
    }`.trim();
  }).join(", and ") || "complete";
}

export function titleOf(sketch: Sketch): string {
  if (sketch.act.trigger === "render") return "should render";
  return `when ${sketch.when.join(" and ")} it should ${promise(sketch)}`;
}

/** The title of a test that is left to do. */
export function todoTitle(trigger: Trigger["kind"], when: readonly string[]): string {
  return trigger === "render" ? "should render" : `when ${when.join(" and ")}`;
}

export function primitiveInWords(value: Primitive): string {
  if (typeof value !== "string") return String(value);
  if (value === "") return "an empty string";
  return /^[\w ./:-]{1,30}$/.test(value) ? `"${value}"` : "a string";
}

export function withDistinctTitles<Titled extends { readonly title: string }>(
  tests: readonly Titled[],
): Titled[] {
  const counts = new Map<string, number>();
  return tests.map((test) => {
    const count = (counts.get(test.title) ?? 0) + 1;
    counts.set(test.title, count);
    return count === 1 ? test : { ...test, title: `${test.title} (${count})` };
  });
}
