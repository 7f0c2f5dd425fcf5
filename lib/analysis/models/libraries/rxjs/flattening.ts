import { apply } from "../../../interpreter/calls.ts";
import { anything, takes } from "../../../interpreter/declared.ts";
import { type Models, within } from "../../../interpreter/model_table.ts";
import { type Declared, numberOf, type Value } from "../../../interpreter/value.ts";
import { isNumber } from "../doubt.ts";
import type { Sink } from "./sink.ts";
import { type Call, lift, type Operation, rxjsOf, toStream } from "./streams.ts";

type Project = (value: Value) => Value;
type Strategy = (it: Operation, source: Value, project: Project, concurrent: number) => void;

/** Follows so many inner streams at a time, and keeps the other values waiting. */
export const flatten: Strategy = (it, source, project, concurrent) => {
  const waiting: Value[] = [];
  let active = 0;
  let ended = false;
  const check = (): void =>
    ended && active === 0 && !waiting.length ? it.out.complete() : undefined;
  const start = (value: Value): void => {
    active++;
    let completed = false;
    const goOn = (): void => {
      if (!completed) return;
      completed = false;
      active--;
      while (waiting.length > 0 && active < concurrent) start(waiting.shift()!);
      check();
    };
    it.listen(project(value), {
      complete(): void {
        completed = true;
        // RxJS 6 does not wait for the teardown of the stream that has completed.
        if (rxjsOf(it.run).legacy) goOn();
      },
      finalize: goOn,
    });
  };
  it.listen(source, {
    next: (value) => active < concurrent || it.lost ? start(value) : void waiting.push(value),
    complete: () => (ended = true, check()),
  });
};

/** Follows one inner stream. A new value `switches` to another, or is dropped. */
const oneAtATime = (switches: boolean): Strategy => (it, source, project) => {
  let inner: Sink | undefined;
  let subscribing = 0;
  let ended = false;
  const check = (): void => ended && !inner ? it.out.complete() : undefined;
  const open = (): Sink => it.sink({ complete: () => (inner = undefined, check()) });
  it.listen(source, {
    next(value): void {
      if (!switches) {
        if (inner && !it.lost) return;
        const sink = inner = open();
        return toStream(it.run, project(value)).connect(sink);
      }
      // RxJS 6 ends the old stream only once it has the new one.
      const { legacy } = rxjsOf(it.run);
      if (!legacy) inner?.unsubscribe();
      const next = toStream(it.run, project(value));
      // Nor can it end one that it is still subscribing to.
      if (legacy && subscribing > 0) it.lose();
      else if (legacy) inner?.unsubscribe();
      subscribing++;
      next.connect(inner = open());
      subscribing--;
    },
    complete: () => (ended = true, check()),
  });
};

/** The three operators of a strategy: for a function, a fixed stream, and a stream of streams. */
function family(name: string, strategy: Strategy, concurrent = Infinity): Record<string, Declared> {
  const model = (
    count: number,
    project: (it: Operation, call: Call, value: Value) => Value,
  ): Declared =>
    takes([...Array(count).fill(anything), ...name === "merge" ? [isNumber] : []], (call) => {
      const limit = numberOf(call.args[count]) ?? concurrent;
      // One that never holds a value back calls its function for each, and at no other time.
      const prompt = name === "switch" || (name === "merge" && limit === Infinity);
      return lift(
        prompt ? { ...call, args: [] } : call,
        (it, source) => strategy(it, source, (value) => project(it, call, value), limit),
      );
    });
  return {
    [`${name}Map`]: model(1, (it, { run, args }, value) => apply(run, args[0], value, it.index())),
    [`${name}MapTo`]: model(1, (_, { args }) => args[0]),
    [`${name}All`]: model(0, (_it, _call, value) => value),
  };
}

export const FLATTENING: Models = {
  functions: within("rxjs", {
    ...family("merge", flatten),
    ...family("concat", flatten, 1),
    ...family("switch", oneAtATime(true)),
    ...family("exhaust", oneAtATime(false)),
  }),
};
