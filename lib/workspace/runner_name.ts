import { stringAt, valueAt } from "./json.ts";
import { declaredRange } from "./packages.ts";
import type { RunnerName } from "./project.ts";
import type { ProjectFiles } from "./project_files.ts";
import type { Layout, TestTarget } from "./project_layout.ts";
import { testScript } from "./runner/package_script.ts";

/** The names of each runner's config files. */
export const CONFIG_FILES: Readonly<Record<RunnerName, RegExp>> = {
  vitest: /^vitest(-base)?\.(config|workspace|projects)\.([cm]?[jt]s|json)$/,
  jest: /^jest\.config\.([cm]?[jt]s|json)$/,
  jasmine: /^(karma\.conf(ig)?\.[cm]?[jt]s|jasmine\.(json|[cm]?js))$/,
};

const PACKAGES: Readonly<Record<RunnerName, readonly string[]>> = {
  vitest: ["vitest"],
  jest: ["jest", "jest-preset-angular", "ts-jest"],
  jasmine: ["karma", "jasmine-core", "jasmine"],
};

const RUNNERS: readonly RunnerName[] = ["vitest", "jest", "jasmine"];

/** The runners of a project, from the most direct evidence to the least. */
export function runnerNames(
  files: ProjectFiles,
  { root, testTarget }: Layout,
  folders: readonly string[],
  types: readonly string[],
): RunnerName[] {
  const declared = RUNNERS.filter((runner) =>
    PACKAGES[runner].some((name) => declaredRange(files, root, name) !== undefined)
  );
  const scripted = (folder: string): RunnerName | undefined => scriptedRunner(files, folder);
  // A move to another runner often leaves the old target or config file behind.
  const isLive = (runner: RunnerName | undefined): runner is RunnerName =>
    runner !== undefined && (declared.length === 0 || declared.includes(runner));
  const configured = (folder: string): RunnerName[] =>
    RUNNERS.filter((runner) =>
      files.matching(folder, CONFIG_FILES[runner]).length > 0 ||
      (runner === "jest" && valueAt(files.manifest(folder, "package.json"), "jest") !== undefined)
    );

  const typed = RUNNERS.filter((runner) => types.some((name) => name.split("/")[0] === runner));
  const live = [
    testTarget && runnerOf(testTarget),
    ...folders.flatMap((folder) => [scripted(folder), ...configured(folder)]),
    ...typed,
    ...declared,
  ].filter(isLive);
  // A script such as `ng test && jest` starts the target too.
  const own = testTarget && /\bng test\b/.test(testScript(files, root))
    ? undefined
    : scripted(root);
  return [...new Set(own === undefined ? live : [own, ...live])];
}

/** The runner that the test script of a folder starts. */
export function scriptedRunner(files: ProjectFiles, folder: string): RunnerName | undefined {
  return runnerIn(testScript(files, folder));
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
