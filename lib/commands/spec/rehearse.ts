import type { SpecPlan } from "../../plan/spec_plan.ts";
import { emptyReport } from "../../report.ts";
import { decodeText, isBinary } from "../../tree/encoding.ts";
import type { Rehearsal } from "../../verify/confirming/confirm_specs.ts";
import type { Rehearsed } from "../../verify/confirming/mending.ts";
import { guarded } from "./guarded.ts";
import { helperSupply } from "./helper_supply.ts";
import { type PlannedJob, templateOf } from "./job.ts";
import type { SpecRun } from "./spec_run.ts";
import { writeSpec } from "./write_spec.ts";

/** Writes plans as the run would, into a branch of its tree that is then thrown away. */
export async function rehearse(
  run: SpecRun,
  plans: ReadonlyMap<PlannedJob, SpecPlan>,
): Promise<Rehearsal<PlannedJob> & Pick<SpecRun, "doubted">> {
  const report = emptyReport();
  const tree = run.tree.branch();
  const scratch: SpecRun = {
    ...run,
    tree,
    report,
    warn: () => {},
    staleness: new Map(),
    doubted: new Set(),
  };
  const helperOf = helperSupply(scratch);
  const specs = new Map<PlannedJob, Rehearsed>();
  for (const [job, plan] of plans) {
    const count = report.specs.length;
    // What is refused here is refused again, and reported, when the run itself writes.
    await guarded(
      report,
      job.sourcePath,
      () => writeSpec(scratch, { ...job, plan, helper: helperOf(job) }),
    );
    // A template names its own output.
    const path = report.specs[count]?.path ?? job.specPath;
    const text = tree.readText(path);
    const before = job.settings.update ? run.tree.readText(path) : undefined;
    const isWritten = text !== before && (report.specs.length > count || before !== undefined);
    const mixed = before !== undefined || templateOf(job) !== undefined;
    if (text !== undefined && isWritten) specs.set(job, { path, text, before, mixed });
  }
  const files = tree.actions.flatMap(({ path, content }) =>
    content && !isBinary(content) ? [[path, decodeText(content)] as const] : []
  );
  // A spec that comes out as it is on disk is no action, and still has to replace its probe.
  const texts = [...specs.values()].map(({ path, text }) => [path, text] as const);
  return { files: new Map([...files, ...texts]), specs, doubted: scratch.doubted };
}
