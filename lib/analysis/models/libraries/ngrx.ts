import ts from "typescript";
import { copyInto, get } from "../../interpreter/access.ts";
import { apply } from "../../interpreter/calls.ts";
import { takes } from "../../interpreter/declared.ts";
import type { Models } from "../../interpreter/model_table.ts";
import type { Run } from "../../interpreter/run.ts";
import {
  maybeOneOf,
  type Model,
  native,
  primitive,
  stringOf,
  UNDEFINED,
  UNKNOWN,
  type Value,
  variadic,
} from "../../interpreter/value.ts";
import { operator } from "./rxjs_operators.ts";
import { combined } from "./rxjs_sources.ts";
import { readonlySignal } from "./signals.ts";
import { callbacksOf, stream, subject, subscribe } from "./streams.ts";

function actionCreator(run: Run, type: Value, payload: Value | undefined): Value {
  return native(
    variadic(({ args }) => {
      const action = run.object();
      const own = payload?.kind === "function" ? apply(run, payload, ...args) : args[0];
      if (payload && own) copyInto(run, action, own);
      action.props.set("type", type);
      return action;
    }),
    { type },
  );
}

const createActionGroup: Model = ({ run, args: [config = UNKNOWN] }) => {
  const source = stringOf(get(run, config, "source"));
  const events = get(run, config, "events");
  if (source === undefined || events.kind !== "object") return UNKNOWN;
  const creators = [...events.props].map(([event, payload]) => {
    const words = event.trim().split(" ").map((word, index) =>
      (index ? word[0]?.toUpperCase() : word[0]?.toLowerCase()) + word.slice(1)
    );
    return [words.join(""), actionCreator(run, primitive(`[${source}] ${event}`), payload)];
  });
  return run.object(Object.fromEntries(creators));
};

/** Makes the sample action one of the type that the effect waits for. */
const ofType = operator((out, { run, args, site }) => ({
  next(action): void {
    const wanted = args.map((each) => stringOf(each) ?? stringOf(get(run, each, "type")));
    const slot = run.slotOf(action);
    if (wanted.includes(undefined)) return;
    if (slot && !run.hints.get(slot.origin.key)?.type) {
      const creator = site?.arguments?.[0];
      const made = creator &&
        run.checker.getTypeAtLocation(creator).getCallSignatures()[0]?.getReturnType();
      run.hints.set(`${slot.origin.key}/type`, { value: wanted[0] });
      run.hint(slot.origin.key, {
        type: made ?? run.checker.getAnyType(),
        variant: { kind: "object", type: made },
      });
    }
    if (wanted.includes(stringOf(get(run, action, "type")))) out.next(action);
  },
}));

const tapResponse: Model = (invocation) => {
  const [next, error, complete] = callbacksOf(invocation.run, invocation.args);
  const [first] = invocation.args;
  const last = first?.kind === "object" ? first.props.get("finalize") : undefined;
  return operator((out, { run }) => ({
    next: (value) => (apply(run, next, value), out.next(value)),
    error: (failure) => (apply(run, error, failure), out.complete(), void apply(run, last)),
    complete: () => (apply(run, complete), out.complete(), void apply(run, last)),
  }), true)(invocation);
};

const concatLatestFrom = operator((out, { run, args }) => ({
  next(value): void {
    const given = apply(run, args[0], value);
    const others = given.kind === "array" ? given.items : [given];
    const latest = combined(run, [run.array([run.array([value]), ...others])]);
    subscribe(run, latest, { ...out, complete() {} });
  },
}));

/** A function that takes a value, or an Observable of them. */
function feeding(run: Run, feed: (value: Value) => void): Value {
  return native(variadic(({ args: [value = UNDEFINED] }) => {
    if (value.kind === "stream") subscribe(run, value, { next: feed, error() {}, complete() {} });
    else feed(value);
    return UNKNOWN;
  }));
}

/** Reads the state that a component store keeps in its library's base class. */
export const storeStates = new WeakMap<Value, () => Value>();

const componentStore: Model = ({ run, args: [initial], self }) => {
  const state = subject(run, true, initial);
  const current = (): Value => state.props.get("value") ?? UNKNOWN;
  const store = (value: Value): void => void apply(run, state.props.get("next"), value);
  const resolve = (change: Value): Value =>
    change.kind === "function" ? apply(run, change, current()) : change;
  const members: Record<string, Value> = {
    state$: stream(state.connect, true),
    state: readonlySignal(current),
    get: native(takes(1, ({ args }) => args[0] ? apply(run, args[0], current()) : current())),
    setState: feeding(run, (change) => store(resolve(change))),
    patchState: feeding(run, (change) => {
      const patched = run.object();
      for (const part of [current(), resolve(change)]) copyInto(run, patched, part);
      store(patched);
    }),
    updater: native(
      takes(1, ({ args }) => feeding(run, (value) => store(apply(run, args[0], current(), value)))),
    ),
    selectSignal: native(
      variadic(({ args }) =>
        readonlySignal(() => args.length === 1 ? apply(run, args[0], current()) : UNKNOWN)
      ),
    ),
    select: native(variadic(({ args }) => {
      if (args.length === 1) {
        return combined(run, args[0].kind === "function" ? [state, args[0]] : args);
      }
      return args.at(-1)?.kind === "function" ? combined(run, args) : maybeOneOf([]);
    })),
    effect: native(takes(1, ({ args }) => {
      const trigger = subject(run);
      const work = apply(run, args[0], trigger);
      if (work.kind === "stream") apply(run, get(run, work, "subscribe"));
      return feeding(run, (value) => apply(run, trigger.props.get("next"), value));
    })),
  };
  if (self?.kind === "object") {
    storeStates.set(self, current);
    self.model = (name) => Object.hasOwn(members, name) ? members[name] : undefined;
  }
  return UNDEFINED;
};

export const NGRX: Models = {
  functions: {
    "@ngrx/store#createAction": takes(
      2,
      ({ run, args }) => actionCreator(run, args[0] ?? UNKNOWN, args[1]),
    ),
    "@ngrx/store#createActionGroup": takes(1, createActionGroup),
    "@ngrx/effects#createEffect": takes(2, ({ run, args: [work = UNKNOWN], site }) =>
      // A functional effect is a function whose default parameters inject.
      site && ts.findAncestor(site, ts.isClassLike) ? apply(run, work) : work),
    "@ngrx/effects#ofType": variadic(ofType),
    "@ngrx/effects#concatLatestFrom": takes(1, concatLatestFrom),
    "@ngrx/operators#concatLatestFrom": takes(1, concatLatestFrom),
    "@ngrx/operators#tapResponse": takes(3, tapResponse),
    "@ngrx/component-store#tapResponse": takes(3, tapResponse),
    "extends @ngrx/component-store#ComponentStore": takes(1, componentStore),
  },
};
