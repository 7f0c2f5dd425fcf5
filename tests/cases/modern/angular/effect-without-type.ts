import { Injectable, inject } from '@angular/core';
import { Actions, ROOT_EFFECTS_INIT, createEffect, ofType } from '@ngrx/effects';
import { filter, tap } from 'rxjs';
export abstract class Audit { abstract note(type: string): void; }
@Injectable()
export class AuditEffects {
  private readonly actions$ = inject(Actions);
  private readonly audit = inject(Audit);
  readonly all$ = createEffect(() => this.actions$.pipe(tap((action) => this.audit.note(action.type))), { dispatch: false });
  readonly start$ = createEffect(() => this.actions$.pipe(ofType(ROOT_EFFECTS_INIT), tap(() => this.audit.note('start'))), { dispatch: false });
  readonly any$ = createEffect(() => this.actions$.pipe(tap(() => this.audit.note('any'))), { dispatch: false });
  readonly failures$ = createEffect(() => this.actions$.pipe(filter(({ type }) => type.endsWith('Failure')), tap(() => this.audit.note('failure'))), { dispatch: false });
}
