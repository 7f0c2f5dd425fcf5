import { AsyncPipe } from '@angular/common';
import { HttpClient } from '@angular/common/http';
import { Component, inject, Injectable } from '@angular/core';
import { ComponentStore } from '@ngrx/component-store';
import { Actions, createEffect, ofType } from '@ngrx/effects';
import { patchState, signalStore, withMethods, withState } from '@ngrx/signals';
import { select, Store } from '@ngrx/store';
import { catchError, map, type Observable, of, switchMap, tap } from 'rxjs';
import { type Book, BooksApiActions, load, selectBooks, selectBusy } from './books.state';

@Injectable({ providedIn: 'root' })
export class BooksApi {
  constructor(private readonly http: HttpClient) {}

  onShelf(shelf: string): Observable<Book[]> {
    return this.http.get<Book[]>(`/shelves/${shelf}`);
  }
}

@Injectable()
export class BooksEffects {
  private readonly actions$ = inject(Actions);
  private readonly api = inject(BooksApi);

  readonly load$ = createEffect(() =>
    this.actions$.pipe(
      ofType(load),
      switchMap(({ shelf }) =>
        this.api.onShelf(shelf).pipe(
          map((books) => BooksApiActions.loadSuccess({ books })),
          catchError(() => of(BooksApiActions.loadFailure())),
        ),
      ),
    ),
  );
}

@Injectable()
export class ShelfStore extends ComponentStore<{ books: Book[] }> {
  private readonly api = inject(BooksApi);
  readonly titles$ = this.select(({ books }) => books.map(({ title }) => title));
  readonly add = this.updater((state, book: Book) => ({ books: [...state.books, book] }));
  readonly open = this.effect<string>((shelf$) =>
    shelf$.pipe(
      switchMap((shelf) => this.api.onShelf(shelf)),
      tap((books) => this.patchState({ books })),
    ),
  );

  constructor() {
    super({ books: [] });
  }
}

export const SearchStore = signalStore(
  withState({ query: '' }),
  withMethods((store) => ({
    search(query: string): void {
      patchState(store, { query });
    },
  })),
);

@Component({
  selector: 'lib-books',
  imports: [AsyncPipe],
  providers: [SearchStore],
  template: `{{ searches.query() }} @for (book of books$ | async; track book.id) { <p>{{ book.title }}</p> }`,
})
export class Books {
  private readonly store = inject(Store);
  protected readonly searches = inject(SearchStore);
  readonly books$ = this.store.select(selectBooks);
  readonly busy$ = this.store.select(selectBusy);
  readonly count$ = this.store.pipe(select(selectBooks));

  open(shelf: string): void {
    this.store.dispatch(load({ shelf }));
    this.searches.search(shelf);
  }
}
