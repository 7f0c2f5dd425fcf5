import type fc from "fast-check";

/**
 * A family of small programs. A program is the body of a function, which may use:
 * - `log(channel, value)`, to make a value or an event visible;
 * - `yes` and `no`, two booleans that the interpreter does not know;
 * - `hide(value)`, which returns its argument by means that the interpreter cannot follow;
 * - `angular`, in a domain that `injects`: its `tick()` runs effects, `settle()` waits for all
 *   promises, `answer(fails)` ends each open request and gives their URLs, and `query(items)`
 *   fills a `QueryList`.
 *
 * A failing program is shortened by dropping lines, so keep what can be left out on a line of its own.
 */
export interface Domain {
  readonly name: string;
  /** The names that its programs use, by package. */
  readonly imports?: Readonly<Record<string, readonly string[]>>;
  /** Whether they run in an injection context. */
  readonly injects?: boolean;
  readonly programs: fc.Arbitrary<string>;
  /** The least share of what really happens that the interpreter must know. */
  readonly floor: number;
  /** For an import that older versions lack: the other code that came with it. */
  readonly cameWith?: Readonly<Record<string, readonly string[]>>;
}

export const PARAMETERS = "log, yes, no, hide, angular";

/** A value as it was at one moment. What the interpreter does not know is `unknown`. */
export type Datum =
  | { readonly kind: "primitive"; readonly value: unknown }
  | { readonly kind: "array"; readonly items: readonly Datum[] }
  | {
    readonly kind: "object";
    readonly entries: ReadonlyMap<string, Datum>;
    /** Whether it has no other entries. */
    readonly exact: boolean;
  }
  | { readonly kind: "unknown"; readonly present?: boolean };

export interface Event {
  /** The channel of a `log`, or `returns` or `throws` for how the program ends. */
  readonly channel: string;
  readonly value: Datum;
  readonly certain: boolean;
}

/** What a program did, or what the interpreter says that it does. */
export interface Account {
  readonly events: readonly Event[];
  /** An error that nothing handles; from the interpreter, one that it cannot rule out. */
  readonly crash?: string;
}

export interface Claim extends Account {
  /** Whether the interpreter gave up, so that no test would be written. */
  readonly dead: boolean;
  /** How far a test would move the clock. */
  readonly advance?: number;
}
