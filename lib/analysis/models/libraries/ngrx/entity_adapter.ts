import { copyInto, get } from "../../../interpreter/access.ts";
import { apply } from "../../../interpreter/calls.ts";
import { truthOf } from "../../../interpreter/conditions.ts";
import { options, takes } from "../../../interpreter/declared.ts";
import type { Models } from "../../../interpreter/model_table.ts";
import type { Run } from "../../../interpreter/run.ts";
import { callUnknown } from "../../../interpreter/unfollowed.ts";
import {
  type Model,
  native,
  type ObjectValue,
  UNDEFINED,
  UNKNOWN,
  type Value,
  variadic,
} from "../../../interpreter/value.ts";
import { option } from "../doubt.ts";
import {
  type Aim,
  Collection,
  idOf,
  ifKnown,
  knownItems,
  type Rules,
} from "./entity_collection.ts";
import { selector } from "./selectors.ts";

/** What an operation does with its entities, updates or ids, and which of them it is about. */
interface Operation {
  aim(run: Run, rules: Rules, first: Value): Aim;
  work(collection: Collection, given: readonly Value[]): void;
}

const entityAim = (held: boolean): Operation["aim"] => (run, rules, entity) => (
  { id: idOf(run, rules, entity), held }
);

const OPERATIONS: Readonly<Record<string, Operation>> = {
  add: { aim: entityAim(false), work: (collection, entities) => collection.add(entities) },
  set: {
    aim: entityAim(true),
    work: (collection, entities) => entities.forEach((entity) => collection.set(entity)),
  },
  update: {
    aim: (run, _, update) => ({ id: get(run, update, "id"), held: true }),
    work: (collection, updates) =>
      collection.update(updates.map((update) => [
        get(collection.run, update, "id"),
        () => get(collection.run, update, "changes"),
      ])),
  },
  upsert: {
    aim: entityAim(true),
    work(collection, entities): void {
      const { run, rules } = collection;
      const fresh = entities.filter((entity) => !collection.find(idOf(run, rules, entity)));
      collection.update(entities.map((entity) => [idOf(run, rules, entity), () => entity]));
      collection.add(fresh);
    },
  },
  remove: {
    aim: (_run, _rules, id) => ({ id, held: true }),
    work: (collection, ids) => collection.remove(ids),
  },
};

function merged(run: Run, ...parts: Value[]): ObjectValue {
  const whole = run.object();
  for (const part of parts) copyInto(run, whole, part);
  return whole;
}

function emptyState(run: Run): Value {
  return run.object({ ids: run.array([]), entities: run.object() });
}

function collectionIn(run: Run, rules: Rules, state: Value, aim?: Aim): Collection {
  return new Collection(run, rules, get(run, state, "ids"), get(run, state, "entities"), aim);
}

/** A method of the adapter. It gives the very state that it got, unless that has changed. */
function method(change: (run: Run, given: Value, state: Value) => Collection): Value {
  return native(takes(2, (invocation) => {
    const { run, args: [given = UNDEFINED, state = UNDEFINED] } = invocation;
    const next = state.kind === "object" ? ifKnown(() => change(run, given, state)) : undefined;
    if (!next) return callUnknown({ ...invocation, self: undefined });
    if (!next.changed.entities) return state;
    const ids = next.changed.ids && { ids: run.array(next.ids) };
    return merged(run, state, run.object({ ...ids, entities: next.dictionary() }));
  }));
}

function methodsOf(rules: Rules): Record<string, Value> {
  const perform = (
    { aim, work }: Operation,
    run: Run,
    given: Value[],
    state: Value,
  ): Collection => {
    const collection = collectionIn(run, rules, state, given[0] && aim(run, rules, given[0]));
    return work(collection, given), collection;
  };
  const methods = Object.entries(OPERATIONS).flatMap(([name, operation]) => [
    [`${name}One`, method((run, one, state) => perform(operation, run, [one], state))],
    [
      `${name}Many`,
      method((run, many, state) => {
        if (many.kind !== "function") return perform(operation, run, knownItems(run, many), state);
        const collection = collectionIn(run, rules, state);
        return collection.remove(collection.chosen(many)), collection;
      }),
    ],
  ]);
  return {
    ...Object.fromEntries(methods),
    setAll: method((run, entities) => {
      const collection = perform(OPERATIONS.add, run, knownItems(run, entities), emptyState(run));
      return Object.assign(collection, { changed: { ids: true, entities: true } });
    }),
    removeAll: native(takes(1, ({ run, args }) => merged(run, ...args, emptyState(run)))),
    mapOne: method((run, given, state) => {
      const id = get(run, given, "id");
      const collection = collectionIn(run, rules, state, { id, held: true });
      collection.update([[id, (entity) => apply(run, get(run, given, "map"), entity)]]);
      return collection;
    }),
  };
}

const reading = (read: (run: Run, state: Value) => Value): Value =>
  native(variadic(({ run, args: [state = UNDEFINED] }) => read(run, state)));

function selectorsOf(run: Run, rules: Rules, selectState?: Value): Value {
  const selectors = Object.entries({
    selectIds: reading((run, state) => get(run, state, "ids")),
    selectEntities: reading((run, state) => get(run, state, "entities")),
    selectAll: reading((run, state) => {
      const all = ifKnown(() => collectionIn(run, rules, state).all());
      return run.array(all ?? [], !all);
    }),
    selectTotal: reading((run, state) => get(run, get(run, state, "ids"), "length")),
  });
  return run.object(Object.fromEntries(
    selectors.map(([name, own]) => [name, selectState ? selector([selectState], own) : own]),
  ));
}

const createEntityAdapter: Model = (invocation) => {
  const { run, args: [config] } = invocation;
  const compare = option(config, "sortComparer");
  const sorts = truthOf(compare ?? UNDEFINED);
  if (sorts === undefined) return callUnknown(invocation);
  const rules = { selectId: option(config, "selectId"), compare: sorts ? compare : undefined };
  const members = {
    ...methodsOf(rules),
    getInitialState: native(takes(1, ({ run, args }) => merged(run, emptyState(run), ...args))),
    getSelectors: native(takes(1, ({ run, args }) => selectorsOf(run, rules, args[0]))),
  };
  // No member that is left out can change it.
  const others = native(variadic((given) => callUnknown({ ...given, self: undefined })));
  return { ...run.object(members), model: (name) => name === "sortComparer" ? UNKNOWN : others };
};

export const ENTITY_ADAPTER: Models = {
  functions: {
    "@ngrx/entity#createEntityAdapter": takes(
      [options("selectId", "sortComparer")],
      createEntityAdapter,
    ),
  },
};
