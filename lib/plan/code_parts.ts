import type { Code, Statement } from "./code.ts";

/** Every object within a piece of a plan, each before those inside it. */
export function partsOf(piece: unknown): Readonly<Record<string, unknown>>[] {
  const parts: Record<string, unknown>[] = [];
  const visit = (part: unknown): void => {
    if (typeof part !== "object" || part === null) return;
    parts.push(part as Record<string, unknown>);
    for (const inner of Object.values(part)) visit(inner);
  };
  visit(piece);
  return parts;
}

/** A piece of a plan, with the values that `statements` declare in the place of their names. */
export function inlined<Piece>(piece: Piece, statements: readonly Statement[]): Piece {
  if (typeof piece !== "object" || piece === null) return piece;
  if (Array.isArray(piece)) return piece.map((item) => inlined(item, statements)) as Piece;
  const code = piece as Piece & Code;
  const declared = code.kind === "local" &&
    statements.find((each) => each.kind === "const" && each.name === code.name);
  if (declared && declared.kind === "const") return inlined(declared.value, statements) as Piece;
  const entries = Object.entries(piece).map(([key, inner]) => [key, inlined(inner, statements)]);
  return Object.fromEntries(entries) as Piece;
}
