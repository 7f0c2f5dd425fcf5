import { HttpClient } from '@angular/common/http';
import { inject, Injectable } from '@angular/core';

const environment = { api: '/api/' };

@Injectable({ providedIn: 'root' })
export class Books {
  private http = inject(HttpClient);
  all() {
    return this.http.get<string[]>('/api/books');
  }
  remove(id: string) {
    return this.http.delete<number>(`${environment.api}books/${id}`);
  }
}
