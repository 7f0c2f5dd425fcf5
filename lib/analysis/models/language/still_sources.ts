/** The clock and the random numbers, which a test holds still once its act reads them. */
import type { Flip } from "../../interpreter/choice.ts";
import { takes } from "../../interpreter/declared.ts";
import type { Models } from "../../interpreter/model_table.ts";
import { perRun, type Run } from "../../interpreter/run.ts";
import { primitive, some, type Value } from "../../interpreter/value.ts";
import { type Held, STILL } from "../../trace.ts";

export const CLOCK_SETTING = { key: "still:clock", usual: STILL.time } as const;
const RANDOM = "still:random";
const HIGH_RANDOM = 0.85;

/** Code that draws more often may be waiting for another number. */
const MAX_DRAWS = 30;

/** What the test of a run holds still. */
export const heldSources = perRun((): { -readonly [Key in keyof Held]: Held[Key] } => ({}));
const draws = perRun(() => ({ count: 0 }));

/** What a module or the set-up reads is left alone, so that not every test has to hold it. */
function mayHold(run: Run, key: string): boolean {
  const { depth, untimed } = run.flow;
  return run.acting && depth > 0 && !untimed && run.certain && !run.hints.get(key)?.inert;
}

/** Has the test set its clock to a time, and says whether it does. */
export function holdClock(run: Run, time: string): boolean {
  if (!mayHold(run, CLOCK_SETTING.key)) return false;
  heldSources(run).time = time;
  return true;
}

/** A fake clock may stop a library's timers too, so a test that waits for one keeps the real clock. */
export function releaseClock(run: Run): void {
  if (heldSources(run).time) run.hint(CLOCK_SETTING.key, { inert: true });
}

function random(run: Run): Value {
  if (!mayHold(run, RANDOM)) return some("Number");
  if (++draws(run).count > MAX_DRAWS) run.hint(RANDOM, { inert: true });
  const isHigh = run.choices.has(RANDOM);
  const value = heldSources(run).random = isHigh ? HIGH_RANDOM : STILL.random;
  const high: Flip = {
    key: RANDOM,
    pick: { kind: "present" },
    label: `Math.random returns ${HIGH_RANDOM}`,
  };
  return primitive(value, isHigh ? undefined : [high]);
}

export const RANDOM_NUMBERS: Models = {
  functions: { "#Math.random": takes(0, ({ run }) => random(run)) },
};
