import type { Piece } from "../../record/pieces.ts";
import type { RecordedTest } from "../../record/record_comment.ts";
import type { Edit } from "../write/edits.ts";

/** Something to tell the user of a stored spec, by its offset. */
export interface Remark {
  readonly at: number;
  readonly message: string;
}

/** What becomes of the pieces of a stored spec, and which of a new one join them. */
export class Merge {
  readonly removed = new Set<Piece>();
  /** Each new piece, with the stored one whose place it takes, if there is one. */
  readonly taken = new Map<Piece, Piece | undefined>();
  /** Our makers that a new spec lacks, and that stay for a person's tests. */
  readonly outlived: Piece[] = [];
  /** Changes within pieces that stay, and within new ones as they are taken. */
  readonly touches = new Map<Piece, Edit[]>();
  /** Why the spec is out of date. */
  readonly reasons: Remark[] = [];
  /** The changes of behaviour that wait for consent. */
  readonly changes: Remark[] = [];
  readonly warnings: Remark[] = [];
  /** The keys of the topics that stay out of step. */
  readonly pending = new Set<string>();
  /** By topic, the tests that a person has edited or deleted, and that stay on the record. */
  readonly withheld = new Map<string, readonly RecordedTest[]>();

  replace(old: Piece, made: Piece): void {
    this.removed.add(old);
    if (!this.taken.get(made)) this.taken.set(made, old);
  }

  add(made: Piece): void {
    if (!this.taken.has(made)) this.taken.set(made, undefined);
  }

  touch(piece: Piece, edits: readonly Edit[]): void {
    if (edits.length > 0) this.touches.set(piece, [...this.touches.get(piece) ?? [], ...edits]);
  }

  get isEmpty(): boolean {
    return this.removed.size + this.taken.size + this.touches.size === 0;
  }
}
