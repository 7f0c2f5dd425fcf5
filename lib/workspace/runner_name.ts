import { stringAt, valueAt } from "./json.ts";
import { declaredRange } from "./packages.ts";
import type { RunnerName } from "./project.ts";
import type { ProjectFiles } from "./project_files.ts";
import type { Layout, TestTarget } from "./project_layout.ts";

/** The names of each runner's config files. */
export const CONFIG_FILES: Readonly<Record<RunnerName, RegExp>> = {
  vitest: /^vitest(-base)?\.(config|workspace)\.[cm]?[jt]s$/,
  jest: /^jest\.config\.([cm]?[jt]s|json)$/,
  jasmine: /^(karma\.conf(ig)?\.[cm]?[jt]s|jasmine\.(json|[cm]?js))$/,
};

const PACKAGES: Readonly<Record<RunnerName, readonly string[]>> = {
  vitest: ["vitest"],
  jest: ["jest", "jest-preset-angular", "ts-jest"],
  jasmine: ["karma", "jasmine-core", "jasmine"],
};

const RUNNERS: readonly RunnerName[] = ["vitest", "jest", "jasmine"];

/** Which runner a project's tests run under, from the most direct evidence that there is. */
export function detectRunnerName(
  files: ProjectFiles,
  { root, testTarget }: Layout,
  folders: readonly string[],
  types: readonly string[],
): RunnerName | undefined {
  const declared = RUNNERS.filter((runner) =>
    PACKAGES[runner].some((name) => declaredRange(files, root, name) !== undefined)
  );
  const scripted = (folder: string): RunnerName | undefined =>
    runnerIn(stringAt(files.manifest(folder, "package.json"), "scripts", "test") ?? "");
  // A move to another runner often leaves the old target or config file behind.
  const isLive = (runner: RunnerName | undefined): boolean =>
    runner !== undefined && (declared.length === 0 || declared.includes(runner));
  const configured = (folder: string): RunnerName[] =>
    RUNNERS.filter((runner) =>
      files.matching(folder, CONFIG_FILES[runner]).length > 0 ||
      (runner === "jest" && valueAt(files.manifest(folder, "package.json"), "jest") !== undefined)
    );

  const typed = RUNNERS.filter((runner) => types.some((name) => name.split("/")[0] === runner));
  return scripted(root) ?? [
    testTarget && runnerOf(testTarget),
    ...folders.flatMap((folder) => [scripted(folder), ...configured(folder)]),
    ...typed,
    ...declared,
  ].find(isLive);
}

/** The runner that a test target starts. */
export function runnerOf({ builder, options }: TestTarget): RunnerName | undefined {
  if (builder.endsWith(":unit-test")) return options.runner === "karma" ? "jasmine" : "vitest";
  if (/\bvite\b/.test(builder)) return "vitest";
  if (builder.endsWith(":web-test-runner")) return "jasmine";
  return runnerIn(builder.replace(/[/:-]/g, " ")) ?? runnerIn(stringAt(options, "command") ?? "");
}

function runnerIn(command: string): RunnerName | undefined {
  const word = /(?:^|[\s/])(vitest|jest|karma|jasmine)(?:\.js)?(?=\s|$)/.exec(command)?.[1];
  return word === "karma" ? "jasmine" : RUNNERS.find((runner) => runner === word);
}
