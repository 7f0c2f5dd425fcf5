import { HttpClient, HttpErrorResponse, HttpEventType, HttpParams } from '@angular/common/http';
import { inject, Injectable } from '@angular/core';
import { catchError, filter, firstValueFrom, forkJoin, map, Observable, of, switchMap, throwError } from 'rxjs';

export interface Author {
  id: number;
  name: string;
}

export interface Work {
  title: string;
  authorId: number;
}

@Injectable({ providedIn: 'root' })
export class Catalogue {
  private readonly http = inject(HttpClient);

  search(text: string, page: number): Observable<Work[]> {
    const params = new HttpParams().set('q', text).set('page', page);
    return this.http.get<Work[]>('/api/works', { params, headers: { 'X-Shelf': 'public' } });
  }

  authorOf(workId: number): Observable<Author> {
    return this.http
      .get<Work>(`/api/works/${workId}`)
      .pipe(switchMap((work) => this.http.get<Author>(`/api/authors/${work.authorId}`)));
  }

  everything(): Observable<{ works: Work[]; authors: Author[] }> {
    return forkJoin({ works: this.http.get<Work[]>('/api/works'), authors: this.http.get<Author[]>('/api/authors') });
  }

  find(id: number): Observable<Author | null> {
    return this.http
      .get<Author>(`/api/authors/${id}`)
      .pipe(catchError((error: HttpErrorResponse) => (error.status === 404 ? of(null) : throwError(() => error))));
  }

  async rename(author: Author): Promise<string> {
    const saved = await firstValueFrom(this.http.put<Author>(`/api/authors/${author.id}`, author));
    return saved.name;
  }

  uploadCover(cover: Blob): Observable<number> {
    return this.http.post('/api/covers', cover, { reportProgress: true, observe: 'events' }).pipe(
      filter((event) => event.type === HttpEventType.UploadProgress),
      map((event) => Math.round((100 * event.loaded) / (event.total ?? 1))),
    );
  }
}
