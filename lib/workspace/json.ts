import { parse, type ParseError, printParseErrorCode } from "jsonc-parser";
import { type Place, UsageError } from "../errors.ts";

export type JsonObject = Readonly<Record<string, unknown>>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** The value at a path of keys, or undefined when any step is missing. */
export function valueAt(value: unknown, ...keys: string[]): unknown {
  return keys.reduce(
    (parent, key) => isObject(parent) && Object.hasOwn(parent, key) ? parent[key] : undefined,
    value,
  );
}

export function stringAt(value: unknown, ...keys: string[]): string | undefined {
  const found = valueAt(value, ...keys);
  return typeof found === "string" ? found : undefined;
}

export function objectAt(value: unknown, ...keys: string[]): JsonObject {
  const found = valueAt(value, ...keys);
  return isObject(found) ? found : {};
}

/** The line and column of an offset in a file's text. */
export function placeAt(path: string, text: string, offset: number): Place {
  const lines = text.slice(0, offset).split(/\r\n|\r|\n/);
  return { path, line: lines.length, column: lines[lines.length - 1].length + 1 };
}

/** Parses JSON that may hold comments and trailing commas. An empty file gives undefined. */
export function parseJson(text: string, path: string): unknown {
  const errors: ParseError[] = [];
  const value: unknown = parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  if (errors.length === 0) return value;
  const cause = printParseErrorCode(errors[0].error).replace(/\B[A-Z]/g, " $&").toLowerCase();
  throw new UsageError(
    `This is not valid JSON (${cause}). Fix it and run again.`,
    placeAt(path, text, errors[0].offset),
  );
}
