import { HttpErrorResponse, type HttpInterceptorFn, HttpResponse } from '@angular/common/http';
import { inject } from '@angular/core';
import type { AbstractControl, ValidatorFn } from '@angular/forms';
import { type CanActivateFn, type ResolveFn, Router } from '@angular/router';
import { catchError, EMPTY, map, tap, throwError } from 'rxjs';
import { type Note, TRACKER } from './model';
import { NotesApi } from './notes-api';

export const noteResolver: ResolveFn<Note> = (route) => {
  const id = route.params['id'];
  return id ? inject(NotesApi).one(+id) : EMPTY;
};

export function hasAtLeast(count: number): CanActivateFn {
  return () => inject(NotesApi).page(0).pipe(map((notes) => notes.length >= count));
}

export const reportErrors: HttpInterceptorFn = (request, next) => {
  const router = inject(Router);
  const tracker = inject(TRACKER);
  return next(request).pipe(
    tap((event) => {
      if (event instanceof HttpResponse) tracker.track('response', { etag: event.headers.get('etag') });
    }),
    catchError((error: unknown) => {
      if (error instanceof HttpErrorResponse && error.status === 401) router.navigate(['/login']);
      return throwError(() => error);
    }),
  );
};

export function forbids(word: string): ValidatorFn {
  return (control: AbstractControl) => (control.value === word ? { forbidden: word } : null);
}
