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
  for (const group of groupSpecs(context, specs)) {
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

/** The specs that a failed build or a crash of Node points at, each with its error. */
export function blame(output: string, specs: readonly string[]): RunError[] {
  const builds = output.split(/^(?=.*\[(?:ERROR|WARNING)\]|Error: )/m)
    .filter((block) => /^(.*\[ERROR\]|Error: .*:\d+:\d+ - error)/.test(block));
  const unbuilt = specs.flatMap((file) => {
    const block = builds.find((each) => namesFilesOf(file, each));
    return block ? [{ file, message: block.replace(/^.*\[ERROR\] /, "").trim() }] : [];
  });
  const end = output.search(/^Node\.js v\d+/m);
  if (unbuilt.length > 0 || end < 0) return unbuilt;

  // Node printed an error that nothing caught. If its stack is all library code, it most likely
  // comes from a timer or a promise of the spec that Jest finished last.
  const before = output.slice(0, end);
  const finished = [...before.matchAll(/^(?:PASS|FAIL) .*/gm)].at(-1);
  const tail = before.slice(finished?.index);
  const crash = tail.slice([...tail.matchAll(/^\[?\w*(Error|Exception)\b/gm)].at(-1)?.index);
  const file = specs.find((spec) => namesFilesOf(spec, crash)) ??
    specs.find((spec) => finished?.[0].includes(spec));
  return file ? [{ file, message: `unhandled ${crash.trim()}` }] : [];
}

function namesFilesOf(spec: string, text: string): boolean {
  const stem = spec.replace(/\.spec\.\w+$/, "");
  return [".spec.ts:", ".ts:", ".html:"].some((ending) => text.includes(stem + ending));
}
