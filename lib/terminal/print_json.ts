import type { Report } from "../report.ts";
import { type Outcome, placed, shortPath } from "./outcome.ts";
import type { Terminal } from "./terminal.ts";

/** Prints an outcome as one object on stdout. Diffs go to stderr, so that it stays the only thing. */
export function printJson({ cwd, out, err }: Terminal, outcome: Outcome): void {
  const { dryRun, changes, report } = outcome;
  const short = (path: string): string => shortPath(cwd, path);
  const notes = (list: Report["warnings"]): object[] =>
    list.map((note) => ({ path: note.path ? short(note.path) : "", message: placed(cwd, note) }));
  const object = {
    dryRun,
    actions: changes.map(({ kind, path, from, bytes }) => ({
      kind,
      path: short(path),
      from: from && short(from),
      bytes,
    })),
    skipped: report.skipped.map(({ path, reason }) => ({ path: short(path), reason })),
    errors: notes(report.errors),
    todos: report.todos.map(({ path, test, reason }) => ({ path: short(path), test, reason })),
    warnings: notes(report.warnings),
    verified: report.verified && { ...report.verified, todos: report.todos.length },
  };
  out.write(`${JSON.stringify(object, undefined, 2)}\n`);
  for (const { diff } of changes) if (diff !== undefined) err.write(diff);
}
