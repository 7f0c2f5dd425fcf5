import { ScuriError, UsageError } from "../errors.ts";
import { basename, join } from "../tree/path.ts";
import { foldersUp } from "./folders_up.ts";
import { parseJson, placeAt, valueAt } from "./json.ts";
import type { ProjectFiles } from "./project_files.ts";

/** Where a tool keeps its settings: a key of `package.json`, or a file of its own. */
export interface ConfigPlaces {
  readonly key: string;
  /** File names, in order of precedence. */
  readonly names: readonly string[];
}

export const SCURI_CONFIG: ConfigPlaces = {
  key: "scuri",
  names: [
    ...["", ".json", ".yaml", ".yml", ".js", ".cjs", ".mjs"].map((end) => `.scurirc${end}`),
    ...[".js", ".cjs", ".mjs"].map((end) => `scuri.config${end}`),
    // The README of SCuri 1.4 gave these two.
    "scurirc.js",
    "scurirc.config.js",
    ...[".ts", ".mts", ".cts"].flatMap((end) => [`.scurirc${end}`, `scuri.config${end}`]),
    ...[".json", ".yaml", ".yml"].map((end) => `scuri.config${end}`),
  ],
};

/** The nearest config at or above a folder. */
export function findConfigFile(
  files: ProjectFiles,
  folder: string,
  { key, names }: ConfigPlaces,
): string | undefined {
  for (const above of foldersUp(folder)) {
    if (files.has(above, "package.json") && holdsKey(files, join(above, "package.json"), key)) {
      return join(above, "package.json");
    }
    const name = names.find((candidate) => files.has(above, candidate));
    if (name !== undefined) return join(above, name);
  }
  return undefined;
}

function holdsKey(files: ProjectFiles, path: string, key: string): boolean {
  const manifest = files.json(path);
  if (manifest !== undefined) return valueAt(manifest, key) !== undefined;
  // A broken manifest that seems to hold the settings must fail, and not be passed over.
  return new RegExp(`"${key}"\\s*:\\s*\\{`).test(files.tree.readText(path) ?? "");
}

/** The content of a JSON, YAML or JavaScript config. A broken one is a `UsageError`. */
export async function readConfigFile(
  files: ProjectFiles,
  path: string,
  key: string,
): Promise<unknown> {
  const text = files.tree.readText(path);
  if (text === undefined) {
    throw new UsageError("There is no such config file. Check the path.", { path });
  }
  if (basename(path) === "package.json") return valueAt(parseJson(text, path), key);
  if (/\.jsonc?$/.test(path)) return parseJson(text, path);
  if (/\.[cm]?[jt]s$/.test(path)) return await runScript(files, path);
  try {
    // Most files with no extension hold JSON, which spares loading the YAML parser.
    return parseJson(text, path);
  } catch (jsonError) {
    if (/^\s*\/[/*]/.test(text)) throw jsonError;
    return await parseYaml(text, path);
  }
}

export async function parseYaml(text: string, path: string): Promise<unknown> {
  const { parse, YAMLError } = await import("yaml");
  try {
    return parse(text, { prettyErrors: false, logLevel: "error" });
  } catch (error) {
    const place = error instanceof YAMLError ? placeAt(path, text, error.pos[0]) : { path };
    throw new UsageError(
      `This is not valid JSON or YAML (${firstLineOf(error)}). Fix it and run again.`,
      place,
    );
  }
}

async function runScript(files: ProjectFiles, path: string): Promise<unknown> {
  const { runConfigModule } = await import("./config_module.ts");
  try {
    return await runConfigModule(files, path);
  } catch (error) {
    if (error instanceof ScuriError) throw error;
    throw new UsageError(
      `This config failed to load (${firstLineOf(error)}). Fix it and run again.`,
      { path },
      { cause: error },
    );
  }
}

export function firstLineOf(error: unknown): string {
  return (error instanceof Error ? error.message : String(error)).split("\n")[0];
}
