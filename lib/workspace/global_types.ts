import { join } from "../tree/path.ts";
import { foldersUp } from "./folders_up.ts";
import { objectAt, stringAt } from "./json.ts";
import type { ProjectFiles } from "./project_files.ts";

/** The tsconfig alone decides on a platform's types, and a runner's say nothing about a subject. */
const LEFT_TO_TSCONFIG = /^(node|bun|deno|web|webworker|serviceworker|jest|jasmine\w*|mocha)$/;

/**
 * The `@types` packages that a project depends on and that only declare globals, as `google.maps`
 * does. One `/// <reference types>` anywhere in an application lets all its files use them. Where
 * the project's compiler loads every package of types, those that add globals count too.
 */
export function globalTypes(files: ProjectFiles, root: string, loadsAll: boolean): string[] {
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
    installed.some((folder) => {
      const globals = globalsOf(files, join(folder, "node_modules/@types", name));
      return globals === "only" || (loadsAll && globals === "some");
    })
  );
}

/** Where the compiler starts to look for the packages that `types` names. */
export function typesFolder(files: ProjectFiles, root: string): string | undefined {
  return foldersUp(root).map((folder) => join(folder, "node_modules/@types"))
    .find((folder) => files.tree.isFolder(folder));
}

type Globals = "only" | "some" | "none";

const verdicts = new WeakMap<object, Globals>();

function globalsOf(files: ProjectFiles, folder: string): Globals {
  const manifest = files.json(join(folder, "package.json"));
  if (manifest === undefined) return "none";
  if (!verdicts.has(manifest)) {
    const text = files.tree.readText(join(folder, stringAt(manifest, "types") || "index.d.ts"));
    const isScript = text !== undefined && !/^(import|export)\b/m.test(text);
    const adds = /^declare global\b/m.test(text ?? "");
    verdicts.set(manifest, isScript ? "only" : adds ? "some" : "none");
  }
  return verdicts.get(manifest)!;
}
