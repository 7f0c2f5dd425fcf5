import { dirname, isInside, join, resolve } from "../../tree/path.ts";
import { globMatcher } from "../glob.ts";
import { type JsonObject, objectAt, stringAt, valueAt } from "../json.ts";
import { declaredRange, majorOf } from "../packages.ts";
import type { Runner } from "../project.ts";
import { isOpen, textsOf } from "./runner_config.ts";
import { CONFIG_FILES } from "../runner_name.ts";
import {
  configOf,
  globFrom,
  hasTypes,
  overlaps,
  type RunnerSetup,
  type Surroundings,
} from "./runner_setup.ts";
import { isText, keysOf } from "./static_module.ts";

/** Presets that set a browser-like environment. */
const DOM_PRESET = /^(jest-preset-angular|@nx\/jest\/preset|@nrwl\/jest\/preset)/;
/** Such as `ts-jest/presets/default-esm` and `jest-preset-angular/presets#createEsmPreset`. */
const ESM_PRESET = /^(ts-jest|jest-preset-angular)\b.*esm/i;
const VM_MODULES = "--experimental-vm-modules";
const MAKES_JEST_GLOBAL = /\b(globalThis|global|window)\b(.*\bjest\W*=\s*jest\b|,\s*\{\s*jest\b)/;
const USUAL_MATCH = ["**/__tests__/**/*.?([mc])[jt]s?(x)", "**/?(*.)+(spec|test).?([mc])[jt]s?(x)"];

/** The root config, or one of its `projects`, with its local preset applied. */
interface Part {
  readonly config: JsonObject;
  readonly root: string;
  readonly path?: string;
}

export function jestSetups(around: Surroundings): RunnerSetup[] {
  const { files, configs, layout, folders } = around;
  const path = configOf(around, "jest") ??
    folders.flatMap((each) => configIn(around, each) ?? [])[0];
  const top = partOf(around, path && configs.read(path), path ? dirname(path) : layout.root, path);
  const { projects } = top.config;
  const parts = [projects ?? []].flat().flatMap((entry) => partsOf(around, top, entry))
    .filter(({ root }) => overlaps(around, root));
  if (parts.length > 0) return parts.map((part) => setupOf(around, part));

  // An Nx library with no config of its own yet would be given one that uses the shared preset.
  const [preset] = path !== undefined && isInside(layout.root, path)
    ? []
    : folders.flatMap((folder) => files.matching(folder, /^jest\.preset\.[cm]?js$/));
  const config = { ...keysOf(preset && configs.read(preset)), ...top.config };
  const setup = setupOf(around, { ...top, config });
  if (projects === undefined) return [setup];
  return [{ ...setup, finds: () => isOpen(projects) && !layout.untested }];
}

function configIn({ files }: Surroundings, folder: string): string | undefined {
  const isInline = valueAt(files.manifest(folder, "package.json"), "jest") !== undefined;
  return files.matching(folder, CONFIG_FILES.jest)[0] ??
    (isInline ? join(folder, "package.json") : undefined);
}

function partOf({ configs }: Surroundings, value: unknown, folder: string, path?: string): Part {
  const own = keysOf(value);
  const root = inRoot(folder, stringAt(own, "rootDir") ?? ".");
  const preset = stringAt(own, "preset");
  if (preset === undefined) return { config: own, root, path };
  const base = /^(\.|<rootDir>)/.test(preset)
    ? keysOf(configs.read(inRoot(root, preset)))
    : { [`...${preset}`]: true };
  return { config: { ...base, ...own }, root, path };
}

function partsOf(around: Surroundings, top: Part, entry: unknown): Part[] {
  if (!isText(entry)) return isOpen(entry) ? [] : [partOf(around, entry, top.root, top.path)];
  return around.configs.expand(inRoot(top.root, entry)).flatMap((found) => {
    const isFolder = around.files.tree.isFolder(found);
    const path = isFolder ? configIn(around, found) : found;
    // Nx runs a library by its own target, whatever folder above it the root config still lists.
    if (path === undefined && around.layout.untested) return [];
    const config = path && around.configs.read(path);
    return partOf(around, config, isFolder ? found : dirname(found), path ?? top.path);
  });
}

function inRoot(root: string, path: string): string {
  return resolve(root, path.replace("<rootDir>", "."));
}

function setupOf(around: Surroundings, part: Part): RunnerSetup {
  const { config, root, path } = part;
  const { testMatch, testRegex, roots = ".", rootDir } = config;
  const regexes = (setting: unknown): RegExp[] => textsOf(setting).flatMap((s) => regexOf(root, s));
  const ignored = [config.testPathIgnorePatterns, config.modulePathIgnorePatterns].flatMap(regexes);
  const wanted = regexes(testRegex);
  const matches = wanted.length > 0
    ? (spec: string) => wanted.some((regex) => regex.test(spec))
    : globsInTurn(root, textsOf(testMatch ?? USUAL_MATCH));
  return {
    name: "jest",
    path,
    patterns: textsOf([testRegex, testMatch].flat()),
    finds: (spec) =>
      (isOpen([roots, rootDir].flat()) ||
        textsOf(roots).some((folder) => isInside(inRoot(root, folder), spec))) &&
      (matches(spec) || isOpen([testMatch, testRegex, rootDir].flat())) &&
      !ignored.some((regex) => regex.test(spec)),
    runner: () => runnerUnder(around, part),
    tsconfig: (spec) => tsconfigUnder(around, part, spec),
  };
}

/** ts-jest and jest-preset-angular take their options from `transform`, or else from `globals`. */
function tsconfigUnder(
  { files, layout }: Surroundings,
  { config, root }: Part,
  spec: string,
): string | JsonObject | undefined {
  const [, transformer] = Object.entries(keysOf(config.transform))
    .find(([pattern]) => regexOf(root, pattern)[0]?.test(spec)) ?? [];
  const named = [[transformer].flat()[1], valueAt(config, "globals", "ts-jest")]
    .map((options) => keysOf(options).tsconfig ?? keysOf(options).tsConfig).find(Boolean);
  if (!isText(named)) return named && !isOpen(named) ? keysOf(named) : undefined;
  // Without `<rootDir>`, the path starts where Jest is started.
  const start = named.includes("<rootDir>") ? root : layout.testTarget?.base ?? layout.root;
  return [inRoot(start, named), inRoot(root, named)].find((path) => files.tree.exists(path));
}

/** Jest refuses a pattern that is not valid, and says so itself. */
function regexOf(root: string, source: string): RegExp[] {
  try {
    return [new RegExp(source.replaceAll("<rootDir>", () => root.replace(/[^\w/]/g, "\\$&")))];
  } catch {
    return [];
  }
}

/** Jest's globs are for absolute paths, and the last one that matches decides. */
function globsInTurn(root: string, globs: readonly string[]): (path: string) => boolean {
  const rules = globs.map((text) => {
    const glob = text.replace(/^!(?!\()/, "");
    const matches = /^(<rootDir>|\/|\w:)/.test(glob)
      ? globFrom(root, glob.replace("<rootDir>", "."))
      : globMatcher([glob]);
    return { takes: glob === text, matches };
  });
  return (path) =>
    rules.findLast(({ matches }) => matches(path))?.takes ?? rules.every(({ takes }) => !takes);
}

function runnerUnder(around: Surroundings, part: Part): Runner {
  const { files, layout, project } = around;
  const { config } = part;
  const environment = /--(?:env|testEnvironment)[= ](\S+)/.exec(around.script)?.[1] ??
    stringAt(config, "testEnvironment");
  const presetDom = presetsOf(config).some((name) => DOM_PRESET.test(name)) ||
    /^@angular.*jest/.test(layout.testTarget?.builder ?? "") ||
    // jsdom was the default until Jest 27.
    (majorOf(project.packageVersion("jest")) ?? 27) < 27;
  const { types } = project.compilerOptions;
  const everyPackage = types === undefined
    ? (majorOf(project.packageVersion("typescript")) ?? 5) < 6
    : types.includes("*");
  const available = project.packageVersion("@types/jest") !== undefined ||
    declaredRange(files, layout.root, "@types/jest") !== undefined;
  const esModules = runsModules(around, part);
  return {
    name: "jest",
    globals: config.injectGlobals !== false && available &&
      (everyPackage || hasTypes(around, "jest") || hasTypes(around, "@types/jest")),
    dom: environment === undefined ? presetDom : /dom/.test(environment),
    ...esModules ? { esModules } : {},
    ...esModules && !makesJestGlobal(around, part) ? { importsJest: true } : {},
  };
}

function presetsOf(config: JsonObject): string[] {
  return Object.keys(config).filter((key) => key.startsWith("...")).map((key) => key.slice(3));
}

/** It takes both a config that asks for ES modules and Node's flag. Else Jest runs CommonJS. */
function runsModules({ files, layout, folders }: Surroundings, { config }: Part): boolean {
  if (layout.testTarget?.builder === "@angular-devkit/build-angular:jest") return true;
  const asks = config.extensionsToTreatAsEsm === undefined
    ? presetsOf(config).some((name) => ESM_PRESET.test(name))
    : textsOf(config.extensionsToTreatAsEsm).includes(".ts");
  if (!asks) return false;
  const manifests = folders.flatMap((folder) => files.manifest(folder, "package.json") ?? []);
  const starters = [
    ...manifests.map((manifest) => JSON.stringify(objectAt(manifest, "scripts"))),
    ...folders.flatMap((folder) => files.matching(folder, /^(\.npmrc|(nx|project)\.json)$/))
      .map((path) => files.tree.readText(path) ?? ""),
  ];
  // In a package of ES modules the flag is taken to be set, if only by the shell.
  return stringAt(manifests[0], "type") === "module" ||
    starters.some((text) => text.includes(VM_MODULES));
}

function makesJestGlobal({ files }: Surroundings, { config, root }: Part): boolean {
  return textsOf([config.setupFiles, config.setupFilesAfterEnv].flat()).some((file) => {
    const path = inRoot(root, file);
    return files.tree.exists(path) && MAKES_JEST_GLOBAL.test(files.tree.readText(path) ?? "");
  });
}
