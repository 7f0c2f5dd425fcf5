import { renderHelper } from "../../spec/render_helper.ts";
import { dirname } from "../../tree/path.ts";
import { missingFeatures } from "../../workspace/features.ts";
import { findHelperSite, type HelperSite, namedHelperSite } from "../../workspace/helper_site.ts";
import { memoize } from "../../workspace/memoize.ts";
import type { Project, RunnerName } from "../../workspace/project.ts";
import type { Helper, Job } from "./job.ts";
import type { SpecRun } from "./spec_run.ts";
import { stageCode } from "./stage_code.ts";

const SHARE_ONE = "Each project here gets a copy of the autoSpy helper. To share one, set " +
  "autoSpyLocation to a path or a path alias in a .scurirc.json in this folder.";

/** Gives the helper of each job. A project is searched once for as long as the answer holds. */
export function helperSupply(run: SpecRun): (job: Job) => Helper {
  const { tree, workspace: { files } } = run;
  const sitesOf = memoize((_project: Project) => new Map<string, HelperSite>());
  const created = new Set<RunnerName>();

  /** Copies come from one run over many projects, or in Nx from a run for each library. */
  function suggestSharing({ root }: Job, { runner, root: projectRoot }: Project): void {
    const isNxProject = files.has(root, "nx.json") && projectRoot !== root;
    if (isNxProject || created.has(runner.name)) run.warn(SHARE_ONE, { path: root });
    created.add(runner.name);
  }

  function siteOf(
    { settings: { autoSpyLocation: named }, specPath }: Job,
    project: Project,
  ): HelperSite {
    const key = named === undefined ? "" : [named.value, named.base, dirname(specPath)].join("\0");
    const known = sitesOf(project).get(key);
    // Another project may have put its own helper where this one was going to be.
    if (known !== undefined && !(known.create && tree.exists(known.create))) return known;
    const site = named === undefined
      ? findHelperSite(files, project)
      : namedHelperSite(files, project, named.value, named.base, dirname(specPath));
    sitesOf(project).set(key, site);
    return site;
  }

  return (job) => {
    const project = run.workspace.project(job.sourcePath);
    const { importPath, create, warning } = siteOf(job, project);
    return {
      path: importPath,
      async provide(): Promise<void> {
        if (warning !== undefined) run.warn(warning.message, { path: warning.path });
        if (create === undefined || tree.exists(create)) return;
        const legacy = job.settings.legacy ?? missingFeatures(project).includes("keyRemapping");
        const { runner } = project;
        await stageCode(run, job, create, (style) => renderHelper({ runner, legacy, style }));
        if (!job.settings.autoSpyLocation && !warning) suggestSharing(job, project);
      },
    };
  };
}
