import type { Domain } from "../differential/domain.ts";
import { any, code, lines, mostly, names, numbered, perhaps } from "./pieces.ts";

const value = mostly(any("0", "1", "2", "3"), any("(yes ? 1 : 2)"), 25);

const statement = any(
  perhaps(any(
    code`patchState(${any("store", "state")}, { n: ${value} });`,
    code`patchState(store, (s) => ({ n: s.n + 1 }), { box: { m: ${value} } });`,
    code`store.${any("add", "load", "note")}(${value});`,
    code`source.set(${value});`,
    code`feed.next(${value});`,
  )),
  code`log(#, store.${any("n", "box", "box.m", "sum", "twice", "linked", "extra")}());`,
  any("log(#, getState(store));", "log(#, state());", "log(#, state.box.m());", "angular.tick();"),
  mostly(
    any(
      code`game = reducer(game, ${
        any(code`scored({ by: ${value} })`, "reset()", "{ type: 'other' }")
      });`,
      "log(#, feature.selectPoints({ game }));",
      "log(#, selectWon({ game }));",
      "log(#, selectWon.projector(game, 2));",
      "log(#, combineReducers({ game: reducer })(undefined, scored({ by: 1 })));",
    ),
    any("store.load(source);", "store.load(feed);", "watchState(store, (s) => log(#, s.n));"),
    4,
  ),
);

export const STORES: Domain = {
  name: "signal stores, reducers and selectors",
  injects: true,
  imports: {
    "@angular/core": names("computed signal"),
    "@ngrx/signals": names(`getState patchState signalMethod signalState signalStore
      signalStoreFeature watchState withComputed withHooks withLinkedState withMethods withState`),
    "@ngrx/signals/rxjs-interop": ["rxMethod"],
    "@ngrx/store": names(`combineReducers createAction createFeature createFeatureSelector
      createReducer createSelector on props`),
    rxjs: names("Subject tap"),
  },
  programs: numbered(code`const source = signal(1), feed = new Subject();
const state = signalState({ n: 0, box: { m: 1 } });
const Store = signalStore({ protectedState: false },
withState({ n: ${value}, box: { m: 1 } }),
signalStoreFeature(withState(() => ({ extra: 5 }))),
withLinkedState(({ n }) => ({ linked: () => n() + 1 })),
withComputed(({ n, box }) => ({ sum: computed(() => n() + box.m()), twice: () => n() * 2 })),
withMethods((s) => ({ add: (by) => patchState(s, { n: s.n() + by, linked: 0 }), note: signalMethod((v) => log(#, v)), load: rxMethod(tap((n) => patchState(s, { n }))) })),
${
    any(
      "",
      "withHooks({ onInit: (s) => s.add(1) }),",
      "withHooks((s) => ({ onInit: () => log(#, s.sum()) })),",
    )
  }
);
const store = new Store();
const scored = createAction('scored', props()), reset = createAction('reset');
const reducer = createReducer({ points: 0, turns: 0 }, on(scored, (s, { by }) => ({ ...s, points: s.points + by })), on(scored, reset, (s) => ({ ...s, turns: s.turns + 1 })));
const feature = createFeature({ name: 'game', reducer });
const selectWon = createSelector(createFeatureSelector('game'), feature.selectTurns, (g, turns) => g.points > turns);
let game = reducer(undefined, { type: 'init' });
${lines(statement, 4, 12)}`),
  floor: 0.75,
};
