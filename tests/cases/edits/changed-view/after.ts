import { Component } from '@angular/core';

@Component({
  selector: 'x-tally',
  template: '<a class="more" (click)="add()">More</a> @if (count > 0) { <b>{{ count }} in all</b> }',
})
export class Tally {
  count = 0;
  add() {
    this.count++;
  }
}
