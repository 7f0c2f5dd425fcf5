import { ScuriError } from "../../errors.ts";
import { basename, dirname, join, relative, resolve } from "../../tree/path.ts";
import { foldersUp } from "../folders_up.ts";
import { globMatcher, isGlob } from "../glob.ts";
import { objectAt, parseJson } from "../json.ts";
import { memoize } from "../memoize.ts";
import type { ProjectFiles } from "../project_files.ts";
import { walk } from "../walk.ts";
import { called, isText, memberOf, Opaque, staticExports } from "./static_module.ts";

const ENDINGS = [
  "",
  ".ts",
  ".mts",
  ".cts",
  ".js",
  ".mjs",
  ".cjs",
  ".json",
  "/index.ts",
  "/index.js",
];

/** Reads runners' config files, each once, as far as that can be done without running them. */
export class RunnerConfigs {
  readonly #exports = new Map<string, unknown>();

  constructor(readonly files: ProjectFiles) {}

  /** What a config gives to its runner. The path may lack its extension. */
  read(path: string): unknown {
    if (basename(path) === "package.json") return objectAt(this.files.json(path), "jest");
    return called(memberOf(this.#load(path), "default"));
  }

  /** The files and folders that an entry of `projects` stands for. */
  readonly expand: (glob: string) => string[] = memoize((glob: string) => {
    const { tree } = this.files;
    const base = foldersUp(glob).find((path) => tree.isFolder(path) || tree.exists(path)) ?? glob;
    const rest = relative(base, glob);
    if (!isGlob(rest)) return rest === "" ? [glob] : [];
    const depth = rest.includes("**") ? Infinity : rest.split("/").length;
    const folders: string[] = [];
    const enter = (folder: string): boolean =>
      folders.push(folder) > 0 && relative(base, folder).split("/").length < depth;
    const matches = globMatcher([rest]);
    return [...walk(tree, base, { enter }), ...folders].filter((p) => matches(relative(base, p)));
  });

  #load(named: string): unknown {
    const { tree } = this.files;
    const path = [...ENDINGS.map((end) => named + end), named.replace(/js$/, "ts")]
      .concat(join(named, "jest-preset.js")).find((candidate) => tree.exists(candidate));
    if (path === undefined) return new Opaque();
    if (this.#exports.has(path)) return this.#exports.get(path);
    // This is what a module that imports itself finds.
    this.#exports.set(path, new Opaque());
    const load = (specifier: string): unknown =>
      specifier.startsWith(".")
        ? this.#load(resolve(dirname(path), specifier))
        : new Opaque(specifier);
    try {
      const text = tree.readText(path) ?? "";
      const isJson = path.endsWith(".json");
      this.#exports.set(path, isJson ? parseJson(text, path) : staticExports(path, text, load));
    } catch (error) {
      if (!(error instanceof ScuriError)) throw error;
      this.files.warn(`${error.message} Until then the file is ignored.`, { path, ...error.place });
    }
    return this.#exports.get(path);
  }
}

/** The known strings of a setting that is a string or a list. */
export function textsOf(setting: unknown): string[] {
  return [setting].flat().filter(isText);
}

/** Whether a setting has a part that only a run would give. */
export function isOpen(setting: unknown): boolean {
  return [setting].flat().some((part) => part instanceof Opaque);
}
