import { apply } from "../../../interpreter/calls.ts";
import { takes } from "../../../interpreter/declared.ts";
import type { Models } from "../../../interpreter/model_table.ts";
import type { Run } from "../../../interpreter/run.ts";
import {
  type Declared,
  type Model,
  partsOf,
  procedure,
  UNKNOWN,
  type Value,
} from "../../../interpreter/value.ts";
import { injectorOf } from "../angular.ts";
import { Broadcast } from "../rxjs/broadcast.ts";
import { attempt, Teardown } from "../rxjs/sink.ts";
import { stream } from "../rxjs/streams.ts";
import { Consumer, untracked } from "./reactive_graph.ts";

/** Runs `work` when effects run, and again whenever a signal that it read has changed. */
export function watching(run: Run, work: (onCleanup: Value) => void, tracks = true): Teardown {
  const life = new Teardown(run);
  const consumer = new Consumer(run, true);
  let turn = new Teardown(run);
  const onCleanup = procedure((cleanup) => turn.add(() => void apply(run, cleanup)));
  const cleanUp = (): void => untracked(run, turn.unsubscribe);
  const execute = (): void => {
    cleanUp();
    if (turn.closed) turn = new Teardown(run);
    consumer.record(() => tracks ? work(onCleanup) : untracked(run, () => work(onCleanup)));
  };
  const { effects, teardown } = injectorOf(run);
  effects.push(() => {
    if (life.closed) return;
    run.when(life.sure() && !life.mayBeClosed, () => run.given(consumer.isStale(), execute));
  });
  life.add(cleanUp);
  teardown.push(life.unsubscribe);
  return life;
}

const effect = (tracks: boolean): Declared =>
  takes(2, ({ run, args: [work = UNKNOWN] }) => {
    // The render hooks also take a callback for each phase.
    const life = watching(run, (onCleanup) => {
      if (work.kind !== "object") return void apply(run, work, onCleanup);
      for (const phase of partsOf(work)) run.maybe(() => apply(run, phase, UNKNOWN, UNKNOWN));
    }, tracks);
    const forget = (): void => void run.maybe(life.unsubscribe);
    return { ...run.object({ destroy: procedure(life.unsubscribe) }), open: true, forget };
  });

const toObservable: Model = ({ run, args: [signal] }) => {
  const broadcast = new Broadcast(run, { replays: 1 });
  watching(run, () =>
    attempt(run, broadcast, () => {
      const value = apply(run, signal);
      untracked(run, () => broadcast.next(value));
    }));
  return stream(run, broadcast.connect);
};

export const EFFECTS: Models = {
  functions: {
    "@angular/core#effect": effect(true),
    "@angular/core#afterRenderEffect": effect(true),
    "@angular/core#afterNextRender": effect(false),
    "@angular/core/rxjs-interop#toObservable": takes(2, toObservable),
  },
};
