import { HttpClient } from '@angular/common/http';
import { inject, Injectable } from '@angular/core';

@Injectable()
export class Books {
  private http = inject(HttpClient);
  pathOf(id: string) {
    return `/api/books/${id}`;
  }
  title(id: string) {
    return this.http.get<{ title: string }>(this.pathOf(id));
  }
}
