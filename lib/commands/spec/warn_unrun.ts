import { basename, relative } from "../../tree/path.ts";
import type { Job } from "./job.ts";
import { specPathsOf } from "./spec_path.ts";
import type { SpecRun } from "./spec_run.ts";

/** Warns of the specs that no runner will run, once for each project or config that is to blame. */
export function warnOfUnrun({ workspace, tree, cwd, warn }: SpecRun, jobs: readonly Job[]): void {
  const groups = new Map<string, { jobs: Job[]; hasTarget: boolean }>();
  for (const job of jobs.filter(({ specPath }) => tree.exists(specPath))) {
    const why = workspace.testing(job.sourcePath).whyUnrun(job.specPath);
    if (why === undefined) continue;
    const group = groups.get(why.path) ?? { jobs: [], hasTarget: why.hasTarget };
    groups.set(why.path, group);
    group.jobs.push(job);
  }
  for (const [path, { jobs: [first, ...others], hasTarget }] of groups) {
    if (!hasTarget) {
      warn("This project has no test target, so nothing runs its specs. Add one.", { path });
      continue;
    }
    const [better] = specPathsOf(workspace, first.sourcePath, first.settings);
    const more = others.length > 0 ? ` or ${others.length} more` : "";
    const remedy = better === undefined
      ? "Change where it looks for specs, or set specRoot to that folder."
      : `Change its patterns, or use a name such as ${basename(better)}.`;
    warn(`The test runner does not find ${relative(cwd, first.specPath)}${more}. ${remedy}`, {
      path,
    });
  }
}
