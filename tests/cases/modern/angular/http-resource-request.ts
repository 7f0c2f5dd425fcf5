import { httpResource } from '@angular/common/http';
import { Component, input, signal } from '@angular/core';
interface Review { author: string; stars: number }
@Component({
  selector: 'x-reviews',
  template: `
    @if (reviews.isLoading()) {<p>Loading reviews</p>}
    @else if (reviews.error()) {<p>No luck</p><button (click)="reviews.reload()">Again</button>}
    @else {@for (review of reviews.value(); track review.author) {<q>{{ review.author }}</q>}}
    <button (click)="more()">More</button>`,
})
export class Reviews {
  readonly isbn = input.required<string>();
  readonly page = signal(1);
  readonly reviews = httpResource<Review[]>(() => ({ url: `/api/books/${this.isbn()}/reviews`, params: { page: this.page() }, headers: { 'X-Lang': 'en' } }));
  more() { this.page.update((page) => page + 1); }
}
