import {
  HttpErrorResponse,
  HttpEvent,
  HttpHandler,
  HttpInterceptor,
  HttpInterceptorFn,
  HttpRequest,
} from '@angular/common/http';
import { inject, Injectable } from '@angular/core';
import { Router } from '@angular/router';
import { catchError, Observable, throwError } from 'rxjs';

@Injectable({ providedIn: 'root' })
export class Card {
  number: string | null = null;

  current(): string | null {
    return this.number;
  }
}

export const withCard: HttpInterceptorFn = (req, next) => {
  const card = inject(Card).current();
  if (!card || req.method === 'GET') return next(req);
  return next(req.clone({ setHeaders: { Authorization: `Card ${card}` } }));
};

@Injectable()
export class ExpiryInterceptor implements HttpInterceptor {
  constructor(private readonly router: Router) {}

  intercept(request: HttpRequest<unknown>, next: HttpHandler): Observable<HttpEvent<unknown>> {
    return next.handle(request.clone({ url: `/v2${request.url}` })).pipe(
      catchError((error: unknown) => {
        if (error instanceof HttpErrorResponse && error.status === 401) this.router.navigate(['/sign-in']);
        return throwError(() => error);
      }),
    );
  }
}
