import { dirname, resolve } from "../../tree/path.ts";
import { type JsonObject, stringAt, valueAt } from "../json.ts";
import { majorOf } from "../packages.ts";
import { builderSpecs } from "./builder_specs.ts";
import { isOpen, textsOf } from "./runner_config.ts";
import { runnerOf } from "../runner_name.ts";
import {
  configOf,
  globFrom,
  globsFrom,
  hasTypes,
  overlaps,
  type RunnerSetup,
  type Surroundings,
} from "./runner_setup.ts";
import { isText, keysOf, merged } from "./static_module.ts";

const CONFIGS = [/^vitest(-base)?\.config\.[cm]?[jt]s$/, /^vite\.config\.[cm]?[jt]s$/];
const WORKSPACE = /^vitest\.(workspace|projects)\.([cm]?[jt]s|json)$/;
const USUAL_INCLUDE = "**/*.{test,spec}.?(c|m)[jt]s?(x)";

/** The root config, or one of its `projects`. */
interface Part {
  readonly config: JsonObject;
  readonly root: string;
  readonly path?: string;
}

export function vitestSetups(around: Surroundings): RunnerSetup[] {
  const { files, layout, folders, script } = around;
  const target = layout.testTarget;
  const builder = target?.builder.endsWith(":unit-test") === true && runnerOf(target) === "vitest";
  const named = configOf(around, "vitest");
  // Angular's builder reads a config file only when it is asked to.
  const unread = target?.builder.endsWith(":unit-test") && !target.options.runnerConfig;
  const folder = (unread ? [] : folders).find((each) =>
    configIn(around, each) !== undefined || files.matching(each, WORKSPACE).length > 0
  );
  const found = named === undefined
    ? partAt(around, folder && configIn(around, folder), folder ?? layout.root)
    : partAt(around, named, target ? dirname(named) : layout.root);

  const listed = builder ? undefined : projectsOf(around, found);
  // A package's own script starts Vitest there, even with a config from further up.
  const top = listed === undefined && !target && /\bvitest\b/.test(script)
    ? { ...found, root: rootOf(found.config, layout.root) }
    : found;
  const parts = (listed ?? []).flatMap((entry) => partsOf(around, top, entry))
    .filter(({ root }) => overlaps(around, root));
  const isUnsure = listed !== undefined && isOpen(listed);
  const runs = parts.length === 0 ? [top] : parts;
  // Angular's builder turns globals on, and always has a DOM. The parts share one helper, which
  // can count on globals only if all of them have those.
  const globals = /--globals\b(?!=false)/.test(script) ||
    runs.every(({ config }) => (valueAt(config, "test", "globals") ?? builder) === true);

  return runs.map((part): RunnerSetup => {
    const test = keysOf(part.config.test);
    const patterns = textsOf(test.include);
    const base = resolve(part.root, stringAt(test, "dir") ?? ".");
    const include = test.include === undefined ? [USUAL_INCLUDE] : patterns;
    const takes = globsFrom(base, include, textsOf(test.exclude));
    const isProject = part !== top;
    return {
      name: "vitest",
      path: part.path,
      patterns,
      setupFiles: isProject && !isOpen(test.setupFiles)
        ? textsOf(test.setupFiles).map((file) => resolve(part.root, file))
        : undefined,
      finds: (path) =>
        listed !== undefined && !isProject
          ? isUnsure && !layout.untested
          : takes(path) || isOpen([test.include, test.dir, test.root, part.config.root].flat()),
      ...builder ? builderSpecs(around) : {},
      runner: (path) => ({
        name: "vitest",
        globals: globals && hasTypes(around, "vitest/globals"),
        dom: builder || hasDom(part, script, path),
      }),
    };
  });
}

function configIn({ files }: Surroundings, folder: string): string | undefined {
  return CONFIGS.flatMap((name) => files.matching(folder, name))[0];
}

function partAt({ configs }: Surroundings, path: string | undefined, folder: string): Part {
  const config = path === undefined ? {} : keysOf(configs.read(path));
  return { config, path, root: rootOf(config, folder) };
}

function rootOf(config: JsonObject, folder: string): string {
  return resolve(folder, stringAt(config, "test", "root") ?? stringAt(config, "root") ?? ".");
}

/** Until Vitest 4 they could also be in `workspace`, or in a file of their own. */
function projectsOf(around: Surroundings, { config, root }: Part): unknown[] | undefined {
  const test = keysOf(config.test);
  const isOlder = (majorOf(around.project.packageVersion("vitest")) ?? 0) < 4;
  const file = isOlder ? around.files.matching(root, WORKSPACE)[0] : undefined;
  const listed = test.projects ?? test.workspace ?? file;
  if (listed === undefined) return undefined;
  return [isText(listed) ? around.configs.read(resolve(root, listed)) : listed].flat();
}

function partsOf(around: Surroundings, top: Part, entry: unknown): Part[] {
  if (isText(entry)) {
    return around.configs.expand(resolve(top.root, entry)).map((path) =>
      around.files.tree.isFolder(path)
        ? {
          ...partAt(around, configIn(around, path), path),
          path: configIn(around, path) ?? top.path,
        }
        : partAt(around, path, dirname(path))
    );
  }
  if (isOpen(entry)) return [];
  const own = keysOf(entry);
  const inherits = own.extends ?? (majorOf(around.project.packageVersion("vitest")) ?? 5) >= 5;
  const base = isText(inherits)
    ? keysOf(around.configs.read(resolve(top.root, inherits)))
    : keysOf(inherits === true && top.config);
  return [{ config: merged(base, own), root: rootOf(own, top.root), path: top.path }];
}

function hasDom({ config, root }: Part, script: string, specPath: string): boolean {
  const test = keysOf(config.test);
  const byGlob = [test.environmentMatchGlobs].flat().map(textsOf)
    .find(([glob]) => glob !== undefined && globFrom(root, glob)(specPath))?.[1];
  const plugins = [config.plugins].flat(2).flatMap((plugin) => Object.keys(keysOf(plugin)));
  const environment = byGlob ?? /--environment[= ](\S+)/.exec(script)?.[1] ??
    stringAt(test, "environment") ??
    (plugins.some((name) => name.startsWith("...@analogjs/")) ? "jsdom" : "node");
  return valueAt(test, "browser", "enabled") === true || /dom/.test(environment) ||
    /--dom\b/.test(script);
}
