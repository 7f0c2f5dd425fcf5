import { partsOf } from "./code_parts.ts";

/** What a piece of a plan refers to. */
export interface Mentions {
  readonly doubles: Set<string>;
  readonly locals: Set<string>;
  /** Global values, and the global types that type texts name. */
  readonly globals: Set<string>;
  readonly provided: Set<string>;
  readonly subject: boolean;
  readonly awaits: boolean;
}

/** Searches any part of a plan: code, statements, arrangements, tests, or lists of them. */
export function mentions(piece: unknown): Mentions {
  const parts = partsOf(piece);
  const named = (kind: string): string[] =>
    parts.filter((part) => part.kind === kind).map(({ name }) => String(name));
  const types = parts.flatMap(({ type, typeArguments }) => [type, typeArguments])
    .filter(Array.isArray)
    .map((type) => type.flat().map((text) => typeof text === "string" ? text : " _ ").join(" "))
    .flatMap((text) => text.match(GLOBAL_TYPE) ?? []);
  return {
    doubles: new Set(named("double")),
    locals: new Set(named("local")),
    globals: new Set([...named("global").map((name) => name.split(".")[0]), ...types]),
    provided: new Set(named("provided")),
    subject: parts.some(({ kind }) => kind === "subject"),
    awaits: parts.some(({ kind }) => kind === "await" || kind === "settles"),
  };
}

/** A capitalised word that is not a key, a qualified name's tail or the start of a string. */
const GLOBAL_TYPE = /(?<![\w$'"`]|\.\s*)[A-Z][\w$]*(?![\w$'"`]|\??:)/g;
