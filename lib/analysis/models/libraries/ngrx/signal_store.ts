import ts from "typescript";
import type { FormalParameter } from "../../../formal_parameters.ts";
import { get } from "../../../interpreter/access.ts";
import { Attached } from "../../../interpreter/attached.ts";
import { apply } from "../../../interpreter/calls.ts";
import { takes } from "../../../interpreter/declared.ts";
import { type Models, within } from "../../../interpreter/model_table.ts";
import type { Run } from "../../../interpreter/run.ts";
import { callUnknown } from "../../../interpreter/unfollowed.ts";
import {
  type Declared,
  type FunctionValue,
  type Invocation,
  isNullish,
  isObjectLike,
  type Model,
  native,
  type ObjectValue,
  procedure,
  UNDEFINED,
  UNKNOWN,
  type Value,
  variadic,
} from "../../../interpreter/value.ts";
import { libraryOf } from "../../../symbol_origins.ts";
import { injectorOf, INJECTS } from "../angular.ts";
import { plainEntries } from "../doubt.ts";
import { Broadcast, subject } from "../rxjs/broadcast.ts";
import { Teardown } from "../rxjs/sink.ts";
import { subscribeWith } from "../rxjs/stream_members.ts";
import { addTeardown } from "../rxjs/subscriptions.ts";
import { watching } from "../signals/effects.ts";
import { Derived, untracked } from "../signals/reactive_graph.ts";
import { computed, writableSignal } from "../signals/signals.ts";
import { STATE_SOURCE, StateSource } from "./state_source.ts";

/** A store as its features build it up. */
export interface Assembly {
  readonly source: StateSource;
  readonly members: Map<string, Value>;
  readonly hooks: Record<"onInit" | "onDestroy", (() => void)[]>;
  /** Whether a feature that cannot be followed has had a part in it. */
  open: boolean;
}

const assemblies = new Attached<Value, Assembly>();

/** Features of other packages that neither change the state nor add to it. */
const OBSERVERS = /#with(Devtools|DevToolsStub|GlitchTracking)$/;

export function feature(add: (store: Assembly, run: Run) => void): Value {
  return native(takes(1, (invocation) => {
    const { run, args: [given = UNKNOWN] } = invocation;
    const store = assemblies.get(given);
    return store ? (add(store, run), given) : callUnknown(invocation);
  }));
}

/** What a feature's factory is handed: the members so far. */
function viewOf(run: Run, { source, members, open }: Assembly): ObjectValue {
  return { ...run.object({ ...Object.fromEntries(members), [STATE_SOURCE]: source.key }), open };
}

function extend(run: Run, store: Assembly, features: readonly Value[]): void {
  const handle = { ...run.object(), open: true };
  assemblies.set(handle, store);
  for (const each of features) {
    const maker = each.kind === "unknown" && each.node && ts.isCallExpression(each.node) &&
      libraryOf(run.checker, each.node.expression);
    if (maker && OBSERVERS.test(maker)) continue;
    if (each.kind === "function" && apply(run, each, handle) === handle) continue;
    store.open = store.source.open = true;
    store.source.forget();
  }
}

/** A feature that adds what its factory returns, each part as `member` makes it. */
function adding(member: (run: Run, value: Value) => Value = (_, value) => value): Declared {
  return takes(1, ({ args: [factory] }) =>
    feature((store, run) => {
      const made = apply(run, factory, viewOf(run, store));
      store.open ||= !plainEntries(made);
      for (const [name, value] of made.kind === "object" ? made.props : []) {
        store.members.set(name, member(run, value));
      }
    }));
}

export function addState(
  store: Assembly,
  state: Value,
  linkedTo?: (value: Value) => FunctionValue,
): void {
  for (const [name, signal] of store.source.add(state, linkedTo)) store.members.set(name, signal);
  store.open ||= store.source.open;
}

const withState: Model = ({ args: [given = UNKNOWN] }) =>
  feature((store, run) => addState(store, given.kind === "function" ? apply(run, given) : given));

const withLinkedState: Model = ({ args: [factory] }) =>
  feature((store, run) =>
    addState(
      store,
      apply(run, factory, viewOf(run, store)),
      (value) =>
        value.kind === "function" && value.cell && value.props.has("set")
          ? value
          : writableSignal(new Derived(run, () => apply(run, value))),
    )
  );

const withHooks: Model = ({ args: [given = UNKNOWN] }) =>
  feature((store, run) => {
    const view = viewOf(run, store);
    const hooks = given.kind === "function" ? apply(run, given, view) : given;
    for (const name of ["onInit", "onDestroy"] as const) {
      const hook = get(run, hooks, name);
      if (!isNullish(hook)) store.hooks[name].push(() => void apply(run, hook, view));
    }
  });

/** The first argument may be options, or the types that a feature needs. */
function featuresAmong(args: readonly Value[]): readonly Value[] {
  return args[0]?.kind === "object" ? args.slice(1) : args;
}

/** The class that `signalStore` makes of some features. */
export function storeClass(run: Run, features: readonly Value[]): FunctionValue {
  const initialise = (instance: ObjectValue): Value => {
    run.premises.uses(INJECTS);
    const hooks: Assembly["hooks"] = { onInit: [], onDestroy: [] };
    const store = { source: new StateSource(run), members: new Map(), hooks, open: false };
    extend(run, store, features);
    for (const [name, value] of viewOf(run, store).props) instance.props.set(name, value);
    instance.open ||= store.open;
    for (const hook of hooks.onInit) hook();
    injectorOf(run).teardown.push(...hooks.onDestroy);
    return UNDEFINED;
  };
  return { ...native(variadic(() => UNKNOWN)), initialise, member: () => undefined };
}

/** What a reactive method takes, named as the first callback of its pipe names it. */
function inputOf({ run: { checker }, site }: Invocation): FormalParameter[] {
  const node = site?.typeArguments?.[0];
  const type = node && checker.getTypeFromTypeNode(node);
  if (type && type.flags & ts.TypeFlags.VoidLike) return [];
  const nameIn = (part: ts.Node): string | undefined => {
    const name = ts.isArrowFunction(part) && part.parameters[0]?.name;
    const isPlain = name && ts.isIdentifier(name) && !name.text.endsWith("$");
    return isPlain ? name.text : ts.forEachChild(part, nameIn);
  };
  return [{ name: (site && nameIn(site)) ?? "value", type }];
}

/** A method that takes a value, a signal or an Observable, and hands each value to `feed`. */
function reactiveMethod(
  invocation: Invocation,
  life: Teardown,
  feed: (value: Value) => void,
): Value {
  const { run } = invocation;
  const method = native(
    takes(2, ({ args: [input = UNDEFINED] }) => {
      const own = new Teardown(run);
      life.add(own.unsubscribe);
      if (input.kind === "function") {
        own.add(
          watching(run, () => {
            const value = apply(run, input);
            untracked(run, () => feed(value));
          }).unsubscribe,
        );
      } else if (input.kind === "stream") {
        addTeardown(own, subscribeWith(run, input, [procedure(feed)]));
      } else if (input.kind === "unknown" && isObjectLike(input) && !input.of) {
        run.whenever(() => feed(UNKNOWN));
      } else feed(input);
      return { ...run.object({ destroy: procedure(own.unsubscribe) }), open: true };
    }),
    { destroy: procedure(life.unsubscribe) },
  );
  return { ...method, parameters: inputOf(invocation) };
}

const rxMethod: Model = (invocation) => {
  const { run, args: [generator] } = invocation;
  const inputs = new Broadcast(run);
  const life = new Teardown(run);
  addTeardown(life, subscribeWith(run, apply(run, generator, subject(run, inputs)), []));
  injectorOf(run).teardown.push(life.unsubscribe);
  return reactiveMethod(invocation, life, inputs.next);
};

const signalMethod: Model = (invocation) => {
  const { run, args: [process] } = invocation;
  return reactiveMethod(invocation, new Teardown(run), (value) => apply(run, process, value));
};

export const SIGNAL_STORE: Models = {
  functions: {
    ...within("@ngrx/signals", {
      signalStore: variadic(({ run, args }) => storeClass(run, featuresAmong(args))),
      signalStoreFeature: variadic(({ args }) =>
        feature((store, run) => extend(run, store, featuresAmong(args)))
      ),
      withFeature: takes(
        1,
        ({ args: [factory] }) =>
          feature((store, run) => extend(run, store, [apply(run, factory, viewOf(run, store))])),
      ),
      withState: takes(1, withState),
      withLinkedState: takes(1, withLinkedState),
      withProps: adding(),
      withMethods: adding(),
      withComputed: adding((run, value) =>
        value.kind === "function" && !value.signal ? computed(run, () => apply(run, value)) : value
      ),
      withHooks: takes(1, withHooks),
      signalMethod: takes(2, signalMethod),
      type: takes(0, () => UNDEFINED),
    }),
    "@ngrx/signals/rxjs-interop#rxMethod": takes(2, rxMethod),
  },
};
