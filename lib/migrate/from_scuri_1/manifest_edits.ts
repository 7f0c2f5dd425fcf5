import { VERSION } from "../../version.ts";
import type { Edit } from "../findings.ts";
import { type JsonFile, propertiesOf, removeChild, replaceString, spanOf } from "./json_file.ts";
import { declaredRange, DEPENDENCY_SECTIONS, NEW_PACKAGE, OLD_PACKAGE } from "./package_names.ts";

/**
 * The collection in a command that runs a schematic. `npm run scuri:spec` names a script, and is
 * not one of them.
 */
const COLLECTION = new RegExp(
  String
    .raw`(?<=(?:\b(?:ng|nx|cli)(?:\.js|\.cmd|@\S+)?\s+(?:--\s+)?(?:g|generate)|\bschematics(?:-cli|\.js|\.cmd)?(?:@\S+)?)\s[^&|;]*?)` +
    String.raw`(?:(?<![\w@/.:-])scuri(?=:(?:spec|autospy|update-custom)(?![\w:-]))` +
    String.raw`|(?<=--collection[= ])scuri(?![\w@/.:-]))`,
  "g",
);

/** Puts our package in the place of `scuri`, or only drops that when ours is already there. */
export function dependencyEdits(manifest: JsonFile): Edit[] {
  const hasOurs = declaredRange(manifest.value, NEW_PACKAGE) !== undefined;
  return DEPENDENCY_SECTIONS.flatMap((section) => propertiesOf(manifest.at(section)))
    .filter(({ key }) => key.value === OLD_PACKAGE)
    .flatMap(({ key, value }, index) =>
      hasOurs || index > 0
        ? removeChild(manifest.text, key.parent ?? key)
        : [replaceString(key, NEW_PACKAGE), replaceString(value, `^${VERSION}`)]
    );
}

/** Points the scripts that run a `scuri:` schematic at our collection. */
export function scriptEdits(manifest: JsonFile): Edit[] {
  return propertiesOf(manifest.at("scripts")).flatMap(({ value }) => {
    const { start, end } = spanOf(value);
    return [...manifest.text.slice(start, end).matchAll(COLLECTION)].map(({ index }) => ({
      start: start + index,
      end: start + index + OLD_PACKAGE.length,
      text: NEW_PACKAGE,
    }));
  });
}
