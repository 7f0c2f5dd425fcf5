import type { SpecOutcome, Trial } from "../trial.ts";
import { faultOfTest } from "../verdict.ts";
import { type Instrumented, instrumented } from "./branch_probes.ts";

/** What a suite runs of some sources, before any test is added to it. */
export class SuiteCoverage {
  /** The same trial, in which the sources hold their probes while specs run. */
  readonly trial: Trial;
  readonly #sources: ReadonlyMap<string, Instrumented>;
  readonly #covered = new Set<string>();
  #outcomes: ReadonlyMap<string, SpecOutcome> = new Map();

  /** `sources` are the texts to measure, by path. */
  constructor(trial: Trial, sources: ReadonlyMap<string, string>) {
    this.#sources = new Map(
      [...sources].map(([path, text], index) => [path, instrumented(path, text, `b${index}`)]),
    );
    const files = new Map([...this.#sources].map(([path, { text }]) => [path, text]));
    this.trial = { ...trial, run: (specs, options) => trial.run(specs, { ...options, files }) };
  }

  /** Runs these specs, and every other that imports a source, however indirectly. */
  async measure(specs: readonly string[]): Promise<void> {
    const all = new Set([...specs, ...this.trial.specsImporting([...this.#sources.keys()])]);
    this.#outcomes = await this.trial.run([...all], { tolerant: true });
    for (const { branches, tests } of this.#outcomes.values()) {
      for (const branch of [...branches, ...tests.flatMap((test) => test.branches)]) {
        this.#covered.add(branch);
      }
    }
  }

  get total(): number {
    return [...this.#sources.values()].reduce((sum, { branches }) => sum + branches.length, 0);
  }

  get covered(): ReadonlySet<string> {
    return this.#covered;
  }

  outcomeOf(spec: string): SpecOutcome | undefined {
    return this.#outcomes.get(spec);
  }

  /** Whether a test of the suite passes, or nothing if it did not run. */
  passes(spec: string, titles: readonly string[]): boolean | undefined {
    const found = this.outcomeOf(spec)?.tests.find((test) =>
      test.titles.join("\0") === titles.join("\0")
    );
    return found && found.status !== "skipped" ? faultOfTest(found) === undefined : undefined;
  }

  /** The branches of these sources that no test of the suite runs. */
  gapsIn(sources: readonly string[]): Set<string> {
    const all = sources.flatMap((path) => this.#sources.get(path)?.branches ?? []);
    return new Set(all.filter((branch) => !this.#covered.has(branch)));
  }
}
