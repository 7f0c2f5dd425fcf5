import { Attached } from "../../interpreter/attached.ts";
import { apply } from "../../interpreter/calls.ts";
import type { Models } from "../../interpreter/model_table.ts";
import { drain } from "../../interpreter/promise_queue.ts";
import { Dead, perRun, type Run } from "../../interpreter/run.ts";
import {
  isNullish,
  type Model,
  numberOf,
  UNDEFINED,
  type Value,
  variadic,
} from "../../interpreter/value.ts";
import { isolation } from "../outside.ts";

/** Timers that one move of the clock may fire. */
const MAX_FIRINGS = 200;
/** How deep timers that start one another are followed, when it is not known when they fire. */
const MAX_NESTING = 3;

interface Timer {
  due: number;
  readonly every?: number;
  readonly fire: () => void;
  certain: boolean;
  /** Whether it is not known when it fires. */
  readonly untimed: boolean;
  readonly acting: boolean;
}

/** `ticking` says that a timer is firing. `stopped` are earlier timers that the act has cancelled. */
const clockOf = perRun(() => ({
  timers: [] as Timer[],
  stopped: [] as Timer[],
  now: 0,
  ticking: false,
}));

/** The time on the test's fake clock. */
export function timeOf(run: Run): number {
  return clockOf(run).now;
}

/** Starts a timer on the test's fake clock, and returns what cancels it. */
export function schedule(
  run: Run,
  delay: number | undefined,
  fire: () => void,
  every?: number,
): () => void {
  const clock = clockOf(run);
  isolation(run).add("timers");
  // Fake clocks differ on fractions, and on when a timer fires that another has started at once.
  const timed = Number.isInteger(delay) && Number.isInteger(every ?? 1) && !run.flow.untimed &&
    !(clock.ticking && delay! < 1) && delay! < 2 ** 31;
  const timer: Timer = {
    due: clock.now + (timed ? Math.max(delay!, 0) : 0),
    every,
    fire,
    certain: run.certain && timed,
    untimed: !timed,
    acting: run.acting,
  };
  clock.timers.push(timer);
  return () => {
    const isWaiting = timer.certain && clock.timers.includes(timer);
    if (run.certain && run.acting && !timer.acting && isWaiting) clock.stopped.push(timer);
    if (run.certain) clock.timers = clock.timers.filter((each) => each !== timer);
    else timer.certain = false;
  };
}

/**
 * Moves the clock until the act's own timers have fired, and those that it stopped would have; or
 * else `by` this much. Says how far that is.
 */
export function advance(run: Run, by?: number): number | undefined {
  const clock = clockOf(run);
  const own = [
    ...clock.timers.filter(({ acting, certain }) => acting && certain),
    ...clock.stopped,
  ];
  // An interval without a period would keep a fake clock busy for ever.
  if ((own.length === 0 && by === undefined) || clock.timers.some(({ every = 1 }) => every < 1)) {
    return undefined;
  }
  // Stopping before any interval fires a second time keeps the calls countable.
  const repeats = clock.timers.flatMap(({ due, every, untimed }) =>
    every && !untimed ? due + every - 1 : []
  );
  const end = by ?? Math.min(Math.max(...own.map(({ due }) => due)), ...repeats);
  clock.ticking = true;
  for (let fired = 0;; fired++) {
    const [timer] = clock.timers.filter(({ due }) => due <= end).sort((a, b) => a.due - b.due);
    if (!timer) break;
    if (fired === MAX_FIRINGS) throw new Dead("its timers do not come to rest", true);
    clock.now = timer.due;
    if (timer.every && !timer.untimed) timer.due += timer.every;
    else clock.timers = clock.timers.filter((each) => each !== timer);
    run.passTime();
    if (timer.untimed) fireUntimed(run, timer);
    else run.when(timer.certain, timer.fire);
  }
  Object.assign(clock, { ticking: false, now: end });
  run.passTime();
  drain(run);
  return end;
}

/** What an untimed timer starts is untimed too. */
function fireUntimed(run: Run, { fire }: Timer): void {
  const clock = clockOf(run);
  const fireNew = (work: () => void, depth: number): void => {
    const known = new Set(clock.timers);
    run.whenever(work);
    const started = clock.timers.filter((each) => !known.has(each));
    clock.timers = clock.timers.filter((each) => known.has(each));
    for (const each of depth < MAX_NESTING ? started : []) fireNew(each.fire, depth + 1);
  };
  fireNew(fire, 0);
}

const cancels = new Attached<Value, () => void>();

function timer(repeats: boolean): Model {
  return ({ run, args: [callback, delay = UNDEFINED, ...rest] }) => {
    const time = isNullish(delay) ? 0 : numberOf(delay);
    const handle: Value = { kind: "unknown", present: true };
    const fire = (): void => void apply(run, callback, ...rest);
    cancels.set(handle, schedule(run, time, fire, repeats ? time ?? 1 : undefined));
    return handle;
  };
}

const cancel: Model = ({ run, args: [handle = UNDEFINED] }) => {
  if (cancels.has(handle)) cancels.get(handle)!();
  else if (handle.kind === "unknown") {
    for (const timer of clockOf(run).timers) timer.certain = false;
  }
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
