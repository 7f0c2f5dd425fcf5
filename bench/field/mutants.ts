import { createHash } from "node:crypto";
import type { Miss } from "./causes.ts";
import { batchMutants, type Mutant } from "./dependency_calls.ts";
import type { Measure } from "./measures.ts";
import type { RunResults, Suite, TestResult } from "./suite_run.ts";

/** A sample that depends only on the seed and the application's source. */
export function sampleMutants(mutants: readonly Mutant[], size: number, seed: string): Mutant[] {
  const rank = ({ file, line, callee }: Mutant): string =>
    createHash("sha256").update([seed, file, line, callee].join("\n")).digest("hex");
  return mutants.map((mutant) => ({ mutant, rank: rank(mutant) }))
    .sort((a, b) => a.rank < b.rank ? -1 : 1).slice(0, size).map(({ mutant }) => mutant);
}

/** Deletes each call in turn. It is caught when a test that passed with it fails without it. */
export async function measureMutants(
  suite: Suite,
  mutants: readonly Mutant[],
  baseline: RunResults,
): Promise<Measure> {
  const passed = baseline.tests.filter(({ status }) => status === "passed");
  const passedBefore = new Set(passed.map(identity));
  const watching = ({ witnesses }: Mutant): string[] =>
    witnesses.filter((spec) => passed.some(({ file }) => file === spec));

  const misses = mutants.filter((mutant) => watching(mutant).length === 0)
    .map((mutant) => miss(mutant, "its file has no passing test"));
  for (const batch of batchMutants(mutants.filter((mutant) => watching(mutant).length > 0))) {
    const edits = new Map(batch.map(({ file, text }) => [file, text]));
    const specs = batch.flatMap(watching);
    const run = await suite.runEdited(edits, specs);
    for (const mutant of batch) {
      const tests = run.tests.filter(({ file }) => mutant.witnesses.includes(file));
      if (tests.some((test) => test.status === "failed" && passedBefore.has(identity(test)))) {
        continue;
      }
      const error = run.errors.find(({ file }) => mutant.witnesses.includes(file));
      misses.push(miss(mutant, error ? `no test failed, but: ${error.message}` : "no test failed"));
    }
  }
  return {
    name: "sampled deleted dependency calls that a test catches",
    count: mutants.length - misses.length,
    total: mutants.length,
    target: 70,
    misses,
  };
}

function identity({ file, suite, title }: TestResult): string {
  return [file, suite, title].join("\n");
}

function miss({ file, line, callee }: Mutant, message: string): Miss {
  return { file, where: `line ${line}, ${callee}`, message };
}
