import type { Options } from "../commands/command.ts";
import type { CommandSchema, Schema } from "../schema/schema.ts";
import { dirname, isAbsolute, isInside, join, resolve } from "../tree/path.ts";
import type { Tree } from "../tree/tree.ts";
import { isGlob } from "../workspace/glob.ts";
import { projectAround, projectNamed, readProjects } from "./angular_projects.ts";
import type { Mount } from "./mount.ts";

const PATH_VALUES = ["path", "file", "folder"];
const ENDINGS = ["", ".ts", ".tsx", ".mts", ".cts"];
const FROM_HERE = /^\.\.?([\\/]|$)/;

/** Options as a command takes them, and the folder to run it in. */
export interface Located {
  readonly options: Options;
  readonly cwd: string;
}

/**
 * Makes paths absolute. A path may have been typed in a subfolder, been written in `angular.json`
 * or come from another schematic, and the host does not say which. So it is looked for.
 */
export function locateOptions(
  { tree, cwd }: Mount,
  schema: CommandSchema,
  { project: name, ...options }: Options,
): Located {
  const projects = readProjects(tree);
  const named = typeof name === "string" ? projectNamed(projects, name) : undefined;
  const project = named ?? projectAround(projects, cwd) ??
    (projects.length === 1 ? projects[0] : undefined);
  const inProject = project?.folders ?? [];
  const isHere = named === undefined || projectAround(projects, cwd)?.root === named.root;
  const bases = named === undefined
    ? [cwd, tree.root, ...inProject]
    : [...isHere ? [cwd] : [], ...inProject, tree.root, cwd];
  const home = named?.root ?? tree.root;

  function locate(key: string, option: Schema, written: string): string {
    // A schematic writes a path of its tree with a leading slash.
    if (isAbsolute(written)) {
      const path = resolve(tree.root, written);
      return isInside(tree.root, path) || isThere(tree, path) ? path : join(tree.root, written);
    }
    if (key === "autoSpyLocation" && !FROM_HERE.test(written)) {
      // It may be a path alias, which has to reach the spec's import as it is.
      const path = resolve(tree.root, written);
      return written.includes("/") && isThere(tree, path) ? path : written;
    }
    const isSubject = option["x-positional"] || key === "name";
    const found = bases.map((base) => resolve(base, written))
      .filter((path) => !isSubject || !named || projectAround(projects, path)?.root === named.root)
      .find((path) => isThere(tree, path));
    return found ?? resolve(isHere && (isSubject || FROM_HERE.test(written)) ? cwd : home, written);
  }

  const located = Object.entries(options).map(([key, value]): [string, unknown] => {
    const option = schema.properties[key];
    if (!option["x-positional"] && !PATH_VALUES.includes(option["x-value"] ?? "")) {
      return [key, value];
    }
    const one = (written: unknown): string => locate(key, option, String(written));
    return [key, Array.isArray(value) ? value.map(one) : one(value)];
  });
  return { options: Object.fromEntries(located), cwd: project?.root ?? cwd };
}

/** Whether a path names something, perhaps without its extension, or is a glob in a real folder. */
function isThere(tree: Tree, path: string): boolean {
  if (tree.isFolder(path) || ENDINGS.some((ending) => tree.exists(path + ending))) return true;
  let folder = path;
  while (isGlob(folder) && !tree.isFolder(folder)) folder = dirname(folder);
  return folder !== path && tree.isFolder(folder);
}
