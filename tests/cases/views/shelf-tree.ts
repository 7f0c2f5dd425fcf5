import { Component, input } from '@angular/core';

export interface Branch {
  title: string;
  children: Branch[];
}

@Component({
  selector: '[app-shelf-tree]',
  template: `
    <span>{{ branch().title }}</span>
    @for (child of branch().children; track child) {
      <div app-shelf-tree [branch]="child"></div>
    }
  `,
})
export class ShelfTree {
  readonly branch = input.required<Branch>();
}
