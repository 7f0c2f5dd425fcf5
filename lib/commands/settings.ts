import { UsageError } from "../errors.ts";
import { flagOf } from "../schema/schema.ts";
import { validateKeys } from "../schema/validate.ts";
import { dirname, resolve } from "../tree/path.ts";
import { findConfigFile, readConfigFile, SCURI_CONFIG } from "../workspace/config_file.ts";
import { isObject } from "../workspace/json.ts";
import { memoize } from "../workspace/memoize.ts";
import type { RunnerName, SetUpStyle } from "../workspace/project.ts";
import type { ProjectFiles } from "../workspace/project_files.ts";
import type { UserRecipe } from "../workspace/user_recipe.ts";
import { CONFIG_SCHEMA } from "./config_schema.ts";

/** The options that a flag or a config can set, as the user writes them. */
export interface Configurable {
  readonly update?: boolean;
  readonly force?: boolean;
  readonly framework?: RunnerName;
  readonly style?: SetUpStyle;
  readonly classTemplate?: string;
  readonly functionTemplate?: string;
  readonly autoSpyLocation?: string;
  readonly specRoot?: string;
  readonly specSuffix?: string;
  readonly exclude?: readonly string[];
  readonly format?: boolean;
  readonly for?: RunnerName;
  readonly path?: string;
  readonly legacy?: boolean;
  readonly recipes?: readonly UserRecipe[];
}

/** A value whose meaning depends on the folder that it was written in. */
export interface Anchored<Value> {
  readonly value: Value;
  readonly base: string;
}

/** The flags laid over the config that applies to one folder. Paths are absolute. */
export interface Settings extends Omit<Configurable, "autoSpyLocation" | "exclude"> {
  /** A path or a module specifier. Only the project can tell which. */
  readonly autoSpyLocation?: Anchored<string>;
  readonly exclude?: Anchored<readonly string[]>;
}

/** Ignoring one of these in a config would write files that the user meant only to preview. */
const FLAGS_ONLY = ["dryRun", "check"];

/** Gives the settings for the files of a folder. Each config is read and checked once. */
export function settingsReader(
  files: ProjectFiles,
  flags: Configurable & { readonly config?: string },
  cwd: string,
): (folder: string) => Promise<Settings> {
  const fromFlags = anchor(flags, cwd);
  const read = memoize(async (path: string | undefined): Promise<Settings> => {
    if (path === undefined) return fromFlags;
    const fromConfig = anchor(await readConfig(files, path), dirname(path));
    // `--force` answers what to do with an existing spec, so a config's `update` gives way to it.
    return { ...fromConfig, ...(flags.force ? { update: false } : {}), ...fromFlags };
  });
  return memoize((folder: string) =>
    read(
      flags.config === undefined
        ? findConfigFile(files, folder, SCURI_CONFIG)
        : resolve(cwd, flags.config),
    )
  );
}

async function readConfig(files: ProjectFiles, path: string): Promise<Configurable> {
  const config = await readConfigFile(files, path, SCURI_CONFIG.key) ?? {};
  if (!isObject(config)) {
    throw new UsageError('A config must be an object, such as { "framework": "jest" }.', { path });
  }
  const misplaced = FLAGS_ONLY.find((key) => config[key] === true);
  if (misplaced !== undefined) {
    const remedy = `Remove it and pass ${flagOf(misplaced)}.`;
    throw new UsageError(`${misplaced} applies to a whole run, not to a config. ${remedy}`, {
      path,
    });
  }
  for (const { kind, message } of validateKeys(config, CONFIG_SCHEMA)) {
    if (kind === "invalid") throw new UsageError(message, { path });
    files.warn(message, { path });
  }
  return config.noFormat === true ? { ...config, format: false } : config;
}

/** Makes paths absolute, and drops what is not set so that it hides nothing beneath it. */
function anchor(options: Configurable, base: string): Settings {
  const absolute = (path?: string): string | undefined => path && resolve(base, path);
  const settings: Settings = {
    ...options,
    classTemplate: absolute(options.classTemplate),
    functionTemplate: absolute(options.functionTemplate),
    specRoot: absolute(options.specRoot),
    path: absolute(options.path),
    autoSpyLocation: options.autoSpyLocation === undefined
      ? undefined
      : { value: options.autoSpyLocation.replaceAll("\\", "/"), base },
    exclude: options.exclude && { value: options.exclude, base },
    recipes: options.recipes?.map((recipe) => anchorRecipe(recipe, base)),
  };
  return Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined));
}

function anchorRecipe(recipe: UserRecipe, base: string): UserRecipe {
  const imports = Object.entries(recipe.imports ?? {})
    .map(([name, from]) => [name, /^\.\.?([\\/]|$)/.test(from) ? resolve(base, from) : from]);
  return { ...recipe, imports: Object.fromEntries(imports) };
}
