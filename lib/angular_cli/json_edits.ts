import { createScanner, findNodeAtLocation, type Node, parseTree } from "jsonc-parser";
import type { Edit } from "../migrate/findings.ts";

type Json = string | readonly Json[] | { readonly [key: string]: Json };

/**
 * Insertions that put a value under some keys, the last of which is missing. They move no comment
 * and reformat nothing, as `modify` of jsonc-parser would.
 */
export function addProperty(text: string, keys: readonly string[], value: Json): Edit[] {
  const parent = nodeAt(text, keys.slice(0, -1));
  const key = keys[keys.length - 1];
  if (parent === undefined) return addProperty(text, keys.slice(0, -1), { [key]: value });
  const printed = JSON.stringify(value, null, /^[ \t]+(?=")/m.exec(text)?.[0] ?? "");
  return append(text, parent, `${JSON.stringify(key)}: ${printed}`);
}

/** Insertions that add an item to the list under some keys. */
export function addItem(text: string, keys: readonly string[], item: string): Edit[] {
  const list = nodeAt(text, keys);
  return list === undefined ? [] : append(text, list, JSON.stringify(item));
}

function nodeAt(text: string, keys: readonly string[]): Node | undefined {
  const root = parseTree(text, [], { allowTrailingComma: true });
  return root && findNodeAtLocation(root, [...keys]);
}

function append(text: string, parent: Node, entry: string): Edit[] {
  const insert = (at: number, added: string): Edit => ({ start: at, end: at, text: added });
  const last = parent.children?.at(-1);
  const close = parent.offset + parent.length - 1;
  const lastEnd = last === undefined ? parent.offset + 1 : last.offset + last.length;
  const lineEnd = text.includes("\r\n") ? "\r\n" : "\n";
  const indentAt = (at: number): string =>
    /^[ \t]*/.exec(text.slice(text.lastIndexOf("\n", at) + 1))?.[0] ?? "";
  if (!text.slice(lastEnd, close).includes("\n")) {
    const inline = entry.replace(/\n\s*/g, " ");
    return [insert(lastEnd, last === undefined ? inline : `, ${inline}`)];
  }
  const indent = last === undefined ? `${indentAt(close)}  ` : indentAt(last.offset);
  const lines = `\n${entry}`.replaceAll("\n", lineEnd + indent);
  const afterComments = text.slice(0, close).trimEnd().length;
  const next = createScanner(text.slice(lastEnd), true);
  next.scan();
  const needsComma = last !== undefined && text[lastEnd + next.getTokenOffset()] !== ",";
  if (afterComments === lastEnd) return [insert(lastEnd, (needsComma ? "," : "") + lines)];
  return [...needsComma ? [insert(lastEnd, ",")] : [], insert(afterComments, lines)];
}
