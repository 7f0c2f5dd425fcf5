import { existsSync, readFileSync } from "node:fs";
import { UsageError } from "../../errors.ts";
import type { SpecPlan } from "../../plan/spec_plan.ts";
import type { Verification } from "../../report.ts";
import { renderSpec } from "../../spec/render_spec.ts";
import { sameBytes } from "../../tree/encoding.ts";
import { join } from "../../tree/path.ts";
import { newTitles } from "../../verify/confirming/blame.ts";
import { type Confirmed, confirmSpecs } from "../../verify/confirming/confirm_specs.ts";
import { fillGaps } from "../../verify/coverage/fill_gaps.ts";
import { grouped } from "../../grouped.ts";
import type { Candidacy } from "../../verify/probing/candidacy.ts";
import { probeSpecs } from "../../verify/probing/probe_specs.ts";
import { Secrets } from "../../verify/probing/secrets.ts";
import { openTrial, type Trial } from "../../verify/trial.ts";
import type { Verdicts } from "../../verify/verdict.ts";
import { guarded } from "./guarded.ts";
import { helperSupply } from "./helper_supply.ts";
import { type PlannedJob, templateOf } from "./job.ts";
import { rehearse } from "./rehearse.ts";
import type { SpecRun } from "./spec_run.ts";
import { type Survey, surveySuite } from "./survey_suite.ts";
import { writeSpec } from "./write_spec.ts";

/** Verifies the plans of all jobs together, so that each runner starts few times, and writes them. */
export async function verifyJobs(run: SpecRun, jobs: readonly PlannedJob[]): Promise<void> {
  const { tree, workspace, report } = run;
  for (const { sourcePath: path } of jobs) {
    if (existsSync(path) && sameBytes(tree.read(path), readFileSync(path))) continue;
    throw new UsageError("Verifying runs the files on disk, and this one is only staged.", {
      path,
    });
  }
  const verified: Verification = report.verified = { tests: 0, recorded: 0, corrected: 0 };
  const helperOf = helperSupply(run);
  for (const [root, own] of grouped(jobs, ({ root }) => root)) {
    const trial = await openTrial({ workspace, root });
    const confirmed = await verifyIn(run, trial, own).finally(() => trial.close());
    for (const [job, { plan, look }] of confirmed) {
      await guarded(
        report,
        job.sourcePath,
        () => writeSpec(run, { ...job, plan, helper: helperOf(job) }),
      );
      for (const { recorded, corrected } of look?.passed.keys() ?? []) {
        verified.tests++;
        verified.recorded += recorded;
        verified.corrected += corrected;
      }
      // A spec that was there before may have failed before.
      const notes = look?.spec.before === undefined ? report.errors : report.warnings;
      for (const note of look?.foreign ?? []) notes.push({ ...note, path: look!.spec.path });
    }
  }
}

async function verifyIn(
  run: SpecRun,
  trial: Trial,
  planned: readonly PlannedJob[],
): Promise<ReadonlyMap<PlannedJob, Confirmed>> {
  const announce = run.announce ?? (() => {});
  const secrets = new Secrets(run.tree, planned[0].root);
  const { suite, jobs, gaps } = await surveySuite(run, trial, planned);
  const candidates = await candidatesOf(run, trial, jobs, gaps);
  for (const { plan } of jobs) {
    secrets.addSettings(plan.environment?.variables?.variables.map(([, value]) => value) ?? []);
  }
  const probed = await probeSpecs(trial, candidates, secrets, announce);
  const judged = new Map<PlannedJob, Verdicts>();
  const causes = new Set<string>();
  for (const [index, job] of jobs.entries()) {
    const found = probed.get(candidates[index])!;
    if ("subjects" in found) judged.set(job, found);
    else if (causes.has(found.message) && !job.named) {
      run.report.skipped.push({ path: job.sourcePath, reason: "no runner can verify its spec" });
    } else {
      causes.add(found.message);
      const message = `Its spec cannot be verified, so it is not written. ${found.message}`;
      run.report.errors.push({ path: job.sourcePath, message });
    }
  }
  const { confirmed, gained, disturbed } = await fillGaps(suite, judged, gaps, (open) => {
    if (open.size > 0) {
      announce(
        open === judged
          ? "Type-checking and running the final specs"
          : "Running the tests that add a branch",
      );
    }
    return confirmSpecs(suite.trial, open, secrets, (plans) => rehearse(run, plans));
  });
  for (const [{ specPath: path }, harm] of disturbed) {
    run.warn(`No test is added, since with the new ones ${harm}.`, { path });
  }
  if (gaps.size > 0) {
    const { total = 0, before = 0, after = 0 } = run.report.verified!.branches ?? {};
    const { size } = suite.covered;
    run.report.verified!.branches = {
      total: total + suite.total,
      before: before + size,
      after: after + size + gained,
    };
  }
  return confirmed;
}

/** Also gives the trial what probes import, since they are whole specs of the built-in kind. */
async function candidatesOf(
  run: SpecRun,
  trial: Trial,
  jobs: readonly PlannedJob[],
  gaps: Survey["gaps"],
): Promise<Candidacy[]> {
  const { tree, workspace } = run;
  const unformatted = (job: PlannedJob, more: object = {}): [PlannedJob, SpecPlan] => [
    { ...job, settings: { ...job.settings, format: false, ...more } },
    job.plan,
  ];
  const whole = {
    update: false,
    force: true,
    classTemplate: undefined,
    functionTemplate: undefined,
  };
  trial.write((await rehearse(run, new Map(jobs.map((job) => unformatted(job, whole))))).files);
  // An update or a template writes only some of the planned tests.
  const partial = new Map(
    jobs.filter((job) => !gaps.has(job) && (job.settings.update || templateOf(job)))
      .map((job) => unformatted(job)),
  );
  const { specs, doubted } = await rehearse(run, partial);
  const titles = new Map([...partial.keys()].flatMap((job) => {
    // Our stored tests are compared with new ones, which need their recorded values for that.
    if (doubted.has(job.specPath)) return [];
    const spec = specs.get(job);
    const gained = spec ? newTitles(spec) : [];
    // A test's title starts with that of its member's `describe`, if it stands in one.
    return [[
      job.sourcePath,
      new Set(gained.flatMap((own) => [own.at(-1), own.slice(-2).join(" ")])),
    ]];
  }));
  for (const [{ sourcePath }, open] of gaps) if (open.size === 0) titles.set(sourcePath, new Set());
  const candidates: Candidacy[] = [];
  for (const { sourcePath, specPath, plan, classes, helper } of jobs) {
    const source = tree.readText(sourcePath) ?? "";
    const { style } = await run.formatter(specPath, source);
    const { runner } = workspace.project(sourcePath);
    const target = { specPath, helperPath: helper.path, runner, style };
    candidates.push({
      ...{ specPath, plan, source, classes },
      probePath: join(workspace.project(sourcePath).sourceRoot, "scuri-probe.ts"),
      wants: ({ title }) => titles.get(sourcePath)?.has(title) ?? true,
      print: (probes) => renderSpec(probes, target).text,
    });
  }
  return candidates;
}
