import type { Domain } from "../differential/domain.ts";
import { any, code, lines, mostly, names, numbered, perhaps } from "./pieces.ts";

const id = mostly(any("1", "2", "3"), any("'1'", "'a'", "(yes ? 1 : 2)"), 15);
const rank = any("0", "1", "2");
const entity = code`{ id: ${id}, rank: ${rank}${any("", ", tag: 't'")} }`;
const entities = any(code`[${entity}, ${entity}]`, code`[${entity}]`, "[]");
const changes = mostly(code`{ rank: ${rank} }`, code`{ id: ${id} }`, 10);
const update = code`{ id: ${id}, changes: ${changes} }`;
const low = "(e) => e.rank < 1";

const operation = any(
  code`${any("add", "add", "set", "upsert")}One(${entity}, state)`,
  code`${any("addMany", "setMany", "upsertMany", "setAll")}(${entities}, state)`,
  any(code`updateOne(${update}, state)`, code`updateMany([${update}, ${update}], state)`),
  any(
    code`removeOne(${id}, state)`,
    code`removeMany(${any(code`[${id}, ${id}]`, low)}, state)`,
    code`mapOne({ id: ${id}, map: (e) => ({ ...e, rank: e.rank + 1 }) }, state)`,
    "removeAll(state)",
  ),
);

const verb = any("add", "add", "set", "upsert", "prepend");
const updater = any(
  code`${verb}Entity(${entity}, config)`,
  code`${any(verb, "setAll")}Entities(${entities}, config)`,
  any(
    code`updateEntity(${update}, config)`,
    code`updateEntities({ ${
      any(code`ids: [${id}, ${id}]`, `predicate: ${low}`)
    }, changes: (e) => ({ rank: e.rank + 1 }) }, config)`,
    code`updateAllEntities(${changes}, config)`,
  ),
  any(
    code`removeEntity(${id}, config)`,
    code`removeEntities(${any(code`[${id}]`, low)}, config)`,
    "removeAllEntities(config)",
  ),
);

const statement = any(
  perhaps(
    code`last = state; state = adapter.${operation}; log(#, state); log(#, [last === state, last.ids === state.ids]);`,
    40,
  ),
  perhaps(code`patchState(store, ${updater}); log(#, getState(store));`, 40),
  any(
    code`log(#, adapter.getSelectors().select${any("All", "All", "Total", "Ids")}(state));`,
    "log(#, adapter.getSelectors((s) => s.own).selectAll({ own: state }));",
    "log(#, (store.entities ?? store.itemEntities)());",
  ),
);

export const ENTITIES: Domain = {
  name: "NgRx's entities",
  injects: true,
  imports: {
    "@ngrx/entity": ["createEntityAdapter"],
    "@ngrx/signals": names("getState patchState signalStore"),
    "@ngrx/signals/entities": names(`addEntities addEntity prependEntities prependEntity
      removeAllEntities removeEntities removeEntity setAllEntities setEntities setEntity
      updateAllEntities updateEntities updateEntity upsertEntities upsertEntity withEntities`),
  },
  programs: numbered(
    code`const adapter = createEntityAdapter(${
      any(
        "",
        "{ selectId: (e) => e.id, sortComparer: false }",
        "{ sortComparer: (a, b) => a.rank - b.rank }",
      )
    });
let state = adapter.getInitialState({ extra: 1 }), last;
const config = ${any("undefined", "{ collection: 'item', selectId: (e) => e.id }")};
const store = new (signalStore({ protectedState: false }, withEntities(config)))();
${lines(statement, 4, 12)}`,
  ),
  floor: 0.7,
};
