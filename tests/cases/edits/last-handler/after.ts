import { Component } from '@angular/core';

@Component({ selector: 'x-tally', template: '' })
export class Tally {
  count = 0;
  add() {
    this.count++;
  }
}
