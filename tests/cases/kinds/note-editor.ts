import { Component, DestroyRef, inject, type OnInit } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { NonNullableFormBuilder, ReactiveFormsModule, Validators } from '@angular/forms';
import { ActivatedRoute, NavigationEnd, Router } from '@angular/router';
import { filter, finalize, startWith, switchMap } from 'rxjs';
import { type Note, TRACKER } from './model';
import { injectNotes } from './notes-api';

@Component({
  selector: 'kind-note-editor',
  imports: [ReactiveFormsModule],
  template: `
    @if (note; as shown) {
      <h1>{{ shown.title }} by {{ shown.author?.name }}</h1>
    }
    <form [formGroup]="form" (ngSubmit)="submit()"><input formControlName="title" /></form>
    <button (click)="discard()">Discard</button>
  `,
})
export class NoteEditor implements OnInit {
  private readonly api = injectNotes();
  private readonly route = inject(ActivatedRoute);
  private readonly router = inject(Router);
  private readonly tracker = inject(TRACKER);
  private readonly destroyRef = inject(DestroyRef);
  readonly form = inject(NonNullableFormBuilder).group({
    title: ['', [Validators.required, Validators.minLength(8)]],
  });
  note?: Note;
  related: Note[] = [];
  theme = 'light';
  saving = false;
  problem: string | null = null;

  ngOnInit(): void {
    this.route.paramMap
      .pipe(
        switchMap((params) => this.api.one(Number(params.get('id')))),
        takeUntilDestroyed(this.destroyRef),
      )
      .subscribe((note) => {
        this.note = note;
        this.form.patchValue(note);
        this.related = this.api.merge<Note>(this.related, note);
      });
    this.router.events
      .pipe(
        filter((event) => event instanceof NavigationEnd),
        startWith(this.router),
      )
      .subscribe(() => this.tracker.track('view'));
    this.api.settings$.subscribe(({ theme }) => (this.theme = theme ?? 'light'));
  }

  submit(): void {
    if (this.form.invalid) return;
    this.saving = true;
    const { api, router } = this;
    api
      .save({ id: 0, author: null, ...this.form.getRawValue() })
      .pipe(finalize(() => (this.saving = false)))
      .subscribe({
        next: ({ id }) => router.navigate(['/notes', id]),
        error: (error) => (this.problem = error.error.detail),
      });
  }

  showRecent(): void {
    this.api.recent(true).subscribe((notes) => (this.related = notes));
  }

  reload(): void {
    this.api.refresh$.next();
    this.api.filter.set('all');
  }

  protected discard(): void {
    if (confirm('Discard?')) history.back();
  }
}
