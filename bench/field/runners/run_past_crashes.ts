import { readText } from "../files.ts";
import { writtenTests } from "../spec_syntax.ts";
import { mergeResults, type RunContext, type RunError, type RunResults } from "./results.ts";
import { groupSpecs, runGroup, type SpecGroup } from "./run_specs.ts";

const MOST_STARTS = 8;

/**
 * Runs specs so that one which breaks the build or stops the runner does not take the others with
 * it: it gets the error, and those that have not run are run again.
 */
export async function runPastCrashes(
  context: RunContext,
  specs: readonly string[],
): Promise<RunResults> {
  const runs: RunResults[] = [];
  for (const group of groupSpecs(context.root, specs)) {
    runs.push(await runUntilDone(context, group, MOST_STARTS));
  }
  return mergeResults(runs);
}

async function runUntilDone(
  context: RunContext,
  group: SpecGroup,
  starts: number,
): Promise<RunResults> {
  const run = await runGroup(context, group);
  const unfinished = group.specs.filter((spec) =>
    !run.errors.some(({ file }) => file === spec) &&
    run.tests.filter(({ file }) => file === spec).length <
      writtenTests(readText(context.root, spec)).length
  );
  if (unfinished.length === 0) return run;

  const blamed = blame(run.output, unfinished);
  const left = unfinished.filter((spec) => !blamed.some(({ file }) => file === spec));
  const finished = {
    ...run,
    tests: run.tests.filter(({ file }) => !left.includes(file)),
    errors: [...run.errors.filter(({ file }) => file !== undefined), ...blamed],
  };
  if (left.length === 0) return finished;
  if (starts > 1 && left.length < group.specs.length) {
    const rest = await runUntilDone(context, { ...group, specs: left }, starts - 1);
    return mergeResults([finished, rest]);
  }
  const cause = run.errors.find(({ file }) => file === undefined)?.message ?? run.output;
  const message = `did not run: ${/^.*(error|no tests?).*$/im.exec(cause)?.[0].trim() ?? cause}`;
  return { ...finished, errors: [...finished.errors, ...left.map((file) => ({ file, message }))] };
}

/** Gives each spec the first build error, or the crash, that names it or the files beside it. */
export function blame(output: string, specs: readonly string[]): RunError[] {
  const builds = output.split(/^(?=.*\[(?:ERROR|WARNING)\]|Error: )/m)
    .filter((block) => /^(.*\[ERROR\]|Error: )/.test(block))
    .map((block) => block.split(/Error occurs in the template/)[0]);
  // An error that nothing catches ends Node, which prints it last, above its own version.
  const crash = /(?:^(?!PASS|FAIL).*\n){1,60}Node\.js v\d+/m.exec(output)?.[0] ?? "";
  return specs.flatMap((file) => {
    const stem = file.replace(/\.spec\.\w+$/, "");
    const names = (text: string): boolean =>
      [".spec.ts:", ".ts:", ".html:"].some((ending) => text.includes(stem + ending));
    const build = builds.find(names);
    if (build) return [{ file, message: build.replace(/^.*\[ERROR\] /, "").trim() }];
    if (!names(crash)) return [];
    return [{ file, message: `unhandled ${crash.slice(Math.max(0, crash.search(/^\w*Error/m)))}` }];
  });
}
