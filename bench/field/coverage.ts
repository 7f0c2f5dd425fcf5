import type { SourceClass } from "./census.ts";
import { addProbes } from "./line_probes.ts";
import type { Measure } from "./measures.ts";
import type { RunResults, Suite } from "./suite_run.ts";

/** Runs the specs once more, with probes in the subjects, and counts the lines that ran. */
export async function measureCoverage(
  suite: Suite,
  subjects: readonly SourceClass[],
  baseline: RunResults,
): Promise<Measure> {
  const probed = [...Map.groupBy(subjects, ({ file }) => file)]
    .map(([file, classes]) => ({ file, ...addProbes(classes.map(({ node }) => node)) }));
  const specs = [...new Set(baseline.tests.map(({ file }) => file))];
  const edits = new Map(probed.map(({ file, text }) => [file, text]));
  const run = await suite.runEdited(edits, specs);
  const ran = new Set(run.records);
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
      ...disturbed.map(({ file, message }) => ({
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
