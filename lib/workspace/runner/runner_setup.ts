import { isAbsolute, isInside, relative, resolve } from "../../tree/path.ts";
import { globMatcher } from "../glob.ts";
import type { JsonObject } from "../json.ts";
import type { Project, Runner, RunnerName } from "../project.ts";
import type { ProjectFiles } from "../project_files.ts";
import type { Layout } from "../project_layout.ts";
import { commandIn, namedConfig } from "./package_script.ts";
import type { RunnerConfigs } from "./runner_config.ts";

/** One way in which a project's specs are run. A config with `projects` has several. */
export interface RunnerSetup {
  readonly name: RunnerName;
  /** The config file, where there is one. */
  readonly path?: string;
  /** The globs or regular expressions by which it finds specs, where it has its own. */
  readonly patterns: readonly string[];
  /** The only set-up files that run. Absent where a preset or a builder may add others. */
  readonly setupFiles?: readonly string[];
  /** The tsconfig that its transformer compiles a spec with: a file, or options for the usual one. */
  tsconfig?(specPath: string): string | JsonObject | undefined;
  /** False only where it is sure to pass over this spec. */
  finds(specPath: string): boolean;
  runner(specPath: string): Runner;
}

export interface Surroundings {
  readonly files: ProjectFiles;
  readonly configs: RunnerConfigs;
  readonly layout: Layout;
  readonly project: Omit<Project, "runner">;
  /** From the project's root up to the workspace's. */
  readonly folders: readonly string[];
  /** The test script, where it starts this runner. */
  readonly script: string;
}

const CONFIG_OPTIONS = ["jestConfig", "runnerConfig", "configFile", "configPath", "config"];

/** The config file that the test target or the script gives a runner. */
export function configOf(around: Surroundings, name: RunnerName): string | undefined {
  const { script, layout: { root } } = around;
  // A wrapper such as `react-scripts test` hands its flags on.
  const command = commandIn(script, root, name) ?? commandIn(script, root, "test");
  return namedConfig(around, command, CONFIG_OPTIONS);
}

/** Whether a runner's project, which has this root, can hold specs of ours. */
export function overlaps({ layout }: Surroundings, root: string): boolean {
  return isInside(root, layout.root) || isInside(layout.root, root);
}

/** Whether the tsconfig, or a declaration file that it includes, brings in these global types. */
export function hasTypes({ files, project }: Surroundings, name: string): boolean {
  if (project.compilerOptions.types?.includes(name)) return true;
  return project.declarationFiles.some((path) =>
    [...(files.tree.readText(path) ?? "").matchAll(/^\/\/\/\s*<reference\s+types=["'](.+?)["']/gm)]
      .some((reference) => reference[1] === name)
  );
}

/** Tests absolute paths against a glob from a folder, whose own name is no pattern. */
export function globFrom(folder: string, glob: string): (path: string) => boolean {
  const local = isAbsolute(glob) ? relative(folder, glob) : glob;
  const [, up, rest] = /^((?:\.\.?\/)*)(.*)/s.exec(local)!;
  const base = resolve(folder, up);
  const matches = globMatcher([rest]);
  return (path) => isInside(base, path) && matches(relative(base, path));
}

/** Takes what `include` matches, but for `exclude`, what lies in it, and globs that start with `!`. */
export function globsFrom(
  folder: string,
  include: readonly string[],
  exclude: readonly string[],
): (path: string) => boolean {
  const isNegated = (glob: string): boolean => /^!(?!\()/.test(glob);
  const taken = include.filter((glob) => !isNegated(glob)).map((glob) => globFrom(folder, glob));
  const left = [...exclude, ...include.filter(isNegated).map((glob) => glob.slice(1))]
    .flatMap((glob) => [glob, `${glob.replace(/\/$/, "")}/**`])
    .map((glob) => globFrom(folder, glob));
  return (path) => taken.some((matches) => matches(path)) && !left.some((matches) => matches(path));
}
