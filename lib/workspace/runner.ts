import { isInside, resolve } from "../tree/path.ts";
import { objectAt, stringAt } from "./json.ts";
import { declaredRange, majorOf } from "./packages.ts";
import type { Project, Runner, RunnerName } from "./project.ts";
import type { ProjectFiles } from "./project_files.ts";
import type { Layout } from "./project_layout.ts";
import { readRunnerConfig, type RunnerConfig } from "./runner_config.ts";
import { CONFIG_FILES, detectRunnerName, runnerOf } from "./runner_name.ts";

interface Surroundings {
  readonly files: ProjectFiles;
  readonly layout: Layout;
  readonly project: Omit<Project, "runner">;
  /** From the project's root up to the workspace's. */
  readonly folders: readonly string[];
}

/** Packages whose Jest preset or builder sets a browser-like environment. */
const JEST_DOM_PRESETS = /^(jest-preset-angular|@nx\/jest\/preset|@nrwl\/jest\/preset)/;

/** The runner of a project. `chosen` fixes its name, and leaves the rest to be detected. */
export function detectRunner(
  files: ProjectFiles,
  layout: Layout,
  project: Omit<Project, "runner">,
  chosen?: RunnerName,
): Runner {
  const folders = files.foldersAround(resolve(layout.root, "package.json"));
  const around = { files, layout, project, folders };
  const name = chosen ??
    detectRunnerName(files, layout, folders, project.compilerOptions.types ?? []) ??
    assumeRunnerName(around);
  switch (name) {
    case "vitest":
      return vitest(around);
    case "jest":
      return jest(around);
    case "jasmine":
      return jasmine(around);
  }
}

/** What `ng new` would have set up for this version of Angular, and Vitest elsewhere. */
function assumeRunnerName({ files, project }: Surroundings): RunnerName {
  const angular = majorOf(project.packageVersion("@angular/core"));
  const name = angular !== undefined && angular < 21 ? "jasmine" : "vitest";
  files.warn(`No test runner was found, so ${name} is assumed. Choose one with --framework.`, {
    path: project.root,
  });
  return name;
}

function vitest(around: Surroundings): Runner {
  const { settings, modules } = configOf(around, "vitest", /^vite\.config\.[cm]?[jt]s$/);
  const target = around.layout.testTarget;
  // Angular's builder turns globals on, and always has a DOM.
  const builder = target?.builder.endsWith(":unit-test") === true && runnerOf(target) === "vitest";
  const script = testScript(around);
  const globals = settings.get("test.globals") ?? (builder || /--globals\b(?!=false)/.test(script));
  const environment = /--environment[= ](\S+)/.exec(script)?.[1] ??
    settings.get("test.environment") ??
    (modules.some((module) => module.startsWith("@analogjs/")) ? "jsdom" : "node");
  return {
    name: "vitest",
    globals: globals === true && hasTypes(around, "vitest/globals"),
    dom: builder || settings.get("browser.enabled") === true || /dom/.test(String(environment)) ||
      /--dom\b/.test(script),
  };
}

function jest(around: Surroundings): Runner {
  const { files, layout, project, folders } = around;
  const { settings, modules } = configOf(around, "jest");
  const inline = folders.map((folder) => objectAt(files.manifest(folder, "package.json"), "jest"))
    .find((config) => Object.keys(config).length > 0);
  const environment = /--(?:env|testEnvironment)[= ](\S+)/.exec(testScript(around))?.[1] ??
    settings.get("testEnvironment") ?? stringAt(inline, "testEnvironment");
  const presetDom =
    [...modules, stringAt(inline, "preset") ?? ""].some((name) => JEST_DOM_PRESETS.test(name)) ||
    /^@angular.*jest/.test(layout.testTarget?.builder ?? "") ||
    // jsdom was the default until Jest 27.
    (majorOf(project.packageVersion("jest")) ?? 27) < 27;
  const injected = (settings.get("injectGlobals") ?? inline?.injectGlobals) !== false;
  const { types } = project.compilerOptions;
  const everyPackage = types === undefined
    ? (majorOf(project.packageVersion("typescript")) ?? 5) < 6
    : types.includes("*");
  const available = project.packageVersion("@types/jest") !== undefined ||
    declaredRange(files, layout.root, "@types/jest") !== undefined;
  return {
    name: "jest",
    globals: injected && available &&
      (everyPackage || hasTypes(around, "jest") || hasTypes(around, "@types/jest")),
    dom: environment === undefined ? presetDom : /dom/.test(String(environment)),
  };
}

/** Jasmine has no module to import its functions from, so they are always globals. */
function jasmine({ files, layout, project }: Surroundings): Runner {
  const inBrowser = ["karma", "jasmine-browser-runner", "@web/test-runner"]
    .some((name) => declaredRange(files, layout.root, name) !== undefined);
  return {
    name: "jasmine",
    globals: true,
    dom: inBrowser || project.packageVersion("@angular/core") !== undefined,
  };
}

/** The config file that the test target or script names, else the nearest of the usual names. */
function configOf(around: Surroundings, runner: RunnerName, fallback?: RegExp): RunnerConfig {
  const { files, layout: { root, testTarget }, folders } = around;
  const named = [
    ...["jestConfig", "runnerConfig", "configFile", "configPath", "config"]
      .map((key) => stringAt(testTarget?.options, key)),
    /(?:--config|\s-c)[= ](\S+)/.exec(testScript(around))?.[1],
  ].flatMap((path) =>
    path === undefined ? [] : [resolve(testTarget?.base ?? root, path), resolve(root, path)]
  ).filter((path) => files.tree.exists(path));
  // Angular's builder reads a config file only when it is asked to.
  const unread = testTarget?.builder.endsWith(":unit-test") && !testTarget.options.runnerConfig;
  const usual = (unread ? [] : folders).flatMap((folder) => [
    ...files.matching(folder, CONFIG_FILES[runner]),
    ...(fallback === undefined ? [] : files.matching(folder, fallback)),
  ]);
  const own = [...named, ...usual].slice(0, 1);
  // An Nx library with no config of its own yet would be given one that uses the shared preset.
  const presets = runner === "jest" && !own.some((path) => isInside(root, path))
    ? folders.flatMap((folder) => files.matching(folder, /^jest\.preset\.[cm]?js$/))
    : [];
  return readRunnerConfig(files, [...own, ...presets]);
}

function testScript({ files, layout }: Surroundings): string {
  return stringAt(files.manifest(layout.root, "package.json"), "scripts", "test") ?? "";
}

/** Whether the tsconfig, or a declaration file that it includes, brings in these global types. */
function hasTypes({ files, project }: Surroundings, name: string): boolean {
  if (project.compilerOptions.types?.includes(name)) return true;
  return project.declarationFiles.some((path) =>
    [...(files.tree.readText(path) ?? "").matchAll(/^\/\/\/\s*<reference\s+types=["'](.+?)["']/gm)]
      .some((reference) => reference[1] === name)
  );
}
