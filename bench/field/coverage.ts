import type { SourceClass } from "./census.ts";
import { addProbes } from "./probes.ts";
import type { Measure } from "./measures.ts";
import type { RunResults, Suite } from "./suite_run.ts";

/** Runs the specs once more, with probes in the subjects, and counts what ran. */
export async function measureCoverage(
  suite: Suite,
  subjects: readonly SourceClass[],
  baseline: RunResults,
): Promise<Measure[]> {
  const probed = [...Map.groupBy(subjects, ({ file }) => file)]
    .map(([file, classes]) => ({ file, ...addProbes(classes.map(({ node }) => node)) }));
  const specs = [...new Set(baseline.tests.map(({ file }) => file))];
  const edits = new Map(probed.map(({ file, text }) => [file, text]));
  const run = await suite.runEdited(edits, specs);
  const ran = new Set(run.records);
  const disturbed = run.errors.filter(({ file }) => !baseline.errors.some((e) => e.file === file))
    .map(({ file, message }) => (
      { file, where: "with probes", message: `only with probes: ${message}` }
    ));
  return (["lines", "branches"] as const).map((kind): Measure => {
    const files = probed.map(({ file, [kind]: places }) => ({
      file,
      total: places.length,
      missed: places.filter((place) => !ran.has(`${file}:${place}`)),
    }));
    const total = files.reduce((sum, file) => sum + file.total, 0);
    return {
      name: `${kind} of the subjects that run`,
      count: total - files.reduce((sum, file) => sum + file.missed.length, 0),
      total,
      target: kind === "lines" ? 60 : 80,
      misses: [
        ...kind === "lines" ? disturbed : [],
        ...files.filter(({ missed }) => missed.length > 0)
          .sort((a, b) => b.missed.length - a.missed.length)
          .map(({ file, missed }) => ({ file, where: missed.join(" "), message: "not run" })),
      ],
    };
  });
}
