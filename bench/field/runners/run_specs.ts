import { isSpec, listFiles, withEdits } from "../files.ts";
import { jestConfigKey, runJest } from "./jest.ts";
import { runKarma } from "./karma.ts";
import { mergeResults, type RunContext, type RunResults } from "./results.ts";
import { findSuite, type Suite } from "./suite.ts";
import { runAngularVitest, runVitest } from "./vitest.ts";

/** Specs that one start of a runner can run, and their set-ups: none, one, or several alike. */
export interface SpecGroup {
  readonly specs: readonly string[];
  readonly suites: readonly Suite[];
}

/** Runs some specs, and no others, each under the workspace's own runner. */
export async function runSpecs(context: RunContext, specs: readonly string[]): Promise<RunResults> {
  const runs: RunResults[] = [];
  for (const group of groupSpecs(context, specs)) runs.push(await runGroup(context, group));
  return mergeResults(runs);
}

export function groupSpecs(
  { root, jestConfig }: Omit<RunContext, "node">,
  specs: readonly string[],
): SpecGroup[] {
  if (jestConfig) return [{ specs, suites: [{ kind: "jest", config: jestConfig }] }];
  const placed = specs.map((spec) => ({ spec, suite: findSuite(root, spec) }));
  const bySuite = [...Map.groupBy(placed, ({ suite }) => JSON.stringify(suite)).values()];
  const alike = Map.groupBy(
    bySuite,
    ([{ suite }]) => suite?.kind === "jest" ? jestConfigKey(root, suite.config) : suite,
  );
  return [...alike.values()].map((members) => ({
    specs: members.flat().map(({ spec }) => spec),
    suites: members.flatMap(([{ suite }]) => suite ?? []),
  }));
}

/** The other specs are taken away meanwhile: Angular's builders compile even those they do not run. */
export function runGroup(context: RunContext, group: SpecGroup): Promise<RunResults> {
  const others = listFiles(context.root).filter(isSpec).filter((s) => !group.specs.includes(s));
  const absent = new Map(others.map((spec) => [spec, null]));
  return withEdits(context.root, absent, () => start(context, group));
}

function start(context: RunContext, { specs, suites }: SpecGroup): Promise<RunResults> {
  if (suites.length === 0) {
    const errors = specs.map((file) => ({ file, message: "no runner is set up for its folder" }));
    return Promise.resolve({ tests: [], errors, ok: false, output: "" });
  }
  const [suite] = suites;
  switch (suite.kind) {
    case "angular-vitest":
      return runAngularVitest(context, suite);
    case "angular-karma":
      return runKarma(context, suite, specs);
    case "vitest":
      return runVitest(context, suite);
    case "jest":
      return runJest(context, suites.flatMap((each) => each.config ?? []));
  }
}
