import { FileError, type ScuriError, UsageError } from "../../errors.ts";
import { warnInto } from "../../report.ts";
import { basename, isInside, join } from "../../tree/path.ts";
import type { Rule } from "../../tree/rule.ts";
import type { Tree } from "../../tree/tree.ts";
import { SCURI_CONFIG } from "../../workspace/config_file.ts";
import { ProjectFiles } from "../../workspace/project_files.ts";
import { stageEdits } from "../findings.ts";
import type { MigrationContext } from "../migrations.ts";
import { ownFiles } from "../own_files.ts";
import { placeFinder } from "../place_finder.ts";
import { collectionEdits, WORKSPACE_FILES } from "./collection_edits.ts";
import { readJsonFile } from "./json_file.ts";
import { dependencyEdits, scriptEdits } from "./manifest_edits.ts";
import { declaredRange, isAliased, NEW_PACKAGE, OLD_PACKAGE } from "./package_names.ts";
import { renameTemplates } from "./rename_templates.ts";
import { type TemplateReference, templateReferences } from "./template_references.ts";

const DECLARES_HELPER = /\bexport\s+(?:function|const)\s+autoSpy\b/;

/** Moves the workspace around `cwd` from the package `scuri` to ours. */
export function fromScuri1({ cwd, report, config }: MigrationContext): Rule {
  const warn = warnInto(report);
  const fail = ({ place, message }: ScuriError): void => {
    const isNew = !report.errors.some((e) => e.path === place.path && e.message === message);
    if (isNew) report.errors.push({ ...place, message });
  };
  const each = async (paths: string[], work: (path: string) => unknown): Promise<void> => {
    for (const path of paths) {
      try {
        await work(path);
      } catch (error) {
        if (!(error instanceof FileError)) throw error;
        fail(error);
      }
    }
  };

  return async (tree: Tree): Promise<void> => {
    // A broken manifest is reported below, as an error.
    const manifests = new ProjectFiles(tree, () => {});
    const files = new ProjectFiles(tree, warn);
    const root = rootOf(manifests, cwd);
    report.roots.add(manifests.workspaceRoot(root) ?? root);
    if (config !== undefined && !tree.exists(config)) {
      throw new UsageError("There is no such config file. Check the path.", { path: config });
    }
    const all = ownFiles(manifests, root, (_folder, error) => fail(error))
      .filter((path) => isInside(tree.realPath(root), tree.realPath(path)));
    const named = (names: readonly string[]): string[] =>
      all.filter((path) => names.includes(basename(path)));
    const settings = named(["package.json", ...WORKSPACE_FILES]);
    const toRename = settings.filter((path) =>
      !manifests.foldersAround(path).some((f) => isAliased(manifests.manifest(f, "package.json")))
    );

    await each(toRename, (path) => renameCollection(files, path));

    const references: TemplateReference[] = [];
    const configs = new Set([...settings, ...named(SCURI_CONFIG.names), ...config ? [config] : []]);
    await each([...configs], async (p) => references.push(...await templateReferences(files, p)));
    renameTemplates(files, root, references);

    const helpers: string[] = [];
    const specs: string[] = [];
    await each(all.filter((path) => /(?<!\.d)\.tsx?$/.test(path)), (path) => {
      const text = tree.readText(path) ?? "";
      if (/\bautoSpy\b/.test(text)) (DECLARES_HELPER.test(text) ? helpers : specs).push(path);
    });
    await each(helpers, async (path) => {
      const { upgradeHelper } = await import("./upgrade_helper.ts");
      const refusal = await upgradeHelper(tree, path, specs, warn);
      if (refusal === undefined) return;
      report.skipped.push({ path, reason: refusal.reason });
      const outcome = "New specs get SCuri's helper in a file of its own.";
      warn(`${basename(path)} is left as it is: ${refusal.reason}. ${outcome}`, refusal.place);
    });
  };
}

/** The nearest folder that installs SCuri or is an Angular workspace, or else any package. */
function rootOf(files: ProjectFiles, cwd: string): string {
  const folders = files.foldersAround(join(cwd, "package.json"));
  const installs = (folder: string): boolean =>
    [OLD_PACKAGE, NEW_PACKAGE].some((n) =>
      declaredRange(files.manifest(folder, "package.json"), n)
    );
  return folders.find(installs) ?? folders.find((folder) => files.has(folder, "angular.json")) ??
    folders.find((folder) => files.has(folder, "package.json")) ?? cwd;
}

function renameCollection({ tree, warn }: ProjectFiles, path: string): void {
  if (!tree.readText(path)?.includes(OLD_PACKAGE)) return;
  const file = readJsonFile(tree, path);
  if (basename(path) === "package.json") {
    const dependency = dependencyEdits(file);
    stageEdits(tree, path, [...dependency, ...scriptEdits(file)]);
    if (dependency.length === 0) return;
    warn(`${NEW_PACKAGE} takes the place of ${OLD_PACKAGE}. Install your packages again.`, {
      path,
    });
  } else {
    const { edits, notes } = collectionEdits(file);
    stageEdits(tree, path, edits);
    for (const { offset, message } of notes) warn(message, placeFinder(file)(offset));
  }
}
