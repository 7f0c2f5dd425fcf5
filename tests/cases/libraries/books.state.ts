import { createAction, createActionGroup, createFeatureSelector, createSelector, emptyProps, props } from '@ngrx/store';

export interface Book {
  id: string;
  title: string;
}

export const load = createAction('[Books] Load', props<{ shelf: string }>());
export const BooksApiActions = createActionGroup({
  source: 'Books API',
  events: { 'Load Success': props<{ books: Book[] }>(), 'Load Failure': emptyProps() },
});

const selectState = createFeatureSelector<{ books: Book[]; busy: boolean }>('books');
export const selectBooks = createSelector(selectState, ({ books }) => books);
export const selectBusy = createSelector(selectState, ({ busy }) => busy);
