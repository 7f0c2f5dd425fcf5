import { isInside, join, relative, resolve } from "../../tree/path.ts";
import { type JsonObject, objectAt, stringAt, valueAt } from "../../workspace/json.ts";
import { flagValue } from "../../workspace/runner/package_script.ts";
import type { Launch, Stage } from "../stage/stage.ts";
import { commandOf, type SpecPlace } from "./target.ts";
import { findTestScript } from "./test_script.ts";

/** A project that `ng test` can run. */
export interface AngularProject {
  readonly key: string;
  /** The workspace's folder. */
  readonly base: string;
  readonly builder: string;
  /** The test target's, with those of the configuration that `npm test` would use. */
  readonly options: JsonObject;
  /** Whether Angular's own builders would look for the spec: they keep to the sources unless told. */
  readonly findsSpec: boolean;
  /** `ng test`, with these options changed. An undefined one is taken out. */
  launch(stage: Stage, changes: JsonObject, files?: ReadonlyMap<string, string>): Launch;
}

/** Nx's executors that take the options of a builder of Angular's. */
const NX_EXECUTORS: Readonly<Record<string, string>> = {
  "@nx/angular:unit-test": "@angular/build:unit-test",
  "@nx/angular:application": "@angular/build:application",
  "@nx/angular:package": "@angular/build:ng-packagr",
  "@nx/angular:ng-packagr-lite": "@angular/build:ng-packagr",
};
/** A trial wants none of these, and would pay for them. */
const UNWANTED = {
  coverage: undefined,
  codeCoverage: undefined,
  outputFile: undefined,
  ui: undefined,
};

/** The project around a spec, if its test target has such a builder. */
export function findAngularProject(place: SpecPlace, builders: RegExp): AngularProject | undefined {
  const { files, layout: { root, testTarget } } = place;
  if (testTarget === undefined || !builders.test(testTarget.builder)) return undefined;
  const { base } = testTarget;
  const manifest = files.manifest(base, "angular.json") ?? { version: 1 };
  const declared = Object.entries(objectAt(manifest, "projects")).filter(([, project]) => {
    const folder = stringAt(project, "root");
    return folder !== undefined && resolve(base, folder) === root;
  });
  const own =
    declared.find(([, each]) =>
      valueAt(targetsOf(each), "test", "options") === testTarget.options
    ) ??
      declared.find(([, each]) => "test" in targetsOf(each));
  const [name, project] = own ?? fromNx(files.manifest(root, "project.json"), relative(base, root));

  const script = findTestScript(place, "ng");
  const test = objectAt(targetsOf(project), "test");
  const configuration = flagValue(script, "--configuration", "-c") ??
    stringAt(test, "defaultConfiguration");
  const options = {
    ...objectAt(test, "options"),
    ...configuration !== undefined && objectAt(test, "configurations", configuration),
  };
  const builder = stringAt(test, "builder") ?? testTarget.builder;
  return {
    key: `${base}\0${name}`,
    base,
    builder,
    options,
    findsSpec: "include" in options || isInside(place.layout.sourceRoot, place.spec),
    launch(stage, changes, extra): Launch {
      const architect = {
        ...targetsOf(project),
        test: { builder, options: { ...options, ...UNWANTED, watch: false, ...changes } },
      };
      const others = Object.entries(objectAt(manifest, "projects")).filter(([, each]) =>
        typeof each === "object"
      );
      const workspace = {
        ...manifest,
        version: 1,
        cli: {
          ...objectAt(manifest, "cli"),
          // The project's own may lie outside the mirror.
          ...valueAt(manifest, "cli", "cache") !== undefined && { cache: { environment: "all" } },
        },
        projects: {
          ...Object.fromEntries(others),
          [name]: { ...project as JsonObject, targets: undefined, architect },
        },
      };
      return {
        command: `ng test ${name} --watch=false`,
        script: commandOf(stage, base, "@angular/cli"),
        args: ["test", name],
        cwd: base,
        env: script?.env,
        nodeFlags: script?.nodeFlags,
        files: new Map([[join(base, "angular.json"), JSON.stringify(workspace)], ...extra ?? []]),
      };
    },
  };
}

function targetsOf(project: unknown): JsonObject {
  return { ...objectAt(project, "targets"), ...objectAt(project, "architect") };
}

/** An Nx project as `angular.json` would have it. Nx itself would start a daemon and load `.env`. */
function fromNx(project: JsonObject | undefined, root: string): [string, JsonObject] {
  const architect = Object.entries(targetsOf(project)).flatMap(([name, target]) => {
    const executor = stringAt(target, "executor") ?? stringAt(target, "builder");
    return executor === undefined ? [] : [[name, {
      builder: NX_EXECUTORS[executor] ?? executor,
      options: objectAt(target, "options"),
      configurations: objectAt(target, "configurations"),
      defaultConfiguration: stringAt(target, "defaultConfiguration"),
    }]];
  });
  return [stringAt(project, "name") ?? "project", {
    root,
    sourceRoot: stringAt(project, "sourceRoot"),
    projectType: stringAt(project, "projectType") ?? "application",
    architect: Object.fromEntries(architect),
  }];
}
