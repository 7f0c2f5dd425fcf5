import { UsageError } from "../../errors.ts";
import { nearestName } from "../../templating/nearest_name.ts";
import { join } from "../../tree/path.ts";
import type { Tree } from "../../tree/tree.ts";
import type { Warn } from "../../workspace/project_files.ts";
import classesSchema from "../schemas/classes.schema.json" with { type: "json" };
import inputsSchema from "../schemas/inputs.schema.json" with { type: "json" };
import outputsSchema from "../schemas/outputs.schema.json" with { type: "json" };
import selectorsSchema from "../schemas/selectors.schema.json" with { type: "json" };
import themePropsSchema from "../schemas/theme-props.schema.json" with { type: "json" };
import { type Entry, readEntries, skipped, type TableSchema } from "./read_entries.ts";
import {
  type ClassChange,
  type Renames,
  type Replacement,
  sassKey,
  type Tables,
  withoutBrackets,
} from "./tables.ts";

/** Each table's file name, with its JSON Schema. */
export const TABLE_SCHEMAS = {
  "classes.json": classesSchema,
  "selectors.json": selectorsSchema,
  "inputs.json": inputsSchema,
  "outputs.json": outputsSchema,
  "theme-props.json": themePropsSchema,
} satisfies Record<string, TableSchema>;

interface Selector {
  readonly type: "component" | "directive";
  readonly selector: string;
}

/** An entry as it is looked up, or the reason why it cannot be applied. */
type Row = { readonly owner: string; readonly name: string; readonly to: Replacement } | string;

const SIMPLE_SELECTOR = /^(?:[\p{L}_$][\p{L}\p{N}_$-]*|\[[\p{L}_$][\p{L}\p{N}_$-]*\])$/u;

/** Reads a folder of change tables. One that fails its schema is a `UsageError`. */
export function readTables(tree: Tree, folder: string, warn: Warn): Tables {
  checkFolder(tree, folder, warn);
  const read = <Fields>(name: keyof typeof TABLE_SCHEMAS): Entry<Fields>[] =>
    readEntries<Fields>(tree, join(folder, name), TABLE_SCHEMAS[name], warn);
  const bindings = (name: "inputs.json" | "outputs.json"): Map<string, Renames> =>
    index(read<{ name: string; owner: Selector }>(name), warn, ({ name, owner }, to) => {
      return faultOf(owner) ?? { owner: cssOf(owner), name, to };
    });

  const selectors = index(read<Selector>("selectors.json"), warn, (fields, to) => {
    const name = cssOf(fields);
    if (to?.startsWith("[") && !name.startsWith("[")) return "a tag cannot become an attribute";
    return faultOf(fields) ?? { owner: "", name, to: to && withoutBrackets(to) };
  });
  return {
    classes: classesOf(read("classes.json"), warn),
    selectors: selectors.get("") ?? new Map(),
    inputs: bindings("inputs.json"),
    outputs: bindings("outputs.json"),
    themeProps: index(
      read<{ name: string; owner: string }>("theme-props.json"),
      warn,
      ({ name, owner }, to) => ({
        owner: sassKey(owner),
        name: sassKey(name),
        to: to && to.replace(/^\$/, ""),
      }),
    ),
  };
}

function checkFolder(tree: Tree, folder: string, warn: Warn): void {
  const known = Object.keys(TABLE_SCHEMAS);
  if (!tree.isFolder(folder)) {
    const cause = tree.exists(folder) ? "This is a file" : "There is no such folder";
    throw new UsageError(`${cause}. Name the folder that holds the change tables.`, {
      path: folder,
    });
  }
  const { files } = tree.list(folder);
  for (const name of files.filter((file) => /\.json$/i.test(file) && !known.includes(file))) {
    const nearest = nearestName(name, known);
    const hint = nearest === undefined ? "" : ` Did you mean ${nearest}?`;
    warn(`SCuri has no such kind of table, so it is skipped.${hint}`, { path: join(folder, name) });
  }
  if (!files.some((file) => known.includes(file))) {
    warn(`This folder holds none of ${known.join(", ")}.`, { path: folder });
  }
}

function classesOf(
  entries: readonly Entry<{ name: string; from?: string }>[],
  warn: Warn,
): Map<string, ClassChange> {
  const renames = index(entries, warn, ({ name }, to) => {
    return to === null ? "the uses of a class cannot be removed" : { owner: "", name, to };
  }).get("");
  return new Map(
    entries.flatMap(({ fields: { name, from }, replacement }): [string, ClassChange][] =>
      replacement !== null && renames?.get(name) === replacement
        ? [[name, { replaceWith: replacement, from }]]
        : []
    ),
  );
}

function index<Fields>(
  entries: readonly Entry<Fields>[],
  warn: Warn,
  rowOf: (fields: Fields, to: Replacement) => Row,
): Map<string, Renames> {
  const owners = new Map<string, Map<string, Replacement>>();
  const labels = new Map<string, string>();
  for (const { fields, replacement, label, place } of entries) {
    const row = rowOf(fields, replacement);
    if (typeof row === "string") {
      warn(skipped(label, row), place);
      continue;
    }
    if (row.to === withoutBrackets(row.name)) continue;
    const renames = owners.get(row.owner) ?? new Map<string, Replacement>();
    const key = `${row.owner} ${row.name}`;
    if (renames.has(row.name) && renames.get(row.name) !== row.to) {
      throw new UsageError(`${label}: It contradicts ${labels.get(key)}. Keep one.`, place);
    }
    labels.set(key, label);
    owners.set(row.owner, renames.set(row.name, row.to));
  }
  return owners;
}

function faultOf({ selector }: Selector): string | undefined {
  return SIMPLE_SELECTOR.test(selector)
    ? undefined
    : `SCuri matches one tag or one attribute, not the selector ${selector}`;
}

function cssOf({ type, selector }: Selector): string {
  return type === "directive" ? `[${withoutBrackets(selector)}]` : selector;
}
