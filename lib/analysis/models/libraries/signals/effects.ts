import { get } from "../../../interpreter/access.ts";
import { apply } from "../../../interpreter/calls.ts";
import { takes } from "../../../interpreter/declared.ts";
import { blur } from "../../../interpreter/forgetting.ts";
import type { Models } from "../../../interpreter/model_table.ts";
import type { Run } from "../../../interpreter/run.ts";
import { lend } from "../../../interpreter/unfollowed.ts";
import {
  type Declared,
  type FunctionValue,
  type Model,
  partsOf,
  primitive,
  procedure,
  some,
  UNDEFINED,
  UNKNOWN,
  type Value,
} from "../../../interpreter/value.ts";
import { injectorOf } from "../angular.ts";
import { Broadcast } from "../rxjs/broadcast.ts";
import { attempt, Teardown } from "../rxjs/sink.ts";
import { stream } from "../rxjs/streams.ts";
import { Consumer, untracked } from "./reactive_graph.ts";
import { readonlySignal, signalOf } from "./signals.ts";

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

/** A resource loads in an effect, so until effects run it has only what it starts with or is given. */
const resource: Model = ({ run, args: [first = UNDEFINED, second] }) => {
  const options = first.kind === "object" ? first : second;
  const fallback = options ? get(run, options, "defaultValue") : UNDEFINED;
  const callbacks = first.kind === "object" ? partsOf(first) : [first];
  const request = (): void => {
    for (const callback of callbacks.filter(({ kind }) => kind === "function")) {
      run.maybe(() => untracked(run, () => apply(run, callback, UNKNOWN)));
    }
  };
  const [value, error] = [fallback, UNDEFINED].map((each) => signalOf(run, each));
  const forget = (): void => {
    for (const { cell } of [value, error]) blur(run, cell!);
  };
  injectorOf(run).effects.push(() => (request(), forget()));
  // Reading its state computes its request.
  const state = (read: () => Value): FunctionValue => readonlySignal(() => (request(), read()));
  // A new request drops a value that it was given.
  const write = procedure((given) => (forget(), lend(run, given, [])));
  const current = state(() => apply(run, value));
  for (const name of ["set", "update"]) current.props.set(name, write);
  const hasValue = (): Value => {
    const held = apply(run, value);
    return held.kind === "primitive" ? primitive(held.value !== undefined) : some("Boolean");
  };
  const members = {
    value: current,
    hasValue: state(hasValue),
    isLoading: state(() => some("Boolean")),
    error: state(() => apply(run, error)),
    set: write,
    update: write,
  };
  return { ...run.object(members), open: true, forget };
};

export const EFFECTS: Models = {
  functions: {
    "@angular/core#effect": effect(true),
    "@angular/core#afterRenderEffect": effect(true),
    "@angular/core#afterNextRender": effect(false),
    "@angular/core#resource": takes(1, resource),
    "@angular/core/rxjs-interop#rxResource": takes(1, resource),
    "@angular/common/http#httpResource": takes(2, resource),
    "@angular/core/rxjs-interop#toObservable": takes(2, toObservable),
  },
};
