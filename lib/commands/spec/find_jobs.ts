import { FileError } from "../../errors.ts";
import { basename, dirname, isInside, join, relative, resolve } from "../../tree/path.ts";
import { globMatcher } from "../../workspace/glob.ts";
import { isHelperFile } from "../../workspace/helper_file.ts";
import { memoize } from "../../workspace/memoize.ts";
import { findLayout } from "../../workspace/project_layout.ts";
import { supportByName, testSupport } from "../../workspace/test_support.ts";
import type { Settings } from "../settings.ts";
import { expandPath } from "./expand_path.ts";
import { guarded } from "./guarded.ts";
import type { Job } from "./job.ts";
import { EXTENSION, specPathOf, suffixOf } from "./spec_path.ts";
import type { SpecRun } from "./spec_run.ts";

const DECLARATION = /\.d(\.\w+)?\.[cm]?ts$/;
const TEST_OR_STORY = /\.((\w+-)?spec|test|test-d|cy|e2e|stories|story)\.\w+$/;
const TEST_FOLDER = /\/__(tests|mocks|fixtures)__\//;

/**
 * The source files that the paths of a run stand for, each once, with its settings. A `lenient` run
 * treats a named file like one in a folder, since a commit hook names whatever has changed. With
 * `since`, only the sources that differ from that Git ref count.
 */
export async function findJobs(
  run: SpecRun,
  paths: readonly string[],
  { lenient = false, since }: { readonly lenient?: boolean; readonly since?: string } = {},
): Promise<Job[]> {
  const { workspace, tree, cwd, report } = run;
  const excluder = memoize(excluderOf);
  const changedAt = since === undefined
    ? undefined
    : (await import("./changed_since.ts")).changedSince(tree, since);
  const changed = new Map(paths.map((each) => [each, changedAt?.(resolve(cwd, each))]));
  run.doneWithGit?.();
  const jobs = new Map<string, Job>();
  const support = new Map<string, string>();
  const add = (sourcePath: string, named: boolean, settings: Settings, skips = false): void => {
    const folder = dirname(sourcePath);
    const key = join(tree.realPath(folder), basename(sourcePath));
    if (jobs.has(key) && !named) return;
    run.settingsOfSource.set(sourcePath, settings);
    const specPath = specPathOf(workspace, sourcePath, settings);
    const reason = skips && !tree.exists(specPath) && testSupport(workspace.files, sourcePath);
    if (reason) return void support.set(sourcePath, reason);
    workspace.placeSpec(sourcePath, specPath);
    const root = workspace.files.workspaceRoot(folder) ?? (isInside(cwd, folder) ? cwd : folder);
    jobs.set(key, { sourcePath, specPath, root, named, settings });
  };

  for (const argument of paths) {
    await guarded(report, argument, async () => {
      const given = resolve(cwd, argument);
      const isWanted = changed.get(argument) ?? (() => true);
      const expansion = expandPath(workspace.files, cwd, argument, report);
      if (expansion.kind === "named" && !lenient) {
        const settings = await run.settingsIn(dirname(expansion.path));
        const source = namedSource(run, expansion.path, settings);
        return isWanted(source) ? add(source, true, settings) : undefined;
      }
      // Whoever names a folder of test utilities wants their specs.
      const skips = expansion.kind === "found" && !supportByName(workspace.files, given);
      let isEmpty = expansion.kind === "found" && (!changedAt || expansion.paths.length === 0);
      const all = expansion.kind === "named" ? [expansion.path] : expansion.paths.filter(isWanted);
      for (const found of all) {
        const settings = await run.settingsIn(dirname(found));
        const source = expansion.kind === "named" ? sourceBeside(found, settings) : undefined;
        const path = source !== undefined && tree.exists(source) ? source : found;
        const isLeftOut = !EXTENSION.test(path) || !isSource(path, settings) ||
          excluder(settings)(path) ||
          isInSpecRoot(run, path, settings) || (expansion.kind === "named" && !isWanted(path));
        if (isLeftOut) continue;
        isEmpty = false;
        add(path, false, settings, skips);
      }
      if (isEmpty) {
        run.warn("This holds no source file. Check the path and exclude.", { path: given });
      }
    });
  }
  const sources = new Set([...jobs.values()].map(({ sourcePath }) => sourcePath));
  // A spec with a suffix from the runner's config is known only by its source.
  const specs = new Set([...jobs.values()].map(({ specPath }) => specPath));
  for (const [path, reason] of support) {
    if (!sources.has(path) && !specs.has(path)) report.skipped.push({ path, reason });
  }
  return [...jobs.values()].filter(({ named, sourcePath }) => named || !specs.has(sourcePath));
}

function isSource(path: string, settings: Settings): boolean {
  const isOther = DECLARATION.test(path) || TEST_OR_STORY.test(path) || TEST_FOLDER.test(path) ||
    isHelperFile(path) || path.replace(EXTENSION, "").endsWith(suffixOf(settings));
  return !isOther;
}

/** Whatever lies among the mirrored specs is there to support them. */
function isInSpecRoot({ workspace }: SpecRun, path: string, { specRoot }: Settings): boolean {
  return specRoot !== undefined && isInside(specRoot, path) &&
    !isInside(specRoot, findLayout(workspace.files, path).sourceRoot);
}

/** The source that a named file means. As in SCuri 1.x, a spec stands for its source. */
function namedSource({ tree }: SpecRun, path: string, settings: Settings): string {
  if (!EXTENSION.test(path)) {
    throw new FileError("This is not a TypeScript file. Name a .ts, .tsx, .mts or .cts file.", {
      path,
    });
  }
  if (DECLARATION.test(path)) {
    throw new FileError("A declaration file has nothing to test. Name a source file.", { path });
  }
  const source = sourceBeside(path, settings);
  if (source === undefined) return path;
  if (tree.exists(source)) return source;
  throw new FileError("This is a spec with no source beside it. Name the source file.", { path });
}

/** Where the source would be, if a path is that of a spec. */
function sourceBeside(path: string, settings: Settings): string | undefined {
  const stem = path.replace(EXTENSION, "");
  const suffix = [suffixOf(settings), ".spec", ".test"].find((end) => stem.endsWith(end));
  return suffix && stem.slice(0, -suffix.length) + path.slice(stem.length);
}

/** As in `.gitignore`, a glob with no slash matches at any depth, and a folder takes all within. */
function excluderOf({ exclude }: Settings): (path: string) => boolean {
  if (exclude === undefined) return () => false;
  const globs = exclude.value
    .map((glob) => glob.replaceAll("\\", "/").replace(/\/$/, ""))
    .map((glob) => glob.includes("/") ? glob.replace(/^\.?\//, "") : `**/${glob}`);
  const matches = globMatcher(globs.flatMap((glob) => [glob, `${glob}/**`]));
  return (path) => matches(relative(exclude.base, path));
}
