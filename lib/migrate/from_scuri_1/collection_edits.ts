import type { Node } from "jsonc-parser";
import type { Findings } from "../findings.ts";
import { type JsonFile, propertiesOf, removeChild, replaceString } from "./json_file.ts";
import { NEW_PACKAGE, OLD_PACKAGE } from "./package_names.ts";

/** The files in which the Angular CLI and Nx keep collections and the defaults of schematics. */
export const WORKSPACE_FILES = ["angular.json", "workspace.json", "nx.json", "project.json"];

/** Renames the collection in `cli` and in the defaults of schematics, for each project too. */
export function collectionEdits(file: JsonFile): Findings {
  const { edits, notes }: Findings = { edits: [], notes: [] };
  for (const defaults of sections(file, "schematics", "generators")) {
    const keys = propertiesOf(defaults).map(({ key }) => key);
    for (const key of keys.filter(({ value }) => collectionOf(value) === OLD_PACKAGE)) {
      const renamed = NEW_PACKAGE + key.value.slice(OLD_PACKAGE.length);
      if (keys.some(({ value }) => value === renamed)) {
        const message = `${key.value} is left, as ${renamed} is set too. Merge the two by hand.`;
        notes.push({ offset: key.offset, message });
      } else edits.push(replaceString(key, renamed));
    }
  }
  for (const { key, value } of sections(file, "cli").flatMap(propertiesOf)) {
    if (key.value !== "defaultCollection" && key.value !== "schematicCollections") continue;
    const names = value.type === "array" ? value.children ?? [] : [value];
    const old = names.find((name) => name.value === OLD_PACKAGE);
    if (old === undefined) continue;
    const hasOurs = names.some((name) => name.value === NEW_PACKAGE);
    edits.push(...hasOurs ? removeChild(file.text, old) : [replaceString(old, NEW_PACKAGE)]);
  }
  return { edits, notes };
}

/** The objects of options that a file sets for SCuri's schematics, under either package name. */
export function schematicOptions(file: JsonFile): Node[] {
  return sections(file, "schematics", "generators").flatMap(propertiesOf)
    .filter(({ key }) => [OLD_PACKAGE, NEW_PACKAGE].includes(collectionOf(key.value)))
    .flatMap(({ key, value }) =>
      key.value.includes(":") ? [value] : propertiesOf(value).map((nested) => nested.value)
    );
}

function collectionOf(key: string): string {
  return key.split(":")[0];
}

function sections(file: JsonFile, ...names: string[]): Node[] {
  return [file.at(), ...propertiesOf(file.at("projects")).map(({ value }) => value)]
    .flatMap(propertiesOf)
    .flatMap(({ key, value }) => names.includes(key.value) ? [value] : []);
}
