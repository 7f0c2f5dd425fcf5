import { Injectable, inject, signal } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { EventType, NavigationCancel, NavigationEnd, NavigationStart, Router } from '@angular/router';
import { filter, map } from 'rxjs';
export abstract class Visits { abstract count(url: string): void; }
@Injectable()
export class Journey {
  private readonly router = inject(Router);
  private readonly visits = inject(Visits);
  readonly url = toSignal(this.router.events.pipe(filter((e): e is NavigationEnd => e instanceof NavigationEnd), map((e) => e.urlAfterRedirects)), { initialValue: '/' });
}
@Injectable()
export class Progress {
  readonly busy = signal(false);
  constructor(private readonly router: Router, private readonly visits: Visits) {}
  watch() {
    this.router.events.subscribe((event) => {
      if (event instanceof NavigationStart) this.busy.set(true);
      else if (event instanceof NavigationEnd || event instanceof NavigationCancel) this.busy.set(false);
    });
  }
  count() { this.router.events.pipe(filter((e) => e.type === EventType.NavigationEnd)).subscribe((e) => this.visits.count(e.url)); }
}
