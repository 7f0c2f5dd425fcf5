import { Component, input } from '@angular/core';
import { FormsModule } from '@angular/forms';

@Component({ selector: 'app-hint', template: '' })
export class Hint {
  readonly field = input<unknown>();
  readonly anchor = input<Hint>();
}

@Component({
  selector: 'app-portrait',
  imports: [FormsModule, Hint],
  template: `
    <img src="https://library.example/frame.png" alt="" />
    <img [src]="photo()" [alt]="name" />
    <input name="name" required [(ngModel)]="name" #field="ngModel" />
    <app-hint [field]="field" [anchor]="bottom" />
    <app-hint #bottom />
    <textarea placeholder="Remarks" [placeholder]="name" [rows]="3"></textarea>
    <button id="zoom" (click)="zoom()">Zoom</button>
    @if (field.hasError('required')) { <p>A name is needed</p> }
  `,
})
export class Portrait {
  readonly photo = input('https://library.example/nobody.png');
  name = 'Nobody';
  zoomed: Element | null = null;
  corner: [number, number] = [0, 0];

  zoom(): void {
    this.zoomed = document.querySelector('#zoom');
    this.name = 'Somebody';
  }

  move(event: any): void {
    this.corner = [event.left, event.top];
  }
}
