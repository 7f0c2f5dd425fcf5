import { applyEdits, type Edit, offsetAfter, offsetBefore } from "./edits.ts";

/** The edits of a text so far. Those of each round are by offsets in what the earlier ones gave. */
export class Rounds {
  readonly all: (readonly Edit[])[] = [];
  #text: string;

  constructor(readonly original: string) {
    this.#text = original;
  }

  get text(): string {
    return this.#text;
  }

  /** Gives the new text. Edits that change nothing make no round. */
  apply(edits: readonly Edit[]): string {
    const text = applyEdits(this.#text, edits);
    if (text !== this.#text) this.all.push(edits);
    return this.#text = text;
  }

  /** Where an offset of the original is now. */
  after(offset: number): number {
    return this.all.reduce(offsetAfter, offset);
  }

  /** Where an offset of the text as it is now was in the original. */
  before(offset: number): number {
    return this.all.reduceRight(offsetBefore, offset);
  }
}

export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split("\n").length;
}
