import { Component, inject, Injectable } from '@angular/core';
import { MAT_DIALOG_DATA, MatDialog, MatDialogRef } from '@angular/material/dialog';
import { MatSnackBar } from '@angular/material/snack-bar';
import { TranslatePipe, TranslateService } from '@ngx-translate/core';

@Component({
  selector: 'lib-confirm',
  imports: [TranslatePipe],
  template: `<h2>{{ data.question | translate }}</h2> <button (click)="accept()">OK</button>`,
})
export class Confirm {
  readonly data = inject(MAT_DIALOG_DATA);
  private readonly dialog = inject<MatDialogRef<Confirm, boolean>>(MatDialogRef);

  accept(): void {
    this.dialog.close(true);
  }
}

@Injectable({ providedIn: 'root' })
export class Prompts {
  private readonly dialog = inject(MatDialog);
  private readonly snackBar = inject(MatSnackBar);
  private readonly translate = inject(TranslateService);

  ask(question: string): void {
    this.dialog
      .open(Confirm, { data: { question } })
      .afterClosed()
      .subscribe((accepted) => {
        if (accepted) this.snackBar.open(this.translate.instant('done'));
      });
  }

  switchTo(language: string): void {
    this.translate.use(language);
    this.translate.get('greeting').subscribe((text) => this.snackBar.open(text));
  }
}
