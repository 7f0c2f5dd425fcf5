import { AsyncPipe, DatePipe, NgFor } from '@angular/common';
import {
  Component,
  computed,
  effect,
  type ElementRef,
  EventEmitter,
  inject,
  Input,
  input,
  model,
  NgModule,
  Output,
  viewChild,
} from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { type Instant, type Note, TRACKER } from './model';
import { NotesApi } from './notes-api';

@Component({
  selector: 'kind-note-list',
  template: `
    <input #search />
    @for (note of visible(); track note.id) {
      <p>{{ note.title }}</p>
    } @empty {
      <p>Nothing</p>
    }
  `,
})
export class NoteList {
  private readonly tracker = inject(TRACKER);
  private readonly notes = toSignal(inject(NotesApi).page(0), { initialValue: [] });
  readonly limit = input(10);
  readonly selected = model.required<Note>();
  readonly search = viewChild.required<ElementRef<HTMLInputElement>>('search');
  readonly visible = computed(() => this.notes().slice(0, this.limit()));

  constructor() {
    effect(() => this.tracker.track('select', { id: this.selected().id }));
  }

  selectFirst(): void {
    this.selected.set(this.notes()[0]);
    this.search().nativeElement.focus();
  }
}

@Component({
  selector: 'kind-note-card',
  standalone: false,
  template: `<b *ngFor="let each of notes$ | async">{{ each.title }}</b> {{ note.title }} {{ today | date }}`,
})
export class NoteCard {
  @Input({ required: true }) note!: Note;
  @Input() seen?: Instant;
  @Output() readonly removed = new EventEmitter<number>();
  readonly today = 0;
  readonly notes$;
  label = '';

  constructor(api: NotesApi) {
    this.notes$ = api.page(1);
  }

  @Input() set prefix(prefix: string) {
    this.label = `${prefix}: `;
  }

  remove(): void {
    this.removed.emit(this.note.id);
  }

  seenOn(): string {
    return this.seen ? this.seen.format('YYYY') : 'never';
  }
}

@NgModule({ declarations: [NoteCard], imports: [AsyncPipe, DatePipe, NgFor] })
export class NoteCardModule {}

@Component({
  selector: 'kind-note-page',
  imports: [NoteList],
  template: `<h1>{{ note().title }}</h1> @defer (on interaction) { <kind-note-list [selected]="note()" /> } @placeholder { <i>More</i> }`,
})
export class NotePage {
  readonly note = input.required<Note>();

  initials(): string {
    return this.note().title[0].toUpperCase();
  }
}
