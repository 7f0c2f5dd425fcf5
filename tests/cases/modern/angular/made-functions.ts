import { inject } from '@angular/core';
import { CanActivateFn, Router } from '@angular/router';
import { MonoTypeOperatorFunction, Observable, OperatorFunction, filter, map, pipe } from 'rxjs';
export abstract class Roles { abstract has(role: string): boolean; }
export function needs(role: string): CanActivateFn {
  return () => inject(Roles).has(role) || inject(Router).parseUrl('/denied');
}
export const adminsOnly = needs('admin');
export function above(limit: number): MonoTypeOperatorFunction<number> {
  return (source: Observable<number>) => source.pipe(filter((value) => value > limit));
}
export function shouted(): OperatorFunction<string, string> {
  return pipe(filter((text) => text !== ''), map((text) => `${text}!`));
}
export const doubled = () => map((value: number) => value * 2);
