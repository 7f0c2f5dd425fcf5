import { Component } from '@angular/core';

@Component({
  selector: 'x-tally',
  template: '<button (click)="add()">Add</button> @if (count > 0) { <p>{{ count }} so far</p> }',
})
export class Tally {
  count = 0;
  add() {
    this.count++;
  }
}
