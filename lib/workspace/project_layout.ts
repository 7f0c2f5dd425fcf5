import { dirname, isInside, join, resolve } from "../tree/path.ts";
import { type JsonObject, objectAt, stringAt, valueAt } from "./json.ts";
import type { ProjectFiles } from "./project_files.ts";

/** The `test` target of `angular.json` or `project.json`. */
export interface TestTarget {
  /** The builder or executor, such as `@angular/build:unit-test`. */
  readonly builder: string;
  readonly options: JsonObject;
  /** The folder that the paths in `options` start from. */
  readonly base: string;
}

/** Where a project lies, as its workspace's manifests declare it. */
export interface Layout {
  readonly root: string;
  readonly sourceRoot: string;
  readonly testTarget?: TestTarget;
  /** Whether `angular.json` or `project.json` declares it, and gives it no `test` target. */
  readonly untested?: boolean;
}

/** The innermost application, library or package around a file. */
export function findLayout(files: ProjectFiles, path: string): Layout {
  const folders = files.foldersAround(path);
  // Declared projects come first, so that they win over a package.json in the same folder.
  const declared = folders.flatMap((folder) => declaredIn(files, folder));
  const packages = folders
    .filter((folder) => files.has(folder, "package.json") && !isEntryPoint(files, folder))
    .map((root) => layoutOf(files, root));
  const layout = [...declared, ...packages]
    .filter(({ root }) => isInside(root, path))
    .sort((a, b) =>
      b.root.length - a.root.length ||
      Number(isInside(b.sourceRoot, path)) - Number(isInside(a.sourceRoot, path))
    )[0] ??
    layoutOf(files, folders.find((folder) => files.has(folder, "tsconfig.json")) ?? dirname(path));
  // A server may lie beside an Angular application's sources, with only a tsconfig of its own.
  const isBeside = layout.testTarget?.builder.startsWith("@angular") &&
    !isInside(layout.sourceRoot, path);
  const own = (isBeside ? folders : []).findLast((folder) =>
    !isInside(folder, layout.sourceRoot) && files.has(folder, "tsconfig.json") &&
    !files.has(folder, "ng-package.json")
  );
  return own === undefined ? layout : layoutOf(files, own);
}

/** ng-packagr's secondary entry points have a package.json, and belong to the library above. */
function isEntryPoint(files: ProjectFiles, folder: string): boolean {
  const manifest = files.manifest(folder, "package.json");
  return valueAt(manifest, "ngPackage") !== undefined && stringAt(manifest, "name") === undefined;
}

function declaredIn(files: ProjectFiles, folder: string): Layout[] {
  const layouts = ["angular.json", "workspace.json", "nest-cli.json"]
    .flatMap((name) => Object.values(objectAt(files.manifest(folder, name), "projects")))
    .flatMap((project) => {
      const root = stringAt(project, "root");
      return root === undefined ? [] : [described(files, resolve(folder, root), folder, project)];
    });
  const nxProject = files.manifest(folder, "project.json");
  if (nxProject === undefined) return layouts;
  const nxRoot = files.foldersAround(join(folder, "project.json"))
    .find((above) => files.has(above, "nx.json") || files.has(above, "angular.json"));
  return nxRoot === undefined ? layouts : [described(files, folder, nxRoot, nxProject), ...layouts];
}

function described(files: ProjectFiles, root: string, base: string, project: unknown): Layout {
  const target = valueAt(project, "architect", "test") ?? valueAt(project, "targets", "test");
  const builder = stringAt(target, "builder") ?? stringAt(target, "executor");
  const sourceRoot = stringAt(project, "sourceRoot");
  return {
    root,
    get sourceRoot(): string {
      const folder = sourceRoot === undefined ? undefined : resolve(base, sourceRoot);
      return folder !== undefined && isInside(root, folder) && files.tree.isFolder(folder)
        ? folder
        : layoutOf(files, root).sourceRoot;
    },
    // Nest's projects have no targets at all.
    untested: target === undefined && !files.has(base, "nest-cli.json"),
    testTarget: builder === undefined
      ? undefined
      : { builder, options: objectAt(target, "options"), base },
  };
}

function layoutOf(files: ProjectFiles, root: string): Layout {
  return { root, sourceRoot: files.has(root, "src/") ? join(root, "src") : root };
}
