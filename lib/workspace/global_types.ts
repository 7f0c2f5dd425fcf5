import { join } from "../tree/path.ts";
import { foldersUp } from "./folders_up.ts";
import { objectAt, stringAt } from "./json.ts";
import type { ProjectFiles } from "./project_files.ts";

/** The tsconfig alone decides on a platform's types, and a runner's say nothing about a subject. */
const LEFT_TO_TSCONFIG = /^(node|bun|deno|web|webworker|serviceworker|jest|jasmine\w*|mocha)$/;

/**
 * The `@types` packages that a project depends on and that only declare globals, as `google.maps`
 * does. One `/// <reference types>` anywhere in an application lets all its files use them.
 */
export function globalTypes(files: ProjectFiles, root: string): string[] {
  const folders = foldersUp(root);
  const names = folders.map((folder) => files.manifest(folder, "package.json"))
    .flatMap((manifest) =>
      ["dependencies", "devDependencies"].flatMap((key) => Object.keys(objectAt(manifest, key)))
    )
    .filter((name) => name.startsWith("@types/"))
    .map((name) => name.slice("@types/".length))
    .filter((name) => !LEFT_TO_TSCONFIG.test(name));
  const installed = folders.filter((folder) => files.has(folder, "node_modules/"));
  return [...new Set(names)].sort().filter((name) =>
    installed.some((folder) =>
      declaresOnlyGlobals(files, join(folder, "node_modules/@types", name))
    )
  );
}

export function typesFolder(files: ProjectFiles, root: string): string | undefined {
  return foldersUp(root).map((folder) => join(folder, "node_modules/@types"))
    .find((folder) => files.tree.isFolder(folder));
}

const verdicts = new WeakMap<object, boolean>();

function declaresOnlyGlobals(files: ProjectFiles, folder: string): boolean {
  const manifest = files.json(join(folder, "package.json"));
  if (manifest === undefined) return false;
  if (!verdicts.has(manifest)) {
    const text = files.tree.readText(join(folder, stringAt(manifest, "types") || "index.d.ts"));
    verdicts.set(manifest, text !== undefined && !/^(import|export)\b/m.test(text));
  }
  return verdicts.get(manifest)!;
}
