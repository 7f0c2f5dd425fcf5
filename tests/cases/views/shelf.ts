import { DatePipe, UpperCasePipe } from '@angular/common';
import { Component, inject, Injectable, input, model, output, signal } from '@angular/core';
import { RouterLink } from '@angular/router';

export interface Book {
  id: number;
  title: string;
  state: 'free' | 'lent' | 'lost';
  addedAt: string;
}

@Injectable({ providedIn: 'root' })
export class Desk {
  reserved: number[] = [];

  reserve(id: number): void {
    this.reserved.push(id);
  }
}

@Component({ selector: 'app-pager', template: '<button (click)="page.set(2)">Next of {{ total() }}</button>' })
export class Pager {
  readonly page = model(1);
  readonly total = input(0);
}

@Component({
  selector: 'app-shelf',
  imports: [DatePipe, UpperCasePipe, RouterLink, Pager],
  template: `
    <h2>{{ name() | uppercase }}</h2>
    @if (closed()) {
      <p>The library is closed</p>
    } @else {
      <a [href]="'/help/' + name()">Need help?</a>
    }
    <ul>
      @for (book of books(); track book.id) {
        <li [class.missing]="book.state === 'lost'">
          <a [routerLink]="['/books', book.id]">{{ book.title }}</a>
          <time>{{ book.addedAt | date }}</time>
          @switch (book.state) {
            @case ('free') { <span>On the shelf</span> }
            @case ('lent') { <span>Lent out</span> }
            @default { <span>Ask at the desk</span> }
          }
          <button type="button" [disabled]="closed()" (click)="reserve(book)">Reserve</button>
        </li>
      } @empty {
        <li>No books yet</li>
      }
    </ul>
    <app-pager [total]="books().length" [(page)]="page" (pageChange)="turned.emit(page())" />
  `,
})
export class Shelf {
  private readonly desk = inject(Desk);
  readonly name = input.required<string>();
  readonly books = input.required<Book[]>();
  readonly closed = input(false);
  readonly page = signal(1);
  readonly turned = output<number>();

  protected reserve(book: Book): void {
    this.desk.reserve(book.id);
  }
}
