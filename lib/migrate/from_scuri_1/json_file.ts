import { findNodeAtLocation, type JSONPath, type Node, parseTree } from "jsonc-parser";
import { FileError, UsageError } from "../../errors.ts";
import type { Tree } from "../../tree/tree.ts";
import { parseJson } from "../../workspace/json.ts";
import type { Edit, Span } from "../findings.ts";
import { removeItems } from "../removal.ts";
import type { UserFile } from "../unparsable.ts";

/** A JSON file, comments allowed, with the place of each of its parts. */
export interface JsonFile extends UserFile {
  readonly value: unknown;
  at(...keys: JSONPath): Node | undefined;
}

/** A broken file is a `FileError`, as it is the user's own and no part of the request. */
export function readJsonFile(tree: Tree, path: string): JsonFile {
  const text = tree.readText(path) ?? "";
  const root = parseTree(text);
  const at = (...keys: JSONPath): Node | undefined => root && findNodeAtLocation(root, keys);
  try {
    return { path, text, value: parseJson(text, path), at };
  } catch (error) {
    throw error instanceof UsageError ? new FileError(error.message, error.place) : error;
  }
}

export function propertiesOf(node: Node | undefined): { key: Node; value: Node }[] {
  return (node?.type === "object" ? node.children ?? [] : [])
    .flatMap(({ children: [key, value] = [] }) => value === undefined ? [] : [{ key, value }]);
}

export function spanOf({ offset, length }: Node): Span {
  return { start: offset, end: offset + length };
}

export function replaceString(node: Node, value: string): Edit {
  return { ...spanOf(node), text: JSON.stringify(value) };
}

/** Removes a property of an object, or an item of an array. */
export function removeChild(text: string, child: Node): Edit[] {
  const items = (child.parent?.children ?? []).map((node) => {
    const toComma = /(?:\s|\/\/.*(?!.)|\/\*(?:(?!\*\/)[^])*\*\/)*,/y;
    toComma.lastIndex = spanOf(node).end;
    return { node, ...spanOf(node), comma: toComma.test(text) ? toComma.lastIndex - 1 : undefined };
  });
  return removeItems(text, items, ({ node }) => node === child);
}
