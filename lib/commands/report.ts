import type { Place } from "../errors.ts";

/** What a run has to say besides its actions. Paths are absolute; front ends shorten them. */
export interface Report {
  readonly skipped: { readonly path: string; readonly reason: string }[];
  readonly errors: (Place & { readonly message: string })[];
  readonly warnings: (Place & { readonly message: string })[];
  readonly todos: { readonly path: string; readonly test: string; readonly reason: string }[];
}
