import { deepStrictEqual, strictEqual } from "node:assert";
import { emptyReport } from "../../lib/report.ts";
import { printActions, printNotes } from "../../lib/terminal/print_text.ts";
import { progressLine } from "../../lib/terminal/progress.ts";

function recorder(interactive = false) {
  const channel = {
    text: "",
    interactive,
    coloured: interactive,
    columns: 20,
    write: (text: string) => void (channel.text += text),
  };
  return channel;
}

const terminalOf = (out = recorder(), err = recorder()) => ({
  cwd: "/app",
  out,
  err,
  debug: false,
});

Deno.test("actions are printed in the Angular CLI's form", () => {
  const terminal = terminalOf();
  const changes = [
    { kind: "create", path: "/app/a.ts", bytes: 1 },
    { kind: "update", path: "/b.ts", bytes: 2 },
    { kind: "delete", path: "/app/c.ts", bytes: 0 },
    { kind: "rename", from: "/app/d.ts", path: "/app/e.ts", bytes: 3 },
  ] as const;
  printActions(terminal, { dryRun: false, changes, report: emptyReport() });
  printActions(terminal, { dryRun: false, changes: [], report: emptyReport() });
  deepStrictEqual(terminal.out.text.split("\n"), [
    "CREATE a.ts (1 bytes)",
    "UPDATE ../b.ts (2 bytes)",
    "DELETE c.ts",
    "RENAME d.ts => e.ts",
    "Nothing to be done.",
    "",
  ]);
});

Deno.test("the summary owns up to todos and to tests that expect little", () => {
  const terminal = terminalOf();
  const report = emptyReport();
  report.specs.push({ path: "/app/a", tests: 3, shallow: 1 }, { path: "b", tests: 2, shallow: 1 });
  report.todos.push({ path: "/app/a.spec.ts", test: "pays", reason: "it needs\na socket" });
  report.skipped.push({ path: "/app/c.ts", reason: "why" }, { path: "/app/d.ts", reason: "why" });
  printNotes(terminal, { dryRun: false, changes: [], report });
  deepStrictEqual(terminal.err.text.split("\n"), [
    "TODO a.spec.ts: pays: it needs a socket",
    "Skipped 2 files: why.",
    "2 specs, 5 tests (2 only check that the code runs), 1 todo.",
    "",
  ]);
});

Deno.test("progress fits one line of a terminal, and is absent elsewhere", () => {
  const [watched, piped] = [recorder(true), recorder()];
  for (const progress of [progressLine(watched), progressLine(piped)]) {
    progress.show(0, 2, "src/app/a-long-name.ts");
    progress.clear();
  }
  strictEqual(watched.text, "\r\x1b[2K[1/2] …long-name.ts\r\x1b[2K");
  strictEqual(piped.text, "");
});
