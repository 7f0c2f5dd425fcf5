import { Injectable } from '@angular/core';
import { Action, Select, Selector, State, StateContext, Store } from '@ngxs/store';
import { Observable, map } from 'rxjs';
export class Feed { static readonly type = '[Zoo] Feed'; constructor(readonly animal: string) {} }
@State<{ fed: string[] }>({ name: 'zoo', defaults: { fed: [] } })
@Injectable()
export class ZooState {
  @Selector() static fed(state: { fed: string[] }) { return state.fed; }
  @Action(Feed) feed(ctx: StateContext<{ fed: string[] }>, { animal }: Feed) { ctx.patchState({ fed: [...ctx.getState().fed, animal] }); }
}
@Injectable()
export class Keeper {
  @Select(ZooState.fed) declare fed$: Observable<string[]>;
  readonly count$: Observable<number>;
  constructor(private readonly store: Store) { this.count$ = this.fed$.pipe(map((fed) => fed.length)); }
  feed(animal: string) { this.store.dispatch(new Feed(animal)); }
}
