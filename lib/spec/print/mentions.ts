/** What a piece of a plan refers to. */
export interface Mentions {
  readonly doubles: Set<string>;
  readonly locals: Set<string>;
  /** Global values, and the global types that type texts name. */
  readonly globals: Set<string>;
  subject: boolean;
  awaits: boolean;
}

/** Searches any part of a plan: code, statements, arrangements, tests, or lists of them. */
export function mentions(part: unknown): Mentions {
  const found: Mentions = {
    doubles: new Set(),
    locals: new Set(),
    globals: new Set(),
    subject: false,
    awaits: false,
  };
  search(part, found);
  return found;
}

function search(part: unknown, found: Mentions): void {
  if (typeof part !== "object" || part === null) return;
  const { kind, name } = part as { kind?: unknown; name?: unknown };
  if (kind === "double") found.doubles.add(String(name));
  if (kind === "local") found.locals.add(String(name));
  if (kind === "global") found.globals.add(String(name).split(".")[0]);
  if (kind === "subject") found.subject = true;
  if (kind === "await" || kind === "settles") found.awaits = true;
  for (const [key, value] of Object.entries(part)) {
    if ((key === "type" || key === "typeArguments") && Array.isArray(value)) {
      const text = value.flat().map((piece) => typeof piece === "string" ? piece : " _ ").join(" ");
      for (const [type] of text.matchAll(GLOBAL_TYPE)) found.globals.add(type);
    } else search(value, found);
  }
}

/** A capitalised word that is not a key, a qualified name's tail or the start of a string. */
const GLOBAL_TYPE = /(?<![\w$'"`]|\.\s*)[A-Z][\w$]*(?![\w$'"`]|\??:)/g;
