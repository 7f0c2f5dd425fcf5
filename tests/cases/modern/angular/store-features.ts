import { computed, inject } from '@angular/core';
import { patchState, signalState, signalStore, signalStoreFeature, withComputed, withHooks, withMethods, withState } from '@ngrx/signals';
import { addEntity, removeEntity, setAllEntities, updateEntity, withEntities } from '@ngrx/signals/entities';
import { rxMethod } from '@ngrx/signals/rxjs-interop';
import { Observable, debounceTime, pipe, switchMap, tap } from 'rxjs';
export interface Chore { id: number; title: string; done: boolean }
export abstract class ChoreApi { abstract search(text: string): Observable<Chore[]>; abstract hello(): void; }
export function withBusy() {
  return signalStoreFeature(withState({ busy: false }), withMethods((store) => ({ setBusy(busy: boolean) { patchState(store, { busy }); } })));
}
export const ChoreStore = signalStore(
  withEntities<Chore>(),
  withBusy(),
  withComputed(({ entities }) => ({ open: computed(() => entities().filter((chore) => !chore.done).length) })),
  withMethods((store, api = inject(ChoreApi)) => ({
    add(chore: Chore) { patchState(store, addEntity(chore)); },
    finish(id: number) { patchState(store, updateEntity({ id, changes: { done: true } })); },
    drop(id: number) { patchState(store, removeEntity(id)); },
    search: rxMethod<string>(pipe(debounceTime(200), switchMap((text) => api.search(text)), tap((chores) => patchState(store, setAllEntities(chores))))),
  })),
  withHooks({ onInit(_, api = inject(ChoreApi)) { api.hello(); } }),
);
export class Pager {
  readonly state = signalState({ page: 1, size: 20 });
  next() { patchState(this.state, ({ page }) => ({ page: page + 1 })); }
}
