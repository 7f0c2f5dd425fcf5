import { isInside } from "../../tree/path.ts";
import { installedVersion, majorOf } from "../packages.ts";
import type { Runner, RunnerName } from "../project.ts";
import { jasmineSetups } from "./jasmine_setups.ts";
import { jestSetups } from "./jest_setups.ts";
import { runnerNames, scriptedRunner } from "../runner_name.ts";
import type { RunnerSetup, Surroundings } from "./runner_setup.ts";
import { specSuffixes } from "./spec_suffixes.ts";
import { unsupportedRunner } from "./unsupported_runner.ts";
import { vitestSetups } from "./vitest_setups.ts";

const SETUPS: Readonly<Record<RunnerName, (around: Surroundings) => RunnerSetup[]>> = {
  vitest: vitestSetups,
  jest: jestSetups,
  jasmine: jasmineSetups,
};

/** Why a spec is never run. `path` is the file or folder to change. */
export interface Unrun {
  /** Whether anything runs the project's tests at all. */
  readonly hasTarget: boolean;
  readonly path: string;
}

/** How the specs of one project are run. */
export class Testing {
  readonly #around: Surroundings;
  /** The set-ups of the project's runner, then those of any other that has a config. */
  readonly #byRunner: readonly (readonly RunnerSetup[])[];
  /** What to say once a spec depends on a runner that is only assumed. */
  readonly #doubt?: string;
  readonly #suffixes: readonly string[];

  /** `chosen` fixes the runner's name, and leaves the rest to be detected. */
  constructor(around: Surroundings, chosen?: RunnerName) {
    const { files, layout, folders, project } = around;
    const [found, ...others] = chosen
      ? [chosen]
      : runnerNames(files, layout, folders, project.compilerOptions.types ?? []);
    const name = found ?? usualRunner(around);
    this.#around = around;
    this.#byRunner = [
      SETUPS[name](around),
      // The target and the script are the first runner's. Karma's config does not say what it runs.
      ...others.filter((other) => other !== "jasmine").map((other) =>
        SETUPS[other]({ ...around, script: "", layout: { ...layout, testTarget: undefined } })
          .filter(({ path }) => path !== undefined)
      ),
    ];
    this.#suffixes = specSuffixes(this.#byRunner.flat().flatMap(({ patterns }) => patterns));
    const isSettled = chosen ?? scriptedRunner(files, layout.root) ?? layout.testTarget;
    const other = isSettled && found ? undefined : unsupportedRunner(around, !found);
    if (other !== undefined) {
      this.#doubt = `The tests run on ${other}, which is not supported. These specs are for ` +
        `${name}, and will not run on it. Choose vitest, jest or jasmine with --framework.`;
    } else if (!found) {
      this.#doubt = `No test runner was found, so ${name} is assumed. Choose one with --framework.`;
    }
  }

  /** The paths, among those that `named` gives for a suffix, that a runner finds. Best first. */
  found(named: (suffix: string) => string): string[] {
    const paths = this.#suffixes.map(named);
    return this.#byRunner.flatMap((setups) =>
      paths.filter((path) => setups.some(({ finds }) => finds(path)))
    );
  }

  /** Whether a path is named as the specs of this project are. */
  isSpec(path: string): boolean {
    const stem = path.replace(/\.\w+$/, "");
    return /\.(spec|test)$/.test(stem) ||
      (this.#suffixes.some((suffix) => stem.endsWith(suffix)) &&
        this.#byRunner.flat().some(({ finds }) => finds(path)));
  }

  /** Of several set-ups that run a spec, the one that offers it least, so that it passes in all. */
  setupOf(specPath: string): RunnerSetup {
    const [first, ...rest] = this.#byRunner
      .map((setups) => setups.filter(({ finds }) => finds(specPath)))
      .find((setups) => setups.length > 0) ?? this.#byRunner[0];
    if (rest.length === 0) return first;
    return [first, ...rest].find((setup) => !setup.runner(specPath).dom) ?? first;
  }

  /** The runner of a spec, with a warning of whatever is in doubt about it. */
  runnerOf(specPath: string): Runner {
    const { files, layout: { root } } = this.#around;
    const runner = this.setupOf(specPath).runner(specPath);
    if (this.#doubt !== undefined) files.warn(this.#doubt, { path: root });
    const isInstalled = (name: string): boolean =>
      installedVersion(files, root, name) !== undefined;
    if (runner.importsJest && isInstalled("jest") && !isInstalled("@jest/globals")) {
      files.warn("Under ES modules, specs import jest from @jest/globals. Install it.", {
        path: root,
      });
    }
    return runner;
  }

  whyUnrun(specPath: string): Unrun | undefined {
    if (this.#doubt !== undefined) return undefined;
    const { files, layout: { root, untested }, folders, script } = this.#around;
    const { path, finds } = this.setupOf(specPath);
    const isOwn = (path !== undefined && isInside(root, path)) || script !== "";
    const isShared = path !== undefined || folders.some((each) => scriptedRunner(files, each));
    if (untested && !isOwn && !(isShared && finds(specPath))) {
      return { hasTarget: false, path: root };
    }
    if (finds(specPath)) return undefined;
    return { hasTarget: true, path: path ?? root };
  }
}

/** What `ng new` would have set up for this version of Angular, and Vitest elsewhere. */
function usualRunner({ project }: Surroundings): RunnerName {
  const angular = majorOf(project.packageVersion("@angular/core"));
  return angular !== undefined && angular < 21 ? "jasmine" : "vitest";
}
