import { Injectable } from '@angular/core';

@Injectable()
export class Books {
  pathOf(id: string) {
    return `/api/books/${id}`;
  }
}
