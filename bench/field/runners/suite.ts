import { parse } from "jsonc-parser";
import { existsSync, readdirSync } from "node:fs";
import { join, posix } from "node:path";
import { foldersAbove, readText } from "../files.ts";

/** A project of `angular.json` that `ng test` runs. */
export interface AngularSuite {
  readonly kind: "angular-vitest" | "angular-karma";
  readonly project: string;
  readonly tsconfig: string | undefined;
  /** Karma only: the builder, the flag that names a config, and the config that the project has. */
  readonly builder: string;
  readonly configFlag: string;
  readonly config: string | undefined;
}

export interface ConfiguredSuite {
  readonly kind: "vitest" | "jest";
  readonly config: string;
}

/** The runner set-up that a spec belongs to. Paths are relative to the workspace. */
export type Suite = AngularSuite | ConfiguredSuite;

interface Target {
  readonly builder: string;
  readonly options?: {
    readonly runner?: string;
    readonly tsConfig?: string;
    readonly karmaConfig?: string;
    readonly runnerConfig?: string | boolean;
  };
}

interface AngularProject {
  readonly root: string;
  readonly sourceRoot?: string;
  readonly architect?: { readonly test?: Target };
  readonly targets?: { readonly test?: Target };
}

/** The set-up that runs a spec, if there is one. */
export function findSuite(root: string, spec: string): Suite | undefined {
  const projects = angularProjects(root);
  for (const folder of foldersAbove(spec)) {
    const [name, project] = projects.find(([, each]) => posix.join(each.root, ".") === folder) ??
      [];
    const suite = (name && project && angularSuite(root, name, project)) ||
      configuredSuite(root, folder);
    if (suite) return listsOtherProjects(root, suite) ? undefined : suite;
  }
  return undefined;
}

/** The source folders that `angular.json` names. */
export function angularSourceRoots(root: string): string[] {
  return angularProjects(root).map(([, each]) => each.sourceRoot ?? posix.join(each.root, "src"))
    .filter((folder) => existsSync(join(root, folder)));
}

function angularProjects(root: string): [string, AngularProject][] {
  if (!existsSync(join(root, "angular.json"))) return [];
  return Object.entries<AngularProject>(parse(readText(root, "angular.json")).projects ?? {})
    .filter(([, project]) => typeof project === "object");
}

function angularSuite(root: string, name: string, project: AngularProject): Suite | undefined {
  const { builder = "", options = {} } = (project.architect ?? project.targets)?.test ?? {};
  const unified = builder.endsWith(":unit-test");
  if (!unified && !builder.endsWith(":karma")) return undefined;
  const named = options.karmaConfig ?? options.runnerConfig;
  const config = named === true ? posix.join(project.root, "karma.conf.js") : named || undefined;
  return {
    kind: unified && options.runner !== "karma" ? "angular-vitest" : "angular-karma",
    project: name,
    tsconfig: options.tsConfig,
    builder,
    configFlag: unified ? "--runner-config" : "--karma-config",
    config: config && existsSync(join(root, config)) ? config : undefined,
  };
}

function configuredSuite(root: string, folder: string): Suite | undefined {
  const names = readdirSync(join(root, folder));
  for (const kind of ["vitest", "jest"] as const) {
    const name = names.find((each) => each.startsWith(`${kind}.config.`));
    if (name) return { kind, config: posix.join(folder, name) };
  }
  const vite = names.find((each) => each.startsWith("vite.config."));
  if (vite && existsSync(join(root, "node_modules/vitest"))) {
    return { kind: "vitest", config: posix.join(folder, vite) };
  }
  if (!names.includes("package.json")) return undefined;
  const config = posix.join(folder, "package.json");
  const manifest = JSON.parse(readText(root, config));
  const packages = { ...manifest.dependencies, ...manifest.devDependencies };
  if (manifest.jest) return { kind: "jest", config };
  const kind = (["vitest", "jest"] as const).find((each) => each in packages);
  return kind && { kind, config };
}

/** A monorepo's root config runs its projects' configs, and no spec that lies outside them. */
function listsOtherProjects(root: string, suite: Suite): boolean {
  return suite.kind === "jest" && /\bgetJestProjects/.test(readText(root, suite.config));
}
