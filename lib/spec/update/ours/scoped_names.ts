import type { Piece } from "../../record/pieces.ts";

/** Names in a merged spec. One within a subject's `describe` means nothing in another. */
export class ScopedNames {
  readonly #scopes = new Map<string, Set<Piece | undefined>>();

  /** `counterparts` gives the stored suite that a new one joins. */
  constructor(readonly counterparts: ReadonlyMap<Piece, Piece>) {}

  note(pieces: Iterable<Piece>, namesOf: (piece: Piece) => readonly string[]): this {
    for (const piece of pieces) {
      for (const name of namesOf(piece)) {
        this.#scopes.set(name, (this.#scopes.get(name) ?? new Set()).add(this.#scopeOf(piece)));
      }
    }
    return this;
  }

  has(name: string, from: Piece): boolean {
    const [scopes, own] = [this.#scopes.get(name), this.#scopeOf(from)];
    return scopes !== undefined && (!own || scopes.has(own) || scopes.has(undefined));
  }

  #scopeOf(piece: Piece): Piece | undefined {
    if (piece.parent?.parent) return this.#scopeOf(piece.parent);
    return piece.kind === "suite" ? this.counterparts.get(piece) ?? piece : undefined;
  }
}
