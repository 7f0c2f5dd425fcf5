import { HttpClient, HttpParams, httpResource } from '@angular/common/http';
import { computed, inject, Injectable, signal } from '@angular/core';
import { BehaviorSubject, catchError, map, type Observable, of, Subject } from 'rxjs';
import { type Note, PAGE_SIZE, type Settings } from './model';

@Injectable({ providedIn: 'root' })
export class NotesApi {
  private readonly http = inject(HttpClient);
  private readonly size = inject(PAGE_SIZE);
  readonly filter = signal<string | undefined>(undefined);
  readonly resource = httpResource<Note[]>(() => this.filter() && `/notes?q=${this.filter()}`);
  readonly count = computed(() => (this.resource.hasValue() ? this.resource.value().length : 0));
  readonly settings$: Observable<Settings> = new BehaviorSubject<Settings>({});
  private readonly opened = signal<number[]>([]);
  readonly history = this.opened.asReadonly();
  readonly refresh$ = new Subject<void>();

  page(index: number): Observable<Note[]> {
    const params = new HttpParams().set('page', index).set('size', this.size);
    return this.http.get<{ rows: Note[] }>('/notes', { params }).pipe(
      map(({ rows }) => rows),
      catchError(() => of([])),
    );
  }

  one(id: number): Observable<Note> {
    return this.http.get<Note>(`/notes/${id}`);
  }

  save(note: Note): Observable<Note> {
    return note.id ? this.http.put<Note>(`/notes/${note.id}`, note) : this.http.post<Note>('/notes', note);
  }

  /** Generic, so a spy knows only its constraint. */
  merge<T extends Pick<Note, 'id'>>(list: T[], extra: T): T[] {
    return list.some(({ id }) => id === extra.id) ? list : [extra, ...list];
  }

  /** Works only in an injection context. */
  watch(id: number) {
    return httpResource<Note>(() => `/notes/${id}`);
  }

  forget(): void {
    this.opened.set([]);
  }

  open(id: number, options: { pinned?: boolean }): void {
    this.opened.update((ids) => (options.pinned ? [id, ...ids] : [...ids, id]));
  }

  recent(enabled: boolean) {
    return enabled ? this.page(0) : of([]);
  }
}

export function injectNotes(): NotesApi {
  return inject(NotesApi);
}
