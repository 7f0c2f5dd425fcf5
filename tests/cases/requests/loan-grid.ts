import { HttpClient } from '@angular/common/http';
import { Injectable, inject } from '@angular/core';

@Injectable()
export class LoanGrid {
  private http = inject(HttpClient);
  renewed = 0;
  actions = [
    {
      label: 'Renew',
      run: (id: number) => {
        this.renewed++;
        this.http.post(`/loans/${id}/renewal`, {}).subscribe();
      },
    },
  ];

  count() {
    return this.http.get<number>('/loans/count');
  }
}
