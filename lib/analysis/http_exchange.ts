import type { Observed, Sample } from "./test_values.ts";

/** What is known of a request. */
export interface Asked {
  readonly method?: string;
  readonly url: Observed;
  /** Whether `url` is known and has all the parameters. If not, `params` has those that are known. */
  readonly whole: boolean;
  readonly params: readonly (readonly [string, Observed])[];
  readonly headers: readonly (readonly [string, Observed])[];
  /** The names of all its headers, where those are known. */
  readonly headerNames?: readonly string[];
  readonly body?: Observed;
  /** The text of a body that is a form's parameters. */
  readonly encoded?: string;
  /** Absent for JSON. */
  readonly responseType?: string;
  readonly withCredentials: boolean;
}

/** A request that a test takes from Angular's testing backend, and its answer. */
export interface Exchange {
  readonly asked: Asked;
  readonly path: string;
  /** Whether promises must settle before it is sent. */
  readonly settles: boolean;
  /** Its place among requests that must be taken together. */
  readonly batch?: number;
  readonly cancelled: boolean;
  /** Whether the clock must move before it is sent. */
  readonly late?: boolean;
  /** For a resource's: the round of loading in which it is sent. */
  readonly round?: number;
  /** Whether an earlier test expects all that it holds. */
  readonly repeated?: boolean;
  /** Absent for one that stays pending. */
  readonly reply?: {
    readonly body?: Sample;
    readonly headers: readonly (readonly [string, Sample])[];
    readonly failure?: { readonly status: number; readonly statusText: string };
    readonly progress?: { readonly loaded: number; readonly total: number };
  };
}
