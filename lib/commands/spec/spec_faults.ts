import { Compiler } from "../../analysis/program/compiler.ts";
import { type TypeFault, typeFaults } from "../../analysis/program/type_faults.ts";
import { FileError } from "../../errors.ts";
import { grouped } from "../../grouped.ts";
import { recordRanges } from "../../spec/record/record_comment.ts";
import { decodeText, isBinary } from "../../tree/encoding.ts";
import type { Job } from "./job.ts";
import type { SpecRun } from "./spec_run.ts";

const MOST_PER_SPEC = 5;

/** Type-checks the specs whose errors decide something, before any of them is changed. */
export function findFaults(run: SpecRun, jobs: readonly Job[]): void {
  const wanted = jobs.filter((job) => run.checks || recordRanges(textOf(run, job)).length > 0);
  for (const [path, faults] of faultsOf(run, wanted)) run.faults.set(path, faults);
}

/**
 * Reports the lines that do not compile: as errors under `--check`, and as warnings where an update
 * has left them, since only a person may change those.
 */
export function reportFaults(run: SpecRun, jobs: readonly Job[]): void {
  const { tree, report, checks } = run;
  const changed = new Set(tree.actions.map(({ path }) => path));
  const refused = new Set(report.errors.map(({ path }) => path));
  const skipped = new Set(report.skipped.map(({ path }) => path));
  // A source that does not parse would put errors in a sound spec.
  const open = jobs.filter(({ sourcePath, specPath }) =>
    !refused.has(sourcePath) && (checks || !(refused.has(specPath) || skipped.has(sourcePath)))
  );
  const unknown = open.filter(({ specPath: path }) =>
    !checks && (changed.has(path) || !run.faults.has(path))
  );
  const found = new Map([...run.faults, ...faultsOf(run, unknown)]);
  for (const job of open) {
    const { specPath: path } = job;
    const isStale = checks && changed.has(path);
    const text = textOf(run, job, checks);
    const lines = grouped(found.get(path) ?? [], ({ at }) => text.slice(0, at).split("\n").length);
    for (const [index, [line, [first]]] of lines.slice(0, MOST_PER_SPEC).entries()) {
      const more = index === MOST_PER_SPEC - 1 && lines.length > MOST_PER_SPEC
        ? ` The same goes for ${lines.length - MOST_PER_SPEC} more lines.`
        : "";
      const remedy = isStale
        ? "Run --update, and mend by hand what it leaves."
        : "Mend it by hand.";
      // A warning of the update may say better what is wrong there.
      const known = report.warnings.findIndex((each) => each.path === path && each.line === line);
      const isExplained = known >= 0 && /any more\./.test(report.warnings[known].message);
      if (isExplained && !checks) continue;
      const message = isExplained
        ? report.warnings.splice(known, 1)[0].message
        : `This does not compile: ${first.message.replace(/[^.?]$/, "$&.")} ${remedy}`;
      (checks ? report.errors : report.warnings).push({ path, line, message: message + more });
    }
  }
}

function faultsOf(run: SpecRun, jobs: readonly Job[]): [string, readonly TypeFault[]][] {
  // The projects of a monorepo import each other, so they share what is parsed.
  const compiler = new Compiler(run.tree);
  return grouped(jobs, ({ sourcePath }) => run.workspace.project(sourcePath))
    .flatMap(([project, own]) => {
      try {
        return [...typeFaults(compiler, project, own.map(({ specPath }) => specPath))];
      } catch (error) {
        // The analysis meets the same limit, and reports it for the source.
        if (error instanceof FileError || error instanceof RangeError) return [];
        throw error;
      }
    });
}

function textOf({ tree }: SpecRun, { specPath }: Job, asFound = false): string {
  const bytes = asFound ? tree.readOriginal(specPath) : tree.read(specPath);
  return !bytes || isBinary(bytes) ? "" : decodeText(bytes);
}
