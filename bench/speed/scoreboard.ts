import type { Measurement } from "./measure.ts";

type Bound = { readonly atMost: number } | { readonly atLeast: number };

/** Collects measurements and the targets that they are held to, and prints them as Markdown. */
export class Scoreboard {
  readonly #times: string[] = [];
  readonly #targets: string[] = [];
  #missed = 0;

  /** With `byCpu`, ratios are of CPU time, which other work on the machine disturbs less. */
  constructor(readonly byCpu = false) {}

  get missed(): number {
    return this.#missed;
  }

  /** Shows a row at once, as a run takes minutes, and gives the time that ratios go by. */
  record(work: string, { seconds, cpuSeconds, megabytes }: Measurement): number {
    const times = [seconds, cpuSeconds].map((time) =>
      time === undefined ? "not measured" : `${time.toFixed(time < 10 ? 2 : 1)} s`
    );
    const memory = megabytes === undefined ? "not measured" : `${megabytes.toFixed(0)} MB`;
    this.#times.push(`| ${work} | ${times.join(" | ")} | ${memory} |`);
    console.error(this.#times.at(-1));
    return this.byCpu ? cpuSeconds! : seconds;
  }

  compare(name: string, value: number, bound?: Bound): void {
    const met = !bound || ("atMost" in bound ? value <= bound.atMost : value >= bound.atLeast);
    if (!met) this.#missed++;
    const target = bound &&
      ("atMost" in bound ? `at most ${short(bound.atMost)}` : `at least ${short(bound.atLeast)}`);
    const verdict = bound ? `${target} | ${met ? "yes" : "no"}` : " | ";
    this.#targets.push(`| ${name} | ${short(value)} | ${verdict} |`);
  }

  toString(): string {
    return [
      "| Work | Elapsed | CPU | Peak memory |\n| --- | --- | --- | --- |",
      ...this.#times,
      "\n| Comparison | Measured | Target | Met |\n| --- | --- | --- | --- |",
      ...this.#targets,
    ].join("\n");
  }
}

function short(value: number): string {
  return String(Number(value.toFixed(value < 10 ? 2 : 1)));
}
