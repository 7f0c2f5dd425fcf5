import { KeyValuePipe } from '@angular/common';
import { Component, EventEmitter, inject, Injectable, type OnDestroy, type OnInit } from '@angular/core';
import { interval, map, merge, type Observable, type Subscription } from 'rxjs';
import type { Note } from './model';
import { NotesApi } from './notes-api';

@Injectable({ providedIn: 'root' })
export class Pager {
  readonly turned = new EventEmitter<{ index: number }>();

  current(): Note | undefined {
    return undefined;
  }
}

@Component({
  selector: 'kind-paged',
  imports: [KeyValuePipe],
  template: `@for (entry of sizes | keyvalue; track entry.key) { <i>{{ entry.value }}</i> }`,
})
export class Paged implements OnInit, OnDestroy {
  private readonly api = inject(NotesApi);
  private readonly pager = inject(Pager);
  private polling?: Subscription;
  readonly sizes = { small: 10, large: 50 };
  index$!: Observable<number>;

  ngOnInit(): void {
    this.index$ = merge(this.pager.turned).pipe(map(({ index }) => index + 1));
    this.polling = interval(1000).subscribe(() => this.api.page(0));
  }

  ngOnDestroy(): void {
    this.polling?.unsubscribe();
  }

  title(): string {
    return this.pager.current() ? 'Note' : 'Empty';
  }

  saveCurrent(): void {
    const note = this.pager.current();
    if (note) this.api.save(note);
  }
}
