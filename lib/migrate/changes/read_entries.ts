import { findNodeAtLocation, parseTree } from "jsonc-parser";
import { type Place, UsageError } from "../../errors.ts";
import type { Schema } from "../../schema/schema.ts";
import { validate, validateKeys } from "../../schema/validate.ts";
import { nearestName } from "../../templating/nearest_name.ts";
import type { Tree } from "../../tree/tree.ts";
import { isObject, parseJson, stringAt } from "../../workspace/json.ts";
import type { Warn } from "../../workspace/project_files.ts";
import { placeFinder } from "../place_finder.ts";
import type { Replacement } from "./tables.ts";

/** A change that has passed its schema. */
export interface Entry<Fields> {
  readonly fields: Fields;
  readonly replacement: Replacement;
  /** What messages call it, as in `changes[2] (app-tab)`. */
  readonly label: string;
  readonly place: Place;
}

export interface TableSchema {
  readonly properties: { readonly changes: { readonly items: Schema } };
}

/** The entries of one table, if it exists. One with a key that we lack is left out, and named. */
export function readEntries<Fields>(
  tree: Tree,
  path: string,
  schema: TableSchema,
  warn: Warn,
): Entry<Fields>[] {
  const text = tree.readText(path);
  if (text === undefined) return [];
  const table = parseJson(text, path);
  if (!isObject(table) || !Array.isArray(table.changes)) {
    throw new UsageError('A change table must be an object like { "changes": [...] }.', { path });
  }
  const placeOf = placeFinder({ path, text });
  const root = parseTree(text);
  const nodes = (root && findNodeAtLocation(root, ["changes"]))?.children ?? [];
  const { items } = schema.properties.changes;

  return table.changes.flatMap((change: unknown, index): Entry<Fields>[] => {
    const name = stringAt(change, "name") ?? stringAt(change, "selector");
    const label = `changes[${index}]${name ? ` (${JSON.stringify(name).slice(1, -1)})` : ""}`;
    const place = placeOf(nodes[index]?.offset ?? 0);
    if (!isObject(change)) throw new UsageError(validate(change, items, label)[0].message, place);
    const refuse = (problem: string): UsageError => new UsageError(`${label}: ${problem}`, place);

    const odd = oddName(change, items);
    if (odd !== undefined) throw refuse(odd);
    const invalid = validateKeys(change, items).find(({ kind }) => kind === "invalid");
    if (invalid !== undefined) throw refuse(invalid.message);
    const replaceWith = stringAt(change, "replaceWith");
    const removes = change.remove === true;
    if (replaceWith !== undefined && removes) {
      throw refuse('It has both replaceWith and "remove": true. Keep one.');
    }
    const unknown = unknownKeys(change, items);
    if (replaceWith === undefined && !removes) {
      const typo = unknown.find((key) => nearestName(key, ["replaceWith", "remove"]));
      if (unknown.length === 0 || typo !== undefined) {
        throw refuse(`It needs replaceWith or "remove": true${typo ? `, not ${typo}` : ""}.`);
      }
    }
    if (unknown.length > 0) {
      warn(skipped(label, `it uses ${unknown.join(" and ")}, which SCuri lacks`), place);
      return [];
    }
    return [{ fields: change as Fields, replacement: replaceWith ?? null, label, place }];
  });
}

export function skipped(label: string, reason: string): string {
  return `${label} is skipped: ${reason}. Make that change by hand.`;
}

/** Says in words what the schema says with a pattern. */
function oddName(change: object, { properties = {} }: Schema): string | undefined {
  const key = Object.keys(properties).find((key) =>
    !new RegExp(properties[key].pattern ?? "", "u").test(stringAt(change, key) ?? "name")
  );
  return key && `${key} must be a plain name, not ${JSON.stringify(stringAt(change, key))}.`;
}

function unknownKeys(value: object, { properties = {} }: Schema): string[] {
  return Object.entries(value).flatMap(([key, member]) => {
    if (!Object.hasOwn(properties, key)) return [key];
    return isObject(member) ? unknownKeys(member, properties[key]).map((k) => `${key}.${k}`) : [];
  });
}
