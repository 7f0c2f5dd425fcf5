import { Injectable, OnInit, inject, DestroyRef } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { FormControl, FormGroup } from '@angular/forms';
import { Observable, debounceTime, map, pairwise, tap } from 'rxjs';

@Injectable({ providedIn: 'root' })
export class Gate {
  counts$!: Observable<number>;
  enrol(name: string): Observable<number> {
    throw new Error('There is no gate.');
  }
  report(...values: unknown[]): void {}
}

@Injectable()
export class Visitors implements OnInit {
  private gate = inject(Gate);
  private destroyRef = inject(DestroyRef);
  private badge?: number;
  form = new FormGroup({ name: new FormControl('', { nonNullable: true }) });
  changes$ = this.gate.counts$.pipe(
    pairwise(),
    map(([before, now]) => now - before),
  );

  ngOnInit(): void {
    this.form.controls.name.valueChanges
      .pipe(takeUntilDestroyed(this.destroyRef), debounceTime(100))
      .subscribe((name) => this.gate.report(name));
  }

  enter(name: string): Observable<number> {
    return this.gate.enrol(name).pipe(tap((badge) => (this.badge = badge)));
  }

  leave(): void {
    if (this.badge) this.gate.report('left', this.badge);
  }

  refuse(errors: Record<string, string>): void {
    for (const key of Object.keys(errors)) this.form.get(key)?.setErrors({ remote: errors[key] });
  }
}
