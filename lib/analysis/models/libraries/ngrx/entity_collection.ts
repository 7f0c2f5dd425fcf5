/** The entities of `@ngrx/entity` and of `@ngrx/signals/entities`: a list of ids, and a dictionary. */
import { copyInto, get, itemsOf, keysOf } from "../../../interpreter/access.ts";
import { apply, callMethod } from "../../../interpreter/calls.ts";
import { decide } from "../../../interpreter/conditions.ts";
import { shapeAt } from "../../../interpreter/hints.ts";
import type { Run } from "../../../interpreter/run.ts";
import { numberOf, stringOf, UNDEFINED, type Value } from "../../../interpreter/value.ts";
import { shapeOf } from "../../../shape.ts";
import { expectChange } from "./state_change.ts";

/** Something that an operation depends on is not known. */
class NotKnown {}

/** What `work` gives, unless it meets something that is not known. */
export function ifKnown<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (signal) {
    if (!(signal instanceof NotKnown)) throw signal;
  }
}

function known<T>(value: T | undefined | false): T {
  if (value === undefined || value === false) throw new NotKnown();
  return value;
}

export function knownItems(run: Run, list: Value = UNDEFINED): Value[] {
  const { items, open } = itemsOf(run, list);
  return known(!open && items);
}

function keyOf(id: Value): string {
  const key = `${known(stringOf(id) ?? numberOf(id))}`;
  return known(!(key in Object.prototype) && key);
}

/** How the entities are told apart and ordered. */
export interface Rules {
  readonly selectId?: Value;
  readonly compare?: Value;
}

export function idOf(run: Run, { selectId }: Rules, entity: Value): Value {
  known(entity.kind === "object");
  return selectId ? apply(run, selectId, entity) : get(run, entity, "id");
}

/** An id that an operation is about, and whether the collection had better hold it. */
export interface Aim {
  readonly id: Value;
  readonly held: boolean;
}

function expectSame(run: Run, sample: Value | undefined, wanted: Value): void {
  const origin = sample && run.slotOf(sample) && run.choosable(sample);
  if (!origin || sample.kind !== "primitive" || wanted.kind !== "primitive") return;
  const isFree = run.slotOf(sample)!.variant.kind !== "literal";
  if (isFree && typeof sample.value === typeof wanted.value && sample.value !== wanted.value) {
    run.hint(origin.key, { value: wanted.value });
  }
}

/** Makes the samples of ids and of entities agree with each other, and with an operation. */
function expectAgreement(run: Run, ids: Value, entities: Value, aim?: Aim): void {
  const list = run.slotOf(ids);
  const kind = aim?.id.kind === "primitive" ? typeof aim.id.value : undefined;
  const variant = list &&
    shapeAt(run, list.origin).variants.find((each) =>
      each.kind === "array" && shapeOf(run.checker, each.element).variants[0]?.kind === kind
    );
  if (variant && variant !== list!.variant) run.hint(list!.origin.key, { variant });
  const items = knownItems(run, ids);
  if (aim?.held && items.length > 0) {
    expectSame(run, items[0], aim.id);
    expectSame(run, aim.id, items[0]);
  }
  const dictionary = run.slotOf(entities);
  if (dictionary) run.hint(dictionary.origin.key, { keys: items.map(keyOf) });
}

/** A copy of a collection, as an operation changes it. Its methods may only be called `ifKnown`. */
export class Collection {
  ids: Value[];
  readonly entities = new Map<string, Value>();
  readonly changed = { ids: false, entities: false };

  constructor(readonly run: Run, readonly rules: Rules, ids: Value, entities: Value, aim?: Aim) {
    expectAgreement(run, ids, entities, aim);
    this.ids = knownItems(run, ids);
    for (const key of knownItems(run, keysOf(run, entities)).map(keyOf)) {
      const entity = get(run, entities, key);
      this.entities.set(key, known(entity.kind === "object" && entity));
    }
    for (const id of this.ids) {
      const entity = this.find(id);
      if (entity?.origin && run.slotOf(entities)) expectSame(run, idOf(run, rules, entity), id);
    }
  }

  dictionary(): Value {
    return this.run.object(Object.fromEntries(this.entities));
  }

  find(id: Value): Value | undefined {
    return this.entities.get(keyOf(id));
  }

  all(): Value[] {
    return this.ids.map((id) => known(this.find(id)));
  }

  /** The ids in a list, or those of the entities that pass a test. */
  chosen(given: Value): Value[] {
    const { run } = this;
    if (given.kind !== "function") return knownItems(run, given);
    return this.ids.filter((id) => {
      const passes = decide(run, apply(run, given, known(this.find(id))));
      return known(passes === undefined ? passes : { passes }).passes;
    });
  }

  /** Takes in the entities that it lacks. */
  add(entities: readonly Value[], where: "push" | "unshift" = "push"): void {
    const isNew = (entity: Value): boolean => !this.find(this.#idOf(entity));
    if (this.rules.compare) return this.#merge(entities.filter(isNew));
    for (const entity of entities) {
      if (!isNew(entity)) continue;
      this.ids[where](this.#idOf(entity));
      this.changed.ids = true;
      this.#store(entity);
    }
  }

  /** Takes an entity in, in the place of any with its id. */
  set(entity: Value): void {
    const id = this.#idOf(entity);
    if (!this.find(id)) return this.add([entity]);
    if (!this.rules.compare) return this.#store(entity);
    this.ids = this.ids.filter((each) => keyOf(each) !== keyOf(id));
    this.#merge([entity]);
  }

  /** Merges changes into the entities that it has. One that gets another id is not followed. */
  update(updates: readonly (readonly [Value, (entity: Value) => Value])[]): void {
    const { run, ids, changed: { ids: hadChanged } } = this;
    const updated = updates.filter(([id]) => this.find(id)).map(([id, changesOf]) => {
      const entity = run.object();
      for (const part of [this.find(id)!, changesOf(this.find(id)!)]) copyInto(run, entity, part);
      expectChange(run, this.find(id)!, entity);
      const own = this.#idOf(entity);
      expectSame(run, own, id);
      known(keyOf(own) === keyOf(id) && stringOf(own) === stringOf(id));
      this.#store(entity);
      return [keyOf(id), entity] as const;
    });
    if (!this.rules.compare) return;
    const moved = new Map(updated);
    known(moved.size === updated.length);
    this.ids = ids.filter((id) => !moved.has(keyOf(id)));
    this.#merge([...moved.values()]);
    this.changed.ids = hadChanged ||
      ids.some((id, at) => moved.has(keyOf(id)) && keyOf(id) !== keyOf(this.ids[at]));
  }

  remove(ids: readonly Value[]): void {
    if (ids.filter((id) => this.entities.delete(keyOf(id))).length === 0) return;
    this.ids = this.ids.filter((id) => this.find(id));
    this.changed.ids = this.changed.entities = true;
  }

  #idOf(entity: Value): Value {
    return idOf(this.run, this.rules, entity);
  }

  #store(entity: Value): void {
    this.entities.set(keyOf(this.#idOf(entity)), entity);
    this.changed.entities = true;
  }

  /** Sorts some entities in among the others. */
  #merge(entities: readonly Value[]): void {
    if (entities.length === 0) return;
    const { run, rules: { compare } } = this;
    const list = run.array(entities);
    callMethod(run, list, "sort", compare!);
    const [fresh, old] = [knownItems(run, list), [...this.ids]];
    const comesFirst = (): boolean =>
      old.length === 0 ||
      known(numberOf(apply(run, compare, fresh[0], known(this.find(old[0]))))) <= 0;
    this.ids = [];
    while (fresh.length > 0) {
      this.ids.push(comesFirst() ? this.#idOf(fresh.shift()!) : old.shift()!);
    }
    this.ids.push(...old);
    for (const entity of knownItems(run, list)) this.#store(entity);
    this.changed.ids = true;
  }
}
