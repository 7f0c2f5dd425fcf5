import { EntityState, createEntityAdapter } from '@ngrx/entity';
import { createActionGroup, createFeature, createReducer, createSelector, on, props } from '@ngrx/store';
export interface Plant { id: string; name: string }
export interface Garden extends EntityState<Plant> { chosen: string | null }
export const Plants = createActionGroup({
  source: 'Plants',
  events: { Came: props<{ plants: Plant[] }>(), Renamed: props<{ id: string; name: string }>(), Died: props<{ id: string }>(), Chosen: props<{ id: string }>() },
});
const adapter = createEntityAdapter<Plant>();
export const garden = createFeature({
  name: 'garden',
  reducer: createReducer<Garden>(
    adapter.getInitialState({ chosen: null }),
    on(Plants.came, (state, { plants }) => adapter.addMany(plants, state)),
    on(Plants.renamed, (state, { id, name }) => adapter.updateOne({ id, changes: { name } }, state)),
    on(Plants.died, (state, { id }) => adapter.removeOne(id, { ...state, chosen: null })),
    on(Plants.chosen, (state, { id }) => ({ ...state, chosen: id })),
  ),
  extraSelectors: ({ selectEntities, selectChosen }) => ({
    selectPlant: createSelector(selectEntities, selectChosen, (plants, id) => (id ? plants[id] : undefined)),
  }),
});
