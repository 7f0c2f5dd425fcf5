import { autospy } from "../commands/autospy/autospy.ts";
import { settingsReader } from "../commands/settings.ts";
import { UsageError } from "../errors.ts";
import { stageEdits } from "../migrate/findings.ts";
import {
  declaredRange,
  isAliased,
  NEW_PACKAGE,
  OLD_PACKAGE,
} from "../migrate/from_scuri_1/package_names.ts";
import { type RunContext, warnInto } from "../report.ts";
import { join } from "../tree/path.ts";
import { callRule, type Rule } from "../tree/rule.ts";
import type { Tree } from "../tree/tree.ts";
import { VERSION } from "../version.ts";
import { HELPER_NAME } from "../workspace/helper_file.ts";
import { findHelperSite } from "../workspace/helper_site.ts";
import { isObject, parseJson, stringAt, valueAt } from "../workspace/json.ts";
import { ProjectFiles } from "../workspace/project_files.ts";
import { Workspace } from "../workspace/workspace.ts";
import {
  type AngularProject,
  projectNamed,
  readProjects,
  workspaceFile,
} from "./angular_projects.ts";
import { addItem, addProperty } from "./json_edits.ts";

const ANGULAR_COLLECTION = "@schematics/angular";

export interface AddOptions {
  readonly project?: string;
  /** The name that the host knows our collection by. */
  readonly collection: string;
}

/** Sets a workspace up: the dev dependency, the collection and each project's helper. */
export function ngAdd({ project, collection }: AddOptions, context: RunContext): Rule {
  return async (tree: Tree): Promise<void> => {
    const workspace = workspaceFile(tree);
    if (workspace === undefined) {
      throw new UsageError("There is no angular.json here. Run npx scuri init instead.");
    }
    const projects = readProjects(tree);
    const chosen = project === undefined
      ? projects.filter(({ hasTests }) => hasTests || projects.length === 1)
      : [projectNamed(projects, project)];

    const manifest = join(tree.root, "package.json");
    const declared = tree.exists(manifest) ? readJson(tree, manifest) : undefined;
    const name = collection === OLD_PACKAGE || isAliased(declared) ? OLD_PACKAGE : NEW_PACKAGE;
    if (declared !== undefined && declaredRange(declared, name) === undefined) {
      expectKind(tree, manifest, ["devDependencies"], "an object");
      const keys = ["devDependencies", NEW_PACKAGE];
      stageEdits(tree, manifest, addProperty(tree.readText(manifest) ?? "", keys, `^${VERSION}`));
    }

    register(tree, workspace, [], name);
    // A project's own list hides the workspace's.
    for (const place of projects.map(({ name }) => ["projects", name])) {
      const own = valueAt(readJson(tree, workspace), ...place, "cli", "schematicCollections");
      if (own !== undefined) register(tree, workspace, place, name);
    }
    for (const each of chosen) await provideHelper(tree, each, context);
  };
}

function register(tree: Tree, path: string, place: readonly string[], name: string): void {
  const keys = [...place, "cli", "schematicCollections"];
  expectKind(tree, path, place, "an object");
  expectKind(tree, path, [...place, "cli"], "an object");
  expectKind(tree, path, keys, "a list");
  const text = tree.readText(path) ?? "";
  const cli = valueAt(readJson(tree, path), ...place, "cli");
  const listed = valueAt(cli, "schematicCollections");
  if (!Array.isArray(listed)) {
    // A list takes the place of the default, so that has to be on it.
    const names = [stringAt(cli, "defaultCollection") ?? [], ANGULAR_COLLECTION, name].flat();
    stageEdits(tree, path, addProperty(text, keys, [...new Set(names)]));
  } else if (!listed.includes(name)) stageEdits(tree, path, addItem(text, keys, name));
}

/** Writes the helper where the first spec would, unless the project has one or names its own. */
async function provideHelper(
  tree: Tree,
  { root }: AngularProject,
  { report }: RunContext,
): Promise<void> {
  const warn = warnInto(report);
  const settings = await settingsReader(new ProjectFiles(tree, warn), {}, root)(root);
  if (settings.autoSpyLocation !== undefined) return;
  const workspace = new Workspace(tree, warn, () => settings.framework);
  const site = findHelperSite(workspace.files, workspace.project(join(root, HELPER_NAME)));
  if (site.warning !== undefined) warn(site.warning.message, { path: site.warning.path });
  if (site.create === undefined) return;
  await callRule(autospy({ path: settings.path ?? site.create }, { cwd: root, report }), tree);
}

function readJson(tree: Tree, path: string): unknown {
  return parseJson(tree.readText(path) ?? "", path);
}

/** The object or list that an entry would go in has to be one, if it is there. */
function expectKind(
  tree: Tree,
  path: string,
  keys: readonly string[],
  kind: "a list" | "an object",
): void {
  const value = valueAt(readJson(tree, path), ...keys);
  const fits = kind === "a list" ? Array.isArray(value) : isObject(value);
  if (fits || (value === undefined && keys.length > 0)) return;
  throw new UsageError(`${keys.join(".") || "The file"} must be ${kind}. Fix it.`, { path });
}
