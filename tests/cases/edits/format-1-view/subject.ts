import { DecimalPipe, NgClass } from '@angular/common';
import { Component } from '@angular/core';
import { FormControl, ReactiveFormsModule } from '@angular/forms';
import { RouterLink } from '@angular/router';

@Component({
  selector: 'x-price',
  imports: [DecimalPipe, NgClass, ReactiveFormsModule, RouterLink],
  template: `<a routerLink="/" [ngClass]="{ dear: cents > 99 }">Price {{ cents | number }}</a>
    <input [formControl]="note" />`,
})
export class Price {
  cents = 5;
  note = new FormControl('');
}
