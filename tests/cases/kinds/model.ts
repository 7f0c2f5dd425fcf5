import { InjectionToken } from '@angular/core';

export type Theme = 'light' | 'dark';
export interface Settings {
  theme?: Theme;
  compact?: boolean;
}
export interface Note {
  id: number;
  title: string;
  author: { name: string; email: string } | null;
}
/** Its `valueOf` differs from that of an object literal. */
export interface Instant {
  valueOf(): number;
  format(pattern: string): string;
}
export interface Tracker {
  track(event: string, details?: Record<string, unknown>): void;
}
export const TRACKER = new InjectionToken<Tracker>('TRACKER');
export const PAGE_SIZE = new InjectionToken<number>('PAGE_SIZE');
