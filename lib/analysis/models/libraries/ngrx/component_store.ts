import { copyInto, get } from "../../../interpreter/access.ts";
import { Attached } from "../../../interpreter/attached.ts";
import { apply } from "../../../interpreter/calls.ts";
import { truthOf } from "../../../interpreter/conditions.ts";
import { takes } from "../../../interpreter/declared.ts";
import type { Models } from "../../../interpreter/model_table.ts";
import { Dead, perRun, type Run } from "../../../interpreter/run.ts";
import {
  isNullish,
  lookUp,
  type Model,
  native,
  procedure,
  UNDEFINED,
  UNKNOWN,
  type Value,
  variadic,
} from "../../../interpreter/value.ts";
import { plainEntries, sureSince } from "../doubt.ts";
import { Broadcast, subject } from "../rxjs/broadcast.ts";
import { combineLatest, takeUntil } from "../rxjs/combining.ts";
import { distinctUntilChanged, map } from "../rxjs/rxjs_operators.ts";
import { sharing } from "../rxjs/sharing.ts";
import { piped, subscribeWith } from "../rxjs/stream_members.ts";
import { stream, toStream, vagueStream } from "../rxjs/streams.ts";
import { SignalState, untracked } from "../signals/reactive_graph.ts";
import { computed, readonlySignal } from "../signals/signals.ts";

/** Reads the state that a component store keeps in its library's base class. */
export const storeStates = new Attached<Value, () => Value>();

const MAX_DOUBTS = 8;

/** All stores share one queue, so an update that another sets off waits for that one to end. */
const updatesOf = perRun(() => ({ waiting: [] as (() => void)[], busy: false, doubts: 0 }));

function enqueue(run: Run, update: () => void): void {
  const updates = updatesOf(run);
  if (updates.busy) {
    const sure = sureSince(run);
    // Updates that only may set one another off would never end.
    const queued = (): void =>
      sure() || updates.doubts++ < MAX_DOUBTS ? run.when(sure(), update) : undefined;
    return void updates.waiting.push(queued);
  }
  updates.busy = true;
  try {
    update();
    while (updates.waiting.length > 0) updates.waiting.shift()!();
  } finally {
    updates.busy = false;
    updates.waiting.length = updates.doubts = 0;
  }
}

const componentStore: Model = ({ run, args: [initial = UNDEFINED], self }) => {
  const states = new Broadcast(run, { replays: 1 });
  const destroyed = new Broadcast(run, { replays: 1 });
  const destroy$ = stream(run, destroyed.connect);
  const signal = new SignalState(run, run.object({ value: UNDEFINED }));
  const sure = sureSince(run);
  let ready = false;
  let alive: boolean | undefined = true;

  const current = (): Value => {
    if (!ready) throw new Dead("its store is used before it has a state");
    return signal.held!;
  };
  const store = (state: Value): void => {
    const old = ready ? signal.held : undefined;
    if (old?.kind === "object" && old.onRead && state.kind === "object" && !state.origin) {
      // An entry that is taken over is still one that a test could have chosen.
      const { onRead, props } = old;
      state.onRead ??= (name, value) => value === props.get(name) ? onRead(name, value) : value;
    }
    ready = true;
    run.given(alive, () => {
      untracked(run, () => signal.write(state));
      states.next(state);
    });
  };
  /** A function that takes a value, or an Observable of them. */
  const feeding = (feed: (value: Value) => void): Value =>
    native(takes(1, ({ args: [value = UNDEFINED] }) => {
      if (value.kind !== "stream") return run.given(alive, () => feed(value)), UNKNOWN;
      return subscribeWith(run, piped(run, value, takeUntil(run, destroy$)), [procedure(feed)]);
    }));
  const updater = (change: (state: Value, value: Value) => Value): Value =>
    feeding((value) => enqueue(run, () => store(change(current(), value))));
  const patch = updater((state, part) => {
    const patched = run.object();
    for (const each of [state, part]) copyInto(run, patched, each);
    return patched;
  });

  const select: Model = (call) => {
    const last = call.args.at(-1) ?? UNDEFINED;
    const entries = plainEntries(last);
    const configured = entries?.has("debounce") || entries?.has("equal");
    const args = configured ? call.args.slice(0, -1) : call.args;
    const source = args.length === 1 && args[0].kind === "function"
      ? piped(run, stream(run, states.connect), map({ run, args: [withoutIndex(args[0])] }))
      : combineLatest({ run, args });
    const waits = configured && truthOf(entries!.get("debounce") ?? UNDEFINED) !== false;
    return piped(
      run,
      waits ? vagueStream({ run, args: [] }, source) : source,
      distinctUntilChanged({ run, args: [(configured && entries!.get("equal")) || UNDEFINED] }),
      sharing(run, { replays: 1, counts: true }),
      takeUntil(run, destroy$),
    );
  };

  const state = readonlySignal(() => signal.read()!);
  const selectSignal: Model = ({ args }) => {
    const given = args.at(-1)?.kind === "object" ? args.at(-1) : undefined;
    const inputs = args.filter((arg) => arg !== given);
    const project = inputs.pop();
    const values = (): Value[] =>
      (inputs.length ? inputs : [state]).map((each) => apply(run, each));
    const equal = given && get(run, given, "equal");
    return computed(
      run,
      () => apply(run, project, ...values()),
      equal && !isNullish(equal) ? equal : undefined,
    );
  };

  const members: Record<string, Value> = {
    state,
    state$: { ...toStream(run, select({ run, args: [withoutIndex()] })), hot: true },
    destroy$,
    get: native(takes(1, ({ args }) => args[0] ? apply(run, args[0], current()) : current())),
    setState: procedure((change) =>
      enqueue(run, () => store(change.kind === "function" ? apply(run, change, current()) : change))
    ),
    patchState: procedure((change) =>
      apply(run, patch, change.kind === "function" ? apply(run, change, current()) : change)
    ),
    updater: native(
      takes(1, ({ args }) => updater((state, value) => apply(run, args[0], state, value))),
    ),
    select: native(variadic(select)),
    selectSignal: native(variadic(selectSignal)),
    effect: native(takes(1, ({ args: [generator] }) => {
      const trigger = new Broadcast(run);
      const work = apply(run, generator, subject(run, trigger));
      subscribeWith(run, piped(run, work, takeUntil(run, destroy$)), []);
      return feeding(trigger.next);
    })),
    ngOnDestroy: procedure(() => {
      alive &&= sure() ? false : undefined;
      states.complete();
      destroyed.next(UNDEFINED);
    }),
  };
  if (truthOf(initial) !== false) store(initial);
  if (self?.kind === "object") {
    storeStates.set(self, () => ready ? signal.held! : UNKNOWN);
    self.model = (name) => lookUp(members, name);
  }
  return UNDEFINED;
};

/** A projection of the state, which gets no index. Without one, the state itself. */
function withoutIndex(project?: Value): Value {
  return native(variadic(({ run, args: [state] }) => project ? apply(run, project, state) : state));
}

export const COMPONENT_STORE: Models = {
  functions: { "extends @ngrx/component-store#ComponentStore": takes(1, componentStore) },
};
