import { posix } from "node:path";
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

export async function measureMutants(
  suite: Suite,
  mutated: Mutated,
  specs: readonly string[],
): Promise<Measure> {
  const misses = [...(await survivorsOf(suite, mutated, specs)).values()];
  const total = mutated.mutants.length;
  return {
    name: "sampled StrykerJS mutants that are killed",
    count: total - misses.length,
    total,
    target: 72,
    misses,
  };
}

/**
 * Runs the spec of each source once for each of its mutants, all in one start of the runner.
 * `specs` are those that can run.
 */
export async function survivorsOf(
  suite: Suite,
  { mutants, texts }: Mutated,
  specs: readonly string[],
): Promise<Map<Mutant, Miss>> {
  const rounds = [...Map.groupBy(mutants, ({ file }) => specOf(file))]
    .filter(([spec]) => specs.includes(spec))
    .map(([spec, own]): [string, string] => [spec, inRounds(readText(suite.root, spec), own)]);
  const run = await suite.runEdited(new Map([...texts, ...rounds]), rounds.map(([spec]) => spec));
  const results = Map.groupBy(run.tests, ({ file, suite }) => `${file} ${suite}`);
  const reached = new Set(run.records);

  return new Map(mutants.flatMap((mutant): [Mutant, Miss][] => {
    const round = (name: string): TestResult[] =>
      results.get(`${specOf(mutant.file)} ${name}`) ?? [];
    const [before, after] = CLEAN.map((name) => titlesOf(round(name), "passed"));
    const failed = [...titlesOf(round(mutant.id), "failed")];
    if (failed.some((title) => before.has(title) && after.has(title))) return [];
    const message = before.size === 0
      ? "its file has no passing test"
      : `${mutant.mutator} ${
        mutant.view || reached.has(mutant.id) ? "survives" : "is not reached"
      }`;
    return [[mutant, { file: mutant.file, where: described(mutant), message }]];
  }));
}

function titlesOf(tests: readonly TestResult[], wanted: TestResult["status"]): Set<string> {
  return new Set(tests.filter(({ status }) => status === wanted).map(({ place }) => place));
}

function described({ line, original, replacement }: Mutant): string {
  const short = (code: string): string => code.replace(/\s+/g, " ").slice(0, 90);
  return `line ${line}: ${short(original)} → ${short(replacement)}`;
}

/** A spec whose tests and hooks stand in a `describe` for each round, named after its mutant. */
function inRounds(
  text: string,
  mutants: readonly (Pick<Mutant, "id" | "view"> & { file?: string })[],
): string {
  const { statements } = parse("spec.ts", text);
  const declares = (node: ts.Statement): boolean =>
    ts.isExpressionStatement(node) &&
    /^(describe|it|test|(before|after)(Each|All))\b/.test(node.getText());
  const code = (wanted: boolean): string =>
    statements.filter((node) => declares(node) === wanted).map((node) => node.getFullText()).join(
      "",
    );
  const names = [CLEAN[0], ...mutants.map(({ id }) => id), CLEAN[1]];
  const viewed = mutants.filter(({ view }) => view);
  const hasTestBed = text.includes("@angular/core/testing");
  // A clean round gives the component its own view in the same way.
  const views = Object.fromEntries(names.map((round) => [
    round,
    Object.fromEntries([
      ...viewed.map(({ view }) => [view!.name, view!.text]),
      ...viewed.filter(({ id }) => id === round).map(({ view }) => [view!.name, view!.broken]),
    ]),
  ]));
  const source = viewed.length > 0 && hasTestBed && posix.basename(viewed[0].file!, ".ts");
  const override = `for (const [__name, __view] of Object.entries(__views[__round])) {
      __Bed.overrideTemplate(__source[__name] || __source.default, __view);
    }`;
  return `// @ts-nocheck
${code(false)};
${
    /from ["']vitest["']/.test(text)
      ? "import * as __api from 'vitest'"
      : "const __api = globalThis"
  };
${hasTestBed ? "import { TestBed as __Bed } from '@angular/core/testing'" : ""};
${
    source
      ? `import * as __source from './${source}'; const __views = ${JSON.stringify(views)}`
      : ""
  };
${JSON.stringify(names)}.forEach((__round) => __api.describe(__round, () => {
  const __switch = globalThis.__stryker__ || (globalThis.__stryker__ = {});
  ${
    code(true).includes("initTestEnvironment")
      ? "__api.beforeAll(() => __Bed.resetTestEnvironment());"
      : ""
  }
  __api.beforeEach(() => {
    // A mutant that made a teardown throw must not fail the next round.
    try { ${hasTestBed ? "__Bed.resetTestingModule();" : ""} } catch (_) {}
    ${source ? override : ""}
    Object.assign(__switch, { activeMutant: __round, hitCount: 0, hitLimit: ${MAX_HITS} });
  });
  __api.afterEach(() => { if (__switch.hitCount > 0) globalThis.__scuriRecord(__round); });
  __api.afterAll(() => { __switch.activeMutant = undefined; });
  ${code(true)}
}));
`;
}
