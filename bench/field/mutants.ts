import ts from "typescript";
import type { Miss } from "./causes.ts";
import { readText, specOf } from "./files.ts";
import type { Measure } from "./measures.ts";
import type { Mutant, Mutated } from "./stryker.ts";
import type { Suite, TestResult } from "./suite_run.ts";
import { parse } from "./syntax.ts";

/** The rounds without a mutant. A test that does not pass in both counts for nothing. */
const CLEAN = ["before", "after"] as const;

/** How often a mutant may run in one test before it is taken to loop. */
const MAX_HITS = 20_000;

/**
 * Runs the spec of each source once for each of its mutants, all in one start of the runner.
 * `specs` are those that can run.
 */
export async function measureMutants(
  suite: Suite,
  { mutants, texts }: Mutated,
  specs: readonly string[],
): Promise<Measure> {
  const rounds = [...Map.groupBy(mutants, ({ file }) => specOf(file))]
    .filter(([spec]) => specs.includes(spec))
    .map(([spec, own]): [string, string] => [spec, inRounds(readText(suite.root, spec), own)]);
  const run = await suite.runEdited(new Map([...texts, ...rounds]), rounds.map(([spec]) => spec));
  const results = Map.groupBy(run.tests, ({ file, suite }) => `${file} ${suite}`);
  const reached = new Set(run.records);

  const misses = mutants.flatMap((mutant): Miss[] => {
    const round = (name: string): TestResult[] =>
      results.get(`${specOf(mutant.file)} ${name}`) ?? [];
    const [before, after] = CLEAN.map((name) => titlesOf(round(name), "passed"));
    const failed = [...titlesOf(round(mutant.id), "failed")];
    if (failed.some((title) => before.has(title) && after.has(title))) return [];
    const message = before.size === 0
      ? "its file has no passing test"
      : `${mutant.mutator} ${reached.has(mutant.id) ? "survives" : "is not reached"}`;
    return [{ file: mutant.file, where: described(mutant), message }];
  });
  return {
    name: "sampled StrykerJS mutants that are killed",
    count: mutants.length - misses.length,
    total: mutants.length,
    target: 72,
    misses,
  };
}

function titlesOf(tests: readonly TestResult[], wanted: TestResult["status"]): Set<string> {
  return new Set(tests.filter(({ status }) => status === wanted).map(({ place }) => place));
}

function described({ line, original, replacement }: Mutant): string {
  const short = (code: string): string => code.replace(/\s+/g, " ").slice(0, 90);
  return `line ${line}: ${short(original)} → ${short(replacement)}`;
}

/** A spec whose tests and hooks stand in a `describe` for each round, named after its mutant. */
export function inRounds(text: string, mutants: readonly Pick<Mutant, "id">[]): string {
  const { statements } = parse("spec.ts", text);
  const declares = (node: ts.Statement): boolean =>
    ts.isExpressionStatement(node) &&
    /^(describe|it|test|(before|after)(Each|All))\b/.test(node.getText());
  const code = (wanted: boolean): string =>
    statements.filter((node) => declares(node) === wanted).map((node) => node.getFullText()).join(
      "",
    );
  const names = [CLEAN[0], ...mutants.map(({ id }) => id), CLEAN[1]];
  const hasTestBed = text.includes("@angular/core/testing");
  return `// @ts-nocheck
${code(false)};
${
    /from ["']vitest["']/.test(text)
      ? "import * as __api from 'vitest'"
      : "const __api = globalThis"
  };
${hasTestBed ? "import { TestBed as __Bed } from '@angular/core/testing'" : ""};
${JSON.stringify(names)}.forEach((__round) => __api.describe(__round, () => {
  const __switch = globalThis.__stryker__ || (globalThis.__stryker__ = {});
  __api.beforeEach(() => {
    // A mutant that made a teardown throw must not fail the next round.
    try { ${hasTestBed ? "__Bed.resetTestingModule();" : ""} } catch (_) {}
    Object.assign(__switch, { activeMutant: __round, hitCount: 0, hitLimit: ${MAX_HITS} });
  });
  __api.afterEach(() => { if (__switch.hitCount > 0) globalThis.__scuriRecord(__round); });
  __api.afterAll(() => { __switch.activeMutant = undefined; });
  ${code(true)}
}));
`;
}
