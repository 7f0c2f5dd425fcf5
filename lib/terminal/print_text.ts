import type { Report } from "../report.ts";
import { type Change, type Outcome, placed, shortPath } from "./outcome.ts";
import { type Channel, type Colour, paint, type Terminal } from "./terminal.ts";

const COLOUR_OF_KIND: Readonly<Record<Change["kind"], Colour>> = {
  create: "green",
  update: "cyan",
  delete: "yellow",
  rename: "cyan",
};

const COLOUR_OF_DIFF_LINE: Readonly<Record<string, Colour | undefined>> = {
  "+": "green",
  "-": "red",
  "@": "cyan",
};

/** Prints the actions on stdout, as the Angular CLI does. */
export function printActions({ cwd, out }: Terminal, { changes, report }: Outcome): void {
  if (changes.length === 0 && report.errors.length === 0) out.write("Nothing to be done.\n");
  for (const { kind, path, from, bytes, diff } of changes) {
    const names = [from, path].flatMap((name) => name === undefined ? [] : [shortPath(cwd, name)]);
    const size = kind === "create" || kind === "update" ? ` (${bytes} bytes)` : "";
    const label = paint(out, COLOUR_OF_KIND[kind], kind.toUpperCase());
    out.write(`${label} ${names.join(" => ")}${size}\n${paintDiff(out, diff ?? "")}`);
  }
}

/** Prints warnings, todos, errors and the summary on stderr. */
export function printNotes({ cwd, err, debug }: Terminal, outcome: Outcome): void {
  const { report } = outcome;
  const lines = [
    ...report.warnings.map((note) => `${paint(err, "yellow", "WARNING")} ${placed(cwd, note)}`),
    ...report.todos.map(({ path, test, reason }) =>
      `${paint(err, "yellow", "TODO")} ${placed(cwd, { path, message: `${test}: ${reason}` })}`
    ),
    ...report.errors.flatMap((note) => [
      `${paint(err, "red", "ERROR")} ${placed(cwd, note)}`,
      ...(debug && note.stack !== undefined ? [note.stack] : []),
    ]),
    ...skippedLines(report),
    ...summaryLines(report),
    ...coverageLines(report),
    ...(outcome.dryRun && outcome.changes.length > 0 ? ["Dry run: nothing was written."] : []),
  ];
  if (lines.length > 0) err.write(`${lines.join("\n")}\n`);
}

function skippedLines({ skipped }: Report): string[] {
  const counts = new Map<string, number>();
  for (const { reason } of skipped) counts.set(reason, (counts.get(reason) ?? 0) + 1);
  return [...counts].map(([reason, count]) => `Skipped ${counted(count, "file")}: ${reason}.`);
}

function summaryLines({ specs, todos, errors, verified }: Report): string[] {
  if (specs.length === 0) return [];
  const tests = specs.reduce((sum, spec) => sum + spec.tests, 0);
  const shallow = specs.reduce((sum, spec) => sum + spec.shallow, 0);
  const caveat = ` (${shallow} only ${shallow === 1 ? "checks" : "check"} that the code runs)`;
  const parts = [
    counted(specs.length, "spec"),
    counted(tests, "test") + (shallow > 0 ? caveat : ""),
    counted(todos.length, "todo"),
    ...(errors.length > 0 ? [counted(errors.length, "error")] : []),
  ];
  const hint = "Run with --verify to have a real run fill in what such tests expect.";
  const last = verified
    ? [
      `${counted(verified.tests, "test")} verified: ${
        counted(verified.recorded, "value")
      } recorded, ` +
      `${verified.corrected} corrected, ${counted(todos.length, "todo")}`,
    ]
    : specs.some(({ weak }) => weak)
    ? [hint]
    : [];
  return [`${parts.join(", ")}.`, ...last];
}

function coverageLines({ verified }: Report): string[] {
  const { total = 0, before = 0, after = 0 } = verified?.branches ?? {};
  const share = (count: number): string => `${count} (${Math.floor(100 * count / total)}%)`;
  return total === 0
    ? []
    : [`Of ${total} branches, the suite ran ${share(before)}, and now runs ${share(after)}.`];
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

function paintDiff(channel: Channel, diff: string): string {
  return diff.replace(/^.+$/gm, (line) => {
    const colour = COLOUR_OF_DIFF_LINE[line[0]];
    return colour === undefined ? line : paint(channel, colour, line);
  });
}
