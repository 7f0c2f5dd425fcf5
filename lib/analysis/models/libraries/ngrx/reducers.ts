import ts from "typescript";
import { parametersOf } from "../../../formal_parameters.ts";
import { get } from "../../../interpreter/access.ts";
import { Attached } from "../../../interpreter/attached.ts";
import { apply } from "../../../interpreter/calls.ts";
import { type Flip, flip } from "../../../interpreter/choice.ts";
import { takes } from "../../../interpreter/declared.ts";
import { evaluate } from "../../../interpreter/expressions.ts";
import { expectFormat } from "../../../interpreter/hints.ts";
import { Locals } from "../../../interpreter/locals.ts";
import { type Models, within } from "../../../interpreter/model_table.ts";
import { Dead, perRun, type Run } from "../../../interpreter/run.ts";
import { partOf, type Slot } from "../../../interpreter/slot.ts";
import { callUnknown } from "../../../interpreter/unfollowed.ts";
import {
  maybeOneOf,
  type Model,
  native,
  same,
  stringOf,
  UNDEFINED,
  UNKNOWN,
  type Value,
  variadic,
} from "../../../interpreter/value.ts";
import { importOfCreator, realSlots } from "../../language/value_classes.ts";
import { plainEntries } from "../doubt.ts";
import { actionTypes, declaredActionType } from "./actions_and_effects.ts";
import { expectChange } from "./state_change.ts";

interface Handler {
  readonly types: readonly (string | undefined)[];
  readonly reduce: Value;
  /** The names by which the code gives its action creators. */
  readonly creators: readonly ts.Expression[];
}

const handlers = new Attached<Value, Handler>();

/** A choice for each action that the subject's reducers handle, if its action is the test's. */
export const handledActions = perRun(() => new Map<string, Flip>());

const on: Model = ({ run, args, site }) => {
  const made = { ...run.object(), open: true };
  handlers.set(made, {
    types: actionTypes(run, args.slice(0, -1), site),
    reduce: args.at(-1) ?? UNKNOWN,
    creators: site?.arguments?.slice(0, -1).filter((node) => !ts.isSpreadElement(node)) ?? [],
  });
  return made;
};

function noteActions(run: Run, action: Value, all: readonly (Handler | undefined)[]): void {
  const origin = run.choosable(action);
  if (!origin?.key.startsWith("arg:") || origin.parent) return;
  // Its plain sample stands for all the actions that no reducer handles.
  expectFormat(run, get(run, action, "type"), "unknown");
  for (const creator of all.flatMap((each) => each?.creators ?? [])) {
    if (!run.premises.ownFiles.has(creator.getSourceFile())) continue;
    const name = creator.getText();
    handledActions(run).set(name, flip(origin, { kind: "made", creator }, `is ${name}`));
  }
}

const createReducer: Model = ({ args: [initial = UNDEFINED, ...ons] }) => {
  const all = ons.map((each) => handlers.get(each));
  return native(takes(2, ({ run, args: [given = UNDEFINED, action = UNDEFINED] }) => {
    noteActions(run, action, all);
    const type = stringOf(get(run, action, "type"));
    const start = same(given, UNDEFINED) ? initial : given;
    const mayBeMissing = start.kind === "unknown" && !start.present;
    const next = all.reduce((state: Value, handler) => {
      if (!handler) return maybeOneOf([state]);
      if (type !== undefined && handler.types.includes(type)) {
        return handler.types.filter((each) => each === type)
          .reduce((before) => apply(run, handler.reduce, before, action), state);
      }
      if (type !== undefined && !handler.types.includes(undefined)) return state;
      return maybeOneOf([state, run.maybe(() => apply(run, handler.reduce, state, action))]);
    }, mayBeMissing ? maybeOneOf([start, initial]) : start);
    expectChange(run, start, next);
    return next;
  }));
};

const combineReducers: Model = (invocation) => {
  const reducers = plainEntries(invocation.args[0] ?? UNKNOWN);
  if (!reducers) return callUnknown(invocation);
  return native(takes(2, ({ run, args: [given = UNDEFINED, action = UNDEFINED] }) => {
    const state = same(given, UNDEFINED) ? run.object() : given;
    const next = run.object();
    let changed: boolean | undefined = false;
    for (const [name, reducer] of reducers) {
      const before = get(run, state, name);
      const after = apply(run, reducer, before, action);
      next.props.set(name, after);
      const isKnown = before.kind !== "unknown" && after.kind !== "unknown";
      if (changed !== true) changed = isKnown ? !same(before, after) || changed : undefined;
    }
    return changed === undefined ? maybeOneOf([state, next]) : changed ? next : state;
  }));
};

/** The action that a test has chosen, as its creator makes it from samples. */
function chosenAction(run: Run, slot: Slot): Value | undefined {
  const { origin } = slot;
  const pick = run.choices.get(origin.key);
  if (pick?.kind !== "made") return undefined;
  const { checker } = run;
  const creator = evaluate(pick.creator, new Locals(run));
  const [signature] = checker.getTypeAtLocation(pick.creator).getCallSignatures();
  const name = creator.kind === "function"
    ? stringOf(get(run, creator, "type"))
    : declaredActionType(run, pick.creator);
  if (!signature || name === undefined) throw new Dead("its action cannot be made");
  if (creator.kind !== "function" || !importOfCreator(run, pick.creator)) {
    // A spec cannot call this creator, or say what it makes, so it writes the action out.
    const type = signature.getReturnType();
    run.hints.set(`${origin.key}/type`, { value: name });
    return void run.hint(origin.key, { type, variant: { kind: "object", type } });
  }
  const args = parametersOf(checker, signature).filter(({ defaulted }) => !defaulted)
    .map(({ name, type }) => partOf(run, slot, `new ${name}`, { name, label: name, type }).value);
  const action = run.beforehand(() => apply(run, creator, ...args));
  if (action?.kind !== "object") throw new Dead("its action cannot be made");
  realSlots.set(action, slot);
  return action;
}

export const REDUCERS: Models = {
  sample: chosenAction,
  functions: within("@ngrx/store", {
    on: variadic(on),
    createReducer: variadic(createReducer),
    combineReducers: takes(1, combineReducers),
  }),
};
