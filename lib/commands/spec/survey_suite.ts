import { readRecord } from "../../spec/record/record_comment.ts";
import { SpecFile } from "../../spec/update/read/spec_file.ts";
import { classChain } from "../../spec/update/read/subject_source.ts";
import { isBinary } from "../../tree/encoding.ts";
import { isInside } from "../../tree/path.ts";
import { offeredIn, offering } from "../../verify/coverage/fill_gaps.ts";
import { SuiteCoverage } from "../../verify/coverage/suite_coverage.ts";
import type { Trial } from "../../verify/trial.ts";
import { type PlannedJob, templateOf } from "./job.ts";
import { originsOf } from "./origins_of.ts";
import { rehearse } from "./rehearse.ts";
import type { SpecRun } from "./spec_run.ts";

/** What a run of the existing specs has shown. */
export interface Survey {
  readonly suite: SuiteCoverage;
  /** The jobs that were given, in their order, each with what the run showed of its spec. */
  readonly jobs: readonly PlannedJob[];
  /** For the job of each spec that a person wrote, the branches that the suite does not run. */
  readonly gaps: ReadonlyMap<PlannedJob, ReadonlySet<string>>;
}

/** Runs the specs that are to be updated, and the rest of the suite as far as it bears on them. */
export async function surveySuite(
  run: SpecRun,
  trial: Trial,
  all: readonly PlannedJob[],
): Promise<Survey> {
  const kinds = new Map(all.map((job) => [job, kindOf(run, job)]));
  const theirs = new Map(
    all.filter((job) => kinds.get(job) === "theirs").map((job) => [job, sourcesOf(run, job)]),
  );
  const texts = [...theirs.values()].flat().map((path) =>
    [path, run.tree.readText(path)!] as const
  );
  const suite = new SuiteCoverage(trial, new Map(texts));
  // One that does not compile would only cost a build.
  const ours = all.filter((job) =>
    kinds.get(job) === "ours" && !run.faults.get(job.specPath)?.length
  );
  if (theirs.size + ours.length > 0) {
    run.announce?.("Running the existing specs");
    // A set-up that has fallen behind is mended first, or its tests would cover nothing.
    const mended = [...theirs.keys()].map((job) =>
      [{ ...job, choose: () => [] }, job.plan] as const
    );
    trial.write((await rehearse(run, new Map(mended))).files);
    await suite.measure([...theirs.keys(), ...ours].map(({ specPath }) => specPath));
  }

  const gaps = new Map<PlannedJob, ReadonlySet<string>>();
  const jobs = all.map((job): PlannedJob => {
    const { specPath: path, plan } = job;
    const sources = theirs.get(job);
    if (!sources) return { ...job, passes: (titles) => suite.passes(path, titles) };
    const { failure } = suite.outcomeOf(path)!;
    if (failure) {
      run.warn(`It does not run, so no test is added to it. ${failure.message.split("\n")[0]}`, {
        path,
      });
    }
    const open = failure ? new Set<string>() : suite.gapsIn(sources);
    const informed = { ...job, plan: open.size > 0 ? offering(plan) : plan, choose: offeredIn };
    gaps.set(informed, open);
    return informed;
  });
  return { suite, jobs, gaps };
}

/** Whose tests a job's spec holds. A template's markers decide for themselves what is added. */
function kindOf(run: SpecRun, job: PlannedJob): "ours" | "theirs" | undefined {
  const { specPath, settings } = job;
  const bytes = settings.update ? run.tree.read(specPath) : undefined;
  if (!bytes || isBinary(bytes)) return undefined;
  const text = run.tree.readText(specPath)!;
  if (readRecord(text)) return "ours";
  const spec = new SpecFile(specPath, text, originsOf(run, job));
  const isPlain = !templateOf(job) || !/scuri:/i.test(text);
  return isPlain && spec.suites.tests.length > 0 && !spec.syntaxError() ? "theirs" : undefined;
}

/** A job's source, and the files of the base classes that its subjects have. */
function sourcesOf(run: SpecRun, job: PlannedJob): string[] {
  const { sourcePath, plan, root } = job;
  const origins = originsOf(run, job);
  const bases = plan.subjects
    .flatMap(({ outline }) =>
      classChain(origins, origins.ofReference(outline.reference, sourcePath))
    )
    .map((node) => node.getSourceFile().fileName)
    .filter((path) => isInside(root, path) && !/\.d\.[cm]?ts$/.test(path));
  return [...new Set([sourcePath, ...bases])];
}
