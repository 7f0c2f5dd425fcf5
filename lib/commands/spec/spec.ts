import { FileError, UsageError } from "../../errors.ts";
import type { RunContext } from "../../report.ts";
import { basename } from "../../tree/path.ts";
import type { Rule } from "../../tree/rule.ts";
import type { Tree } from "../../tree/tree.ts";
import { findJobs } from "./find_jobs.ts";
import { guarded } from "./guarded.ts";
import type { Job } from "./job.ts";
import { mayWrite } from "./may_write.ts";
import { pathsOf, type SpecOptions, type SpecRun, startRun } from "./spec_run.ts";

/**
 * Stages the spec of each source that the paths stand for. With `check`, each staged change is
 * also reported as an error, and the front end must not commit.
 */
export function spec(options: SpecOptions, context: RunContext): Rule {
  return async (tree: Tree): Promise<Tree> => {
    const paths = pathsOf(options, "spec");
    if (options.check && options.verify) {
      throw new UsageError(
        "--check runs no test. To try the changes, use --update --verify --dry-run.",
      );
    }
    if (options.check && (options.accept || options.restore)) {
      const flag = options.accept ? "--accept" : "--restore";
      throw new UsageError(
        `--check changes nothing. To see what ${flag} would do, use --update ${flag} --dry-run --diff.`,
      );
    }
    const run = startRun(tree, options.check ? { ...options, update: true } : options, context);
    const owners = new Map<string, string>();
    const jobs: Job[] = [];
    for (
      const job of await findJobs(run, paths, {
        lenient: options.existingOnly,
        since: options.since,
      })
    ) {
      await guarded(run.report, job.sourcePath, () => {
        if (options.existingOnly && !job.settings.update) {
          throw new UsageError("--existing-only limits --update or --check. Add one of them.");
        }
        if ((options.accept || options.restore) && !job.settings.update) {
          throw new UsageError(
            `${options.accept ? "--accept" : "--restore"} needs --update. Add it.`,
          );
        }
        if (options.existingOnly && !tree.exists(job.specPath)) {
          run.report.skipped.push({ path: job.sourcePath, reason: "it has no spec" });
        } else if (admits(run, job, owners)) jobs.push(job);
      });
    }
    if (jobs.length > 0) await (await import("./run_jobs.ts")).runJobs(run, jobs);
    if (options.check) reportStale(run);
    return tree;
  };
}

/** Whether a job has work to do. This is settled before any source is compiled. */
function admits(run: SpecRun, job: Job, owners: Map<string, string>): boolean {
  const { sourcePath, specPath } = job;
  const owner = owners.get(specPath);
  if (owner !== undefined) {
    throw new FileError(`Its spec would also be that of ${basename(owner)}. Change specRoot.`);
  }
  owners.set(specPath, sourcePath);
  return hasTemplate(job) || mayWrite(run, job);
}

/** A template names its own output, so only it can tell whether that exists. */
function hasTemplate({ settings }: Job): boolean {
  return (settings.classTemplate ?? settings.functionTemplate) !== undefined;
}

function reportStale({ tree, report, staleness }: SpecRun): void {
  for (const { kind, path } of tree.actions) {
    const { line, reasons: all = [] } = staleness.get(path) ?? {};
    const reasons = all.join("; ");
    const state = kind === "create" ? "missing" : `out of date${reasons ? `: ${reasons}` : ""}`;
    const message = `This file is ${state}. Run again with --update.`;
    report.errors.push({ path, ...line && { line }, message });
  }
}
