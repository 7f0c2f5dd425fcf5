import { drain } from "../../interpreter/awaiting.ts";
import { apply } from "../../interpreter/calls.ts";
import type { Models } from "../../interpreter/model_table.ts";
import { perRun, type Run } from "../../interpreter/run.ts";
import {
  type Model,
  numberOf,
  some,
  UNDEFINED,
  type Value,
  variadic,
} from "../../interpreter/value.ts";
import { isolation } from "../outside.ts";

/** Timers that one move of the clock may fire. */
const MAX_FIRINGS = 20;

interface Timer {
  readonly due: number;
  readonly every?: number;
  readonly fire: () => void;
  readonly certain: boolean;
  readonly acting: boolean;
}

/** `ticking` says that the test has begun to move it. */
const clockOf = perRun(() => ({ timers: [] as Timer[], now: 0, ticking: false }));

/** Starts a timer on the test's fake clock, and returns what cancels it. */
export function schedule(
  run: Run,
  delay: number | undefined,
  fire: () => void,
  every?: number,
): () => void {
  const clock = clockOf(run);
  isolation(run).add("timers");
  const timer: Timer = {
    due: clock.now + Math.max(delay ?? 0, 0),
    every,
    fire,
    // Fake clocks differ on when a timer fires that another timer has started.
    certain: run.certain && delay !== undefined && !(clock.ticking && delay < 1),
    acting: run.acting,
  };
  clock.timers.push(timer);
  return () => {
    const index = clock.timers.indexOf(timer);
    if (index >= 0) {
      clock.timers.splice(index, 1, ...(run.certain ? [] : [{ ...timer, certain: false }]));
    }
  };
}

/** Moves the clock until the act's own timers have fired, and says how far that is. */
export function advance(run: Run): number | undefined {
  const clock = clockOf(run);
  const own = clock.timers.filter(({ acting, certain }) => acting && certain);
  if (own.length === 0) return undefined;
  // Stopping before any interval fires a second time keeps the calls countable.
  const repeats = clock.timers.filter(({ every }) => every !== undefined).map(({ due, every }) =>
    due + every! - 1
  );
  const end = Math.max(Math.min(Math.max(...own.map(({ due }) => due)), ...repeats), 0);
  clock.ticking = true;
  for (let fired = 0; fired < MAX_FIRINGS; fired++) {
    const [timer] = clock.timers.filter(({ due }) => due <= end).sort((a, b) => a.due - b.due);
    if (!timer) break;
    clock.timers.splice(clock.timers.indexOf(timer), 1);
    clock.now = timer.due;
    run.when(timer.certain, timer.fire);
  }

  drain(run);
  return end;
}

const cancels = new WeakMap<Value, () => void>();

function timer(repeats: boolean): Model {
  return ({ run, args: [callback, delay, ...rest] }) => {
    const time = delay ? numberOf(delay) : 0;
    const handle: Value = { ...some("Object"), of: undefined };
    const fire = (): void => void apply(run, callback, ...rest);
    cancels.set(handle, schedule(run, time, fire, repeats ? Math.max(time ?? 1, 1) : undefined));
    return handle;
  };
}

const cancel: Model = ({ args: [handle = UNDEFINED] }) => {
  cancels.get(handle)?.();
  return UNDEFINED;
};

export const TIMERS: Models = {
  functions: {
    "#setTimeout": variadic(timer(false)),
    "#setInterval": variadic(timer(true)),
    "#clearTimeout": variadic(cancel),
    "#clearInterval": variadic(cancel),
  },
};
