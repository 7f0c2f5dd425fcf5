import { UsageError } from "../errors.ts";
import { suggestion } from "../schema/validate.ts";
import { isInside, join, resolve } from "../tree/path.ts";
import type { Tree } from "../tree/tree.ts";
import { objectAt, parseJson, stringAt, valueAt } from "../workspace/json.ts";

/** An entry of `projects` in `angular.json`. Paths are absolute. */
export interface AngularProject {
  readonly name: string;
  readonly root: string;
  /** Where a path may start in it: where `ng generate` puts files, its sources, and its root. */
  readonly folders: readonly string[];
  readonly hasTests: boolean;
}

/** The workspace's `angular.json`, under either of the names that the Angular CLI reads. */
export function workspaceFile(tree: Tree): string | undefined {
  return ["angular.json", ".angular.json"].map((name) => join(tree.root, name))
    .find((path) => tree.exists(path));
}

export function readProjects(tree: Tree): AngularProject[] {
  const path = workspaceFile(tree);
  const workspace = path && parseJson(tree.readText(path) ?? "", path);
  return Object.entries(objectAt(workspace, "projects")).map(([name, project]) => {
    const root = resolve(tree.root, stringAt(project, "root") ?? ".");
    const sources = resolve(tree.root, stringAt(project, "sourceRoot") ?? join(root, "src"));
    const usual = stringAt(project, "projectType") === "library" ? "lib" : "app";
    const test = valueAt(project, "architect", "test") ?? valueAt(project, "targets", "test");
    return { name, root, folders: [root, sources, join(sources, usual)], hasTests: Boolean(test) };
  });
}

export function projectNamed(projects: readonly AngularProject[], name: string): AngularProject {
  const project = projects.find((candidate) => candidate.name === name);
  if (project !== undefined) return project;
  const names = projects.map((candidate) => candidate.name);
  const hint = names.length === 0
    ? " Drop --project, or run this in an Angular workspace."
    : suggestion(name, names) || ` Choose from: ${names.join(", ")}.`;
  throw new UsageError(`There is no project ${name}.${hint}`);
}

/** The innermost project around a path. */
export function projectAround(
  projects: readonly AngularProject[],
  path: string,
): AngularProject | undefined {
  return projects.filter(({ root }) => isInside(root, path))
    .sort((a, b) => b.root.length - a.root.length)[0];
}
