import type { SourceClass } from "./census.ts";
import { withEdits } from "./files.ts";
import { addProbes, linesRun } from "./line_probes.ts";
import type { Measure } from "./measures.ts";
import type { RunContext, RunResults } from "./runners/results.ts";
import { runPastCrashes } from "./runners/run_past_crashes.ts";

/** Runs the specs once more, with probes in the subjects, and counts the lines that ran. */
export async function measureCoverage(
  context: RunContext,
  subjects: readonly SourceClass[],
  baseline: RunResults,
): Promise<Measure> {
  const probed = [...Map.groupBy(subjects, ({ file }) => file)]
    .map(([file, classes]) => ({ file, ...addProbes(classes.map(({ node }) => node)) }));
  const specs = [...new Set(baseline.tests.map(({ file }) => file))];
  const edits = new Map(probed.map(({ file, text }) => [file, text]));
  const run = await withEdits(context.root, edits, () => runPastCrashes(context, specs));
  const ran = linesRun(run.output);
  const files = probed.map(({ file, lines }) => ({
    file,
    total: lines.length,
    missed: lines.filter((line) => !ran.has(`${file}:${line}`)),
  }));
  const total = files.reduce((sum, file) => sum + file.total, 0);
  const disturbed = run.errors.filter(({ file }) => !baseline.errors.some((e) => e.file === file));
  return {
    name: "line coverage of the subjects",
    count: total - files.reduce((sum, file) => sum + file.missed.length, 0),
    total,
    target: 60,
    misses: [
      ...disturbed.map(({ file = "?", message }) => ({
        file,
        where: "with probes",
        message: `only with probes: ${message}`,
      })),
      ...files.filter(({ missed }) => missed.length > 0)
        .sort((a, b) => b.missed.length - a.missed.length)
        .map(({ file, missed }) => ({ file, where: missed.join(" "), message: "lines not run" })),
    ],
  };
}
