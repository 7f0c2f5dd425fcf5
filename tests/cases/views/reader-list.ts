import { Component, EventEmitter, HostListener, Input, Output } from '@angular/core';
import { CommonModule } from '@angular/common';

export interface Reader {
  name: string;
  city: string;
  role: 'member' | 'staff';
}

@Component({
  selector: 'app-reader-list',
  imports: [CommonModule],
  template: `
    <p *ngIf="loading; else list">Loading readers</p>
    <ng-template #list>
      <div *ngFor="let reader of readers" data-testid="reader" (click)="picked.emit(reader)">
        {{ reader.name }} of {{ reader.city }}
        <ng-container [ngSwitch]="reader.role">
          <b *ngSwitchCase="'staff'">Works here</b>
          <i *ngSwitchDefault>Borrows here</i>
        </ng-container>
      </div>
    </ng-template>
  `,
})
export class ReaderList {
  @Input() readers: Reader[] = [];
  @Input() loading = false;
  @Output() picked = new EventEmitter<Reader>();
  @Output() dismissed = new EventEmitter<void>();

  @HostListener('window:blur')
  dismiss(): void {
    this.dismissed.emit();
  }
}
