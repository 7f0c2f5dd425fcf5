import { basename, dirname, isInside, join, relative } from "../../tree/path.ts";
import { isBefore } from "../../version.ts";
import { valueAt } from "../../workspace/json.ts";
import { CONFIG_FILES } from "../../workspace/runner_name.ts";
import { namedConfig } from "../../workspace/runner/package_script.ts";
import { jestConfigKey } from "./jest_config_key.ts";
import { commandOf, type LaunchRequest, type SpecPlace, type Target } from "./target.ts";
import { findTestScript, flagsGiven } from "./test_script.ts";

const FIRST_TO_SHUFFLE = "29.5";

/** Jest by itself, or as Nx starts it. */
export function findJest(place: SpecPlace): Target | undefined {
  const { files, spec, layout, project } = place;
  if (project.runner.name !== "jest") return undefined;
  const script = findTestScript(place, "jest");
  const [nearest] = files.foldersAround(spec).flatMap((folder) => [
    ...files.matching(folder, CONFIG_FILES.jest),
    ...valueAt(files.manifest(folder, "package.json"), "jest")
      ? [join(folder, "package.json")]
      : [],
  ]);
  // A script above the nearest config is for other projects.
  const speaks = script &&
    (nearest === undefined || script.folder.length >= dirname(nearest).length);
  const config = namedConfig(place, speaks ? script : undefined, ["jestConfig"]) ?? nearest ??
    (files.has(layout.root, "package.json") ? join(layout.root, "package.json") : undefined);
  // A monorepo's root config runs its projects' configs, and no spec that lies outside them.
  if (config === undefined || /\bgetJestProjects/.test(files.tree.readText(config) ?? "")) {
    return undefined;
  }
  return jestTarget(place, config);
}

export function jestTarget(place: SpecPlace, config: string): Target {
  const { files, layout } = place;
  const script = findTestScript(place, "jest");
  const cwd = script?.folder ?? layout.testTarget?.base ??
    files.foldersAround(config).find((folder) => files.has(folder, "package.json")) ??
    dirname(config);
  const own = flagsGiven(script, [
    "--env",
    "--testEnvironment",
    "--rootDir",
    "--preset",
    "--testRegex",
  ]);
  // Nx gives each library a config, and most are alike.
  const isLibrary = files.has(dirname(config), "project.json") &&
    basename(config) !== "package.json";
  return {
    key: ["jest", cwd, isLibrary ? jestConfigKey(files, config) : config, ...own].join("\0"),
    sharesModules: false,
    emptySpec: emptyJestSpec(place),
    launch(request) {
      const { stage, specs } = request;
      const placed = (path: string): string => stage.mirror.place(path);
      const isShared = isLibrary && specs.some((spec) => !isInside(dirname(config), spec));
      const flags = Object.entries(jestOptions(place, request)).map(([name, value]) =>
        `--${name}=${value}`
      );
      return {
        command: [`jest --config=${relative(cwd, config)}`, ...own].join(" "),
        script: commandOf(stage, cwd, "jest"),
        args: [
          ...specs.map((spec) => relative(cwd, spec)),
          ...[`--config=${placed(config)}`, "--runTestsByPath", ...own, ...flags],
          ...isShared ? [`--roots=${placed(cwd)}`] : [],
        ],
        cwd,
        env: script?.env,
        nodeFlags: script?.nodeFlags,
      };
    },
  };
}

/** What a trial changes in any Jest. The reporter adds the set-up file to the run. */
export function jestOptions(
  { project }: SpecPlace,
  { stage, variation }: LaunchRequest,
): Record<string, string | number | boolean> {
  const shuffles = !isBefore(project.packageVersion("jest") ?? "0", FIRST_TO_SHUFFLE);
  return {
    reporters: stage.script("jest_reporter.cjs"),
    cacheDirectory: join(stage.cache, "jest"),
    // One process compiles the framework once; each worker would compile it again.
    runInBand: true,
    ...{
      coverage: false,
      watchman: false,
      forceExit: true,
      passWithNoTests: true,
      ci: true,
      bail: 0,
    },
    ...variation?.shuffles && shuffles && { randomize: true, seed: variation.seed % 2 ** 31 },
  };
}

export function emptyJestSpec({ project }: SpecPlace): string {
  const imported = project.runner.globals ? "export {};" : `import { it } from "@jest/globals";`;
  return `${imported}\nit("runs", () => {});\n`;
}
