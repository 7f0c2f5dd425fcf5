import { stripComments } from "jsonc-parser";
import { dirname, relative, resolve } from "../tree/path.ts";
import {
  type ConfigPlaces,
  findConfigFile,
  firstLineOf,
  parseYaml,
  readConfigFile,
} from "./config_file.ts";
import { nameOrPathMatcher } from "./glob.ts";
import { isObject, type JsonObject, objectAt, valueAt } from "./json.ts";
import { memoize } from "./memoize.ts";
import type { ProjectFiles } from "./project_files.ts";

const SCRIPTS = [".js", ".ts", ".mjs", ".mts", ".cjs", ".cts"];

const PRETTIER_CONFIG: ConfigPlaces = {
  key: "prettier",
  names: [
    ...["", ".json", ".yaml", ".yml", ".json5", ...SCRIPTS].map((end) => `.prettierrc${end}`),
    ...SCRIPTS.map((end) => `prettier.config${end}`),
    ".prettierrc.toml",
  ],
};

/**
 * Gives the Prettier options of a path, with `overrides` applied, or undefined where there is no
 * config. A config that cannot be read costs only a warning.
 */
export function prettierConfigReader(
  files: ProjectFiles,
): (path: string) => Promise<JsonObject | undefined> {
  const read = memoize(async (configPath: string) => {
    try {
      const config = await load(files, configPath);
      return isObject(config) ? config : {};
    } catch (error) {
      files.warn(`Prettier is not used. ${firstLineOf(error)}`, { path: configPath });
      return undefined;
    }
  });
  return async (path) => {
    const configPath = findConfigFile(files, dirname(path), PRETTIER_CONFIG);
    const config = configPath === undefined ? undefined : await read(configPath);
    if (configPath === undefined || config === undefined) return undefined;
    const matches = (globs: unknown): boolean =>
      nameOrPathMatcher([globs].flat().filter((glob) => typeof glob === "string"))(
        relative(dirname(configPath), path),
      );
    const overrides = [config.overrides].flat()
      .filter((entry) => matches(valueAt(entry, "files")))
      .filter((entry) => !matches(valueAt(entry, "excludeFiles")))
      .map((entry) => objectAt(entry, "options"));
    return Object.assign({}, config, ...overrides);
  };
}

async function load(files: ProjectFiles, path: string): Promise<unknown> {
  const text = files.tree.readText(path) ?? "";
  if (path.endsWith(".toml")) return await parseYaml(topOfToml(text), path);
  if (path.endsWith(".json5")) return await parseYaml(stripComments(text), path);
  const config = await readConfigFile(files, path, "prettier");
  if (typeof config !== "string") return config;
  // A string names a shared config.
  if (config.startsWith(".")) {
    return await readConfigFile(files, resolve(dirname(path), config), "prettier");
  }
  const { importConfigPackage } = await import("./config_module.ts");
  return await importConfigPackage(files, config, path);
}

/** The keys before TOML's first table, as YAML. They hold every option but `overrides`. */
function topOfToml(text: string): string {
  return text.split(/^\s*\[/m)[0].replace(/^\s*(\w+)\s*=\s*/gm, "$1: ");
}
