import { existsSync } from "node:fs";
import { join } from "node:path/posix";
import { readText, specOf, writeText } from "../field/files.ts";
import { generateSpecs, type ScuriReport } from "../field/scuri.ts";
import { type RunContext, Suite } from "../field/suite_run.ts";
import { type Change, filesOf } from "./change.ts";
import { addPersonsTest } from "./added_by_hand.ts";

export interface Terms extends RunContext {
  /** The changes take these in turn. */
  readonly styles: readonly string[];
  /** Whether the update may replace tests whose behaviour has changed. */
  readonly accepts: boolean;
}

/** How a spec did under the workspace's compiler and runner. */
export interface Health {
  /** The first thing that is wrong. Absent for a green one. */
  readonly fault?: string;
  readonly passed: number;
  readonly tests: number;
}

export interface Replayed {
  readonly change: Change;
  readonly flaggedUnchanged: boolean;
  /** The spec on its own source, on the new one, and after the update. */
  readonly fresh: Health;
  readonly stale: Health;
  readonly updated: Health;
  readonly flagged: boolean;
  /** The first change of behaviour that the check names. */
  readonly consent?: string;
  readonly keepsTest: boolean;
  /** Whether a second update changes nothing, and a check passes. */
  readonly settled: boolean;
}

/**
 * Replays all changes side by side, so that the runner starts a few times in all. A change counts if
 * its first spec is green.
 */
export async function replay(all: readonly Change[], terms: Terms): Promise<Replayed[]> {
  const { root, node, styles, accepts } = terms;
  let changes = all;
  const put = (when: "before" | "after"): void => {
    for (const each of changes) {
      for (const file of filesOf(each.path, each[when])) writeText(root, ...file);
    }
  };
  const scuri = (...args: string[]): Promise<ScuriReport> =>
    generateSpecs(root, [...changes.map(({ path }) => path), ...args], node);
  const flaggedBy = ({ errors, actions }: ScuriReport): Set<string> =>
    new Set([...errors, ...actions].map(({ path }) => path.replace(".spec.ts", ".ts")));

  put("before");
  for (const [turn, style] of styles.entries()) {
    const own = changes.filter((_, index) => index % styles.length === turn);
    await generateSpecs(root, [...own.map(({ path }) => path), "--style", style], node);
  }
  changes = changes.filter(({ path }) => existsSync(join(root, specOf(path))));
  const written = new Map(
    changes.map((change) => [change, addPersonsTest(root, specOf(change.path))]),
  );
  const unchanged = flaggedBy(await scuri("--check"));
  const fresh = await healthOf(changes, terms);
  changes = changes.filter((change) => !fresh.get(change)!.fault);
  if (changes.length === 0) throw new Error("No change has a green spec to start from.");

  for (const { path } of changes) {
    writeText(root, `${specOf(path)}.before`, readText(root, specOf(path)));
  }
  put("after");
  const check = await scuri("--check");
  const flagged = flaggedBy(check);
  const stale = await healthOf(changes, terms);
  const update = ["--update", ...accepts ? ["--accept"] : []];
  await scuri(...update);
  const unsettled = new Set([
    ...flaggedBy(await scuri(...update)),
    ...flaggedBy(await scuri("--check")),
  ]);
  const updated = await healthOf(changes, terms);
  return changes.map((change) => ({
    change,
    flaggedUnchanged: unchanged.has(change.path),
    fresh: fresh.get(change)!,
    stale: stale.get(change)!,
    updated: updated.get(change)!,
    flagged: flagged.has(change.path),
    consent: check.errors.find(({ path, message }) =>
      path === specOf(change.path) && message.includes("--accept")
    )?.message,
    keepsTest: readText(root, specOf(change.path)).includes(written.get(change)!),
    settled: !unsettled.has(change.path),
  }));
}

async function healthOf(changes: readonly Change[], terms: Terms): Promise<Map<Change, Health>> {
  await using suite = await Suite.open(terms);
  const placed = ({ path }: Change): string => join(suite.root, specOf(path));
  const problems = await suite.trial.typeCheck(changes.map(placed));
  const sound = changes.map(placed).filter((spec) => !problems.some(({ path }) => path === spec));
  const outcomes = await suite.trial.run(sound);
  return new Map(changes.map((change) => {
    const problem = problems.find(({ path }) => path === placed(change));
    const { failure, tests: all = [], unhandled = [] } = outcomes.get(placed(change)) ?? {};
    const tests = all.filter(({ status }) => status !== "skipped");
    const failed = tests.filter((test) => test.status !== "passed" || test.unhandled.length > 0);
    const fault = problem && `line ${problem.line}: ${problem.message}` ||
      failure &&
        `${failure.kind === "compile" ? "cannot be built" : "does not load"}: ${failure.message}` ||
      failed[0] &&
        `${failed[0].titles.at(-1)}: ${failed[0].error?.message ?? failed[0].unhandled[0]}` ||
      unhandled[0];
    return [change, { fault, passed: tests.length - failed.length, tests: tests.length }];
  }));
}
