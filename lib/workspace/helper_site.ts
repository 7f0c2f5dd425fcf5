import { dirname, join, resolve } from "../tree/path.ts";
import { HELPER_NAME, isHelperFile, otherHelperNames } from "./helper_file.ts";
import { helperFault } from "./helper_fitness.ts";
import { ignoreTest } from "./ignore_files.ts";
import { aliasTarget, resolveModule } from "./module_resolution.ts";
import type { Project } from "./project.ts";
import type { ProjectFiles } from "./project_files.ts";
import { findLayout } from "./project_layout.ts";
import { walk } from "./walk.ts";

/** Where the specs of a project find the autoSpy helper. */
export interface HelperSite {
  /** An absolute path, or a bare specifier that specs import as it is. */
  readonly importPath: string;
  /** The file to write before a spec can use it. Absent when the helper is there. */
  readonly create?: string;
  /** What to tell the user once a spec uses this site. */
  readonly warning?: { readonly message: string; readonly path?: string };
}

/** The project's own helper where it has one that fits, and otherwise the place for a new one. */
export function findHelperSite(files: ProjectFiles, project: Project): HelperSite {
  const usual = join(project.sourceRoot, HELPER_NAME);
  const fits = (path: string): boolean => helperFault(files, project, path) === undefined;
  if (files.tree.exists(usual) && fits(usual)) return { importPath: usual };

  // SCuri 1.x had its users add this alias.
  const aliased = aliasTarget(project, "autoSpy") &&
    resolveModule(files, project, "autoSpy", usual);
  const isIgnored = ignoreTest(files, ".gitignore", project.root);
  const own = [...walk(files.tree, project.root, { enter: (f) => !isIgnored(f, "folder") })]
    .filter((path) => isHelperFile(path) && findLayout(files, path).root === project.root);
  const found = own.find(fits);
  if (found !== undefined) return { importPath: found };
  if (aliased && fits(aliased)) return { importPath: "autoSpy" };
  return siteAt(files, project, files.tree.exists(usual) ? usual : own[0] ?? usual);
}

/** The site that `--auto-spy-location` names. A relative path starts from `base`. */
export function namedHelperSite(
  files: ProjectFiles,
  project: Project,
  location: string,
  base: string,
  specFolder: string,
): HelperSite {
  if (/^(\.\.?(\/|$)|\/|[a-z]:\/)/i.test(location)) {
    // SCuri 1.x put the location into the import as it was, so it could start from the spec.
    const [fromBase, fromSpec] = [base, specFolder].map((f) => fileAt(files, resolve(f, location)));
    const path = !files.tree.exists(fromBase) && files.tree.exists(fromSpec) ? fromSpec : fromBase;
    return siteAt(files, project, path);
  }

  const from = join(specFolder, "spec.ts");
  const specifier = location.replace(/\.ts$/, "");
  const resolved = resolveModule(files, project, specifier, from);
  if (resolved?.includes("/node_modules/")) {
    const fault = helperFault(files, project, resolved);
    if (fault === undefined) return { importPath: specifier };
    const message = `The helper in ${location} ${fault}, so specs use the project's own.`;
    return { ...findHelperSite(files, project), warning: { message } };
  }
  const target = resolved ?? aliasTarget(project, specifier);
  if (target !== undefined) {
    const path = fileAt(files, target);
    const site = siteAt(files, project, path);
    return site.importPath === path && !files.tree.isFolder(target)
      ? { ...site, importPath: specifier }
      : site;
  }

  const asPath = fileAt(files, resolve(base, location));
  const isPath = location !== specifier || files.tree.exists(asPath) ||
    files.tree.isFolder(resolve(base, location.split("/")[0]));
  if (isPath) return siteAt(files, project, asPath);
  const message = `The helper ${location} does not resolve under the project's tsconfig. ` +
    "Add it to paths, or give --auto-spy-location a file path.";
  return { importPath: location, warning: { message, path: project.tsconfig } };
}

/** The file that a location means. It may lack its extension, or be a folder. */
function fileAt(files: ProjectFiles, path: string): string {
  const file = /\.[cm]?ts$/.test(path) ? path : `${path.replace(/\.js$/, "")}.ts`;
  return files.tree.isFolder(path) && !files.tree.exists(file) ? join(path, HELPER_NAME) : file;
}

/** Uses or creates the helper at a path. One that does not fit is left alone, with ours beside it. */
function siteAt(files: ProjectFiles, project: Project, path: string): HelperSite {
  if (!files.tree.exists(path)) return { importPath: path, create: path };
  const fault = helperFault(files, project, path);
  if (fault === undefined) return { importPath: path };
  const names = otherHelperNames(project.runner.name);
  for (;;) {
    const name = names.next().value;
    const beside = join(dirname(path), name);
    if (!files.tree.exists(beside)) {
      const message = `This helper ${fault}. It is left as it is, and new specs use ${name}.`;
      return { importPath: beside, create: beside, warning: { message, path } };
    }
    if (helperFault(files, project, beside) === undefined) return { importPath: beside };
  }
}
