import { get } from "../../../interpreter/access.ts";
import { apply } from "../../../interpreter/calls.ts";
import { anything, options, type Parameter, takes } from "../../../interpreter/declared.ts";
import { type Models, within } from "../../../interpreter/model_table.ts";
import type { Run } from "../../../interpreter/run.ts";
import { lend } from "../../../interpreter/unfollowed.ts";
import {
  type Declared,
  native,
  stringOf,
  UNDEFINED,
  UNKNOWN,
  type Value,
} from "../../../interpreter/value.ts";
import { option } from "../doubt.ts";
import { computed } from "../signals/signals.ts";
import { type Aim, Collection, idOf, ifKnown, knownItems } from "./entity_collection.ts";
import { addState, feature } from "./signal_store.ts";

const isConfig: Parameter = (config) => {
  const collection = option(config, "collection");
  return options("entity", "collection", "selectId")(config) &&
    (!collection || stringOf(collection) !== undefined);
};

/** The names under which a store has a collection. */
function namesOf(config: Value | undefined): Record<"ids" | "entityMap" | "entities", string> {
  const prefix = stringOf(option(config, "collection"));
  const named = (name: string): string =>
    prefix === undefined ? name : prefix + name[0].toUpperCase() + name.slice(1);
  return { ids: named("ids"), entityMap: named("entityMap"), entities: named("entities") };
}

interface Manner {
  /** Whether it begins with no entities, whatever the store has. */
  readonly afresh?: boolean;
  aim?(run: Run, given: Value): Aim;
}

/** A function that makes an updater for `patchState`. */
function updater(
  work: (collection: Collection, given: Value) => void,
  { afresh, aim }: Manner = {},
): Declared {
  return takes(
    [anything, isConfig],
    ({ args: [given = UNDEFINED, config] }) =>
      native(takes(1, ({ run, args: [state = UNKNOWN] }) => {
        const { ids, entityMap } = namesOf(config);
        const rules = { selectId: option(config, "selectId") };
        const next = ifKnown(() => {
          const [list, dictionary] = afresh
            ? [run.array([]), run.object()]
            : [get(run, state, ids), get(run, state, entityMap)];
          const collection = new Collection(run, rules, list, dictionary, aim?.(run, given));
          return work(collection, given), collection;
        });
        if (!next) {
          for (const each of [given, config ?? UNDEFINED]) lend(run, each, []);
          return run.object({ [entityMap]: UNKNOWN, [ids]: UNKNOWN });
        }
        return run.object({
          ...(afresh || next.changed.entities) && { [entityMap]: next.dictionary() },
          ...(afresh || next.changed.ids) && { [ids]: run.array(next.ids) },
        });
      })),
  );
}

/** The updaters for one entity and for a list of them. */
function both(
  verb: string,
  work: (collection: Collection, entities: Value[]) => void,
): Record<string, Declared> {
  return {
    [`${verb}Entity`]: updater((collection, entity) => work(collection, [entity])),
    [`${verb}Entities`]: updater((it, entities) => work(it, knownItems(it.run, entities))),
  };
}

function update(collection: Collection, ids: readonly Value[], changes: Value): void {
  const changesOf = (entity: Value): Value =>
    changes.kind === "function" || changes.kind === "unknown"
      ? apply(collection.run, changes, entity)
      : changes;
  collection.update(ids.map((id) => [id, changesOf]));
}

const setEach = (collection: Collection, entities: Value[]): void =>
  entities.forEach((entity) => collection.set(entity));

const withEntities = takes([isConfig], ({ args: [config] }) =>
  feature((store, run) => {
    const { ids, entityMap, entities } = namesOf(config);
    addState(store, run.object({ [entityMap]: run.object(), [ids]: run.array([]) }));
    const [dictionary, list] = [entityMap, ids].map((name) => store.members.get(name));
    const all = (): Value => {
      const [held, order] = [apply(run, dictionary), apply(run, list)];
      const found = ifKnown(() => new Collection(run, {}, order, held).all());
      return run.array(found ?? [], !found);
    };
    store.members.set(entities, computed(run, all));
  }));

export const SIGNAL_ENTITIES: Models = {
  functions: within("@ngrx/signals/entities", {
    withEntities,
    entityConfig: takes(1, ({ args: [config = UNDEFINED] }) => config),
    ...both("add", (collection, entities) => collection.add(entities)),
    ...both("set", setEach),
    ...both("prepend", (collection, entities) => {
      // Of two with one id, the first counts.
      const { run, rules } = collection;
      const distinct = new Collection(run, rules, run.array([]), run.object());
      distinct.add(entities, "unshift");
      collection.add(distinct.all(), "unshift");
    }),
    ...both("upsert", (collection, entities) => {
      for (const entity of entities) {
        update(collection, [idOf(collection.run, collection.rules, entity)], entity);
        collection.add([entity]);
      }
    }),
    setAllEntities: updater((it, entities) => setEach(it, knownItems(it.run, entities)), {
      afresh: true,
    }),
    removeEntity: updater((it, id) => it.remove([id]), { aim: (_, id) => ({ id, held: true }) }),
    removeEntities: updater((it, which) => it.remove(it.chosen(which))),
    removeAllEntities: takes([isConfig], ({ args: [config] }) =>
      native(takes(1, ({ run }) => {
        const { ids, entityMap } = namesOf(config);
        return run.object({ [entityMap]: run.object(), [ids]: run.array([]) });
      }))),
    updateEntity: updater(
      (it, given) => update(it, [get(it.run, given, "id")], get(it.run, given, "changes")),
      { aim: (run, given) => ({ id: get(run, given, "id"), held: true }) },
    ),
    updateEntities: updater((it, given) => {
      const which = option(given, "ids") ?? option(given, "predicate") ?? UNKNOWN;
      update(it, it.chosen(which), get(it.run, given, "changes"));
    }),
    updateAllEntities: updater((it, changes) => update(it, it.ids, changes)),
  }),
};
