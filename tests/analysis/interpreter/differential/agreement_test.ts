import { strictEqual } from "node:assert";
import { disagreement } from "./agreement.ts";
import type { Event } from "./domain.ts";

/** `a1` is a certain 1 on channel a, `a?` a certain unknown value, and `a~` an unsure event. */
const events = (text: string): Event[] =>
  text.split(" ").filter(Boolean).map(([channel, value]) => ({
    channel,
    certain: value !== "~",
    value: /\d/.test(value) ? { kind: "primitive", value } : { kind: "unknown" },
  }));

const ROWS: [claimed: string, real: string, agrees: boolean][] = [
  ["a1 a?", "a1 a2", true],
  ["a1 a~ a3", "a1 a2 a2 a3 a4", true],
  ["a~", "", true],
  ["a1", "a2", false],
  ["a1", "a1 a1", false],
  ["a?", "", false],
  ["", "a1", false],
  ["a1 a~", "a2 a1", false],
  ["a~ a3", "a1", false],
  ["a1 b1", "b1 a1", false],
];

for (const [claimed, real, agrees] of ROWS) {
  Deno.test(`the claim "${claimed}" ${agrees ? "fits" : "does not fit"} "${real}"`, () => {
    const fault = disagreement({ events: events(claimed), dead: false }, { events: events(real) });
    strictEqual(fault === undefined, agrees);
  });
}
