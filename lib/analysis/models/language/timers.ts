import { apply } from "../../interpreter/calls.ts";
import type { Run, Timer } from "../../interpreter/run.ts";
import { type Model, numberOf, some, UNDEFINED, type Value } from "../../interpreter/value.ts";
import { drain } from "./promises.ts";

/** Timers that one move of the clock may fire. */
const MAX_FIRINGS = 20;

/** Starts a timer on the test's fake clock, and returns what cancels it. */
export function schedule(
  run: Run,
  delay: number | undefined,
  fire: () => void,
  every?: number,
): () => void {
  run.isolation.add("timers");
  const timer: Timer = {
    due: run.now + Math.max(delay ?? 0, 0),
    every,
    fire,
    // Fake clocks differ on when a timer fires that another timer has started.
    certain: run.certain && delay !== undefined && !(run.ticking && delay < 1),
    acting: run.acting,
  };
  run.timers.push(timer);
  return () => {
    const index = run.timers.indexOf(timer);
    if (index >= 0) {
      run.timers.splice(index, 1, ...(run.certain ? [] : [{ ...timer, certain: false }]));
    }
  };
}

/** Moves the clock until the act's own timers have fired, and says how far that is. */
export function advance(run: Run): number | undefined {
  const own = run.timers.filter(({ acting, certain }) => acting && certain);
  if (own.length === 0) return undefined;
  // Stopping before any interval fires a second time keeps the calls countable.
  const repeats = run.timers.filter(({ every }) => every !== undefined).map(({ due, every }) =>
    due + every! - 1
  );
  const end = Math.max(Math.min(Math.max(...own.map(({ due }) => due)), ...repeats), 0);
  run.ticking = true;
  for (let fired = 0; fired < MAX_FIRINGS; fired++) {
    const [timer] = run.timers.filter(({ due }) => due <= end).sort((a, b) => a.due - b.due);
    if (!timer) break;
    run.timers.splice(run.timers.indexOf(timer), 1);
    run.now = timer.due;
    run.when(timer.certain, timer.fire);
  }
  run.floating ||= run.jobs.length > 0;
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

export function TIMERS(): Record<string, Model> {
  return {
    "#setTimeout": timer(false),
    "#setInterval": timer(true),
    "#clearTimeout": cancel,
    "#clearInterval": cancel,
  };
}
