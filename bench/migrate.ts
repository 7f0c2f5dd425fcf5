/**
 * Times `scuri migrate --changes` on projects of 150 to 1,500 files, as whole processes. Its peer
 * is the least that any such tool must do: read every file and parse it, with the same parsers.
 */
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { dirname, join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";

const SIZES = [150, 375, 750, 1500];
const RUNS = 5;
const CLI = fileURLToPath(new URL("../cli.ts", import.meta.url));
const CONFIG = fileURLToPath(new URL("../deno.json", import.meta.url));

const OWNER = { type: "component", selector: "ui-tab" };
const TABLES = {
  classes: { name: "UiTab", replaceWith: "UiPage" },
  selectors: { ...OWNER, replaceWith: "ui-page" },
  inputs: { name: "label", replaceWith: "heading", owner: OWNER },
  outputs: { name: "picked", replaceWith: "chosen", owner: OWNER },
  "theme-props": { name: "$ink", replaceWith: "$color", owner: "tab-theme" },
};

const PARSE_ONLY = `
  import { readdirSync, readFileSync } from "node:fs";
  import { parse as html } from "angular-html-parser";
  import { parse as scss } from "postcss-scss";
  import ts from "typescript";
  for (const name of readdirSync("src", { recursive: true })) {
    const text = () => readFileSync("src/" + name, "utf8");
    if (name.endsWith(".ts")) ts.createSourceFile(name, text(), ts.ScriptTarget.Latest);
    if (name.endsWith(".html")) html(text(), { tokenizeAngularBlocks: true });
    if (name.endsWith(".scss")) scss(text());
  }`;

/** A component's three files, about 50 lines each, which use the library's `Tab` or `Box`. */
function component(index: number, used: "Tab" | "Box"): Record<string, string> {
  const name = used.toLowerCase();
  const repeated = (line: (n: number) => string): string =>
    Array.from({ length: 16 }, (_, n) => line(n)).join("");
  const methods = repeated((n) => `  pick${n}(item: Ui${used}): void {\n    item.open();\n  }\n`);
  const folder = `src/feature-${index % 20}/view-${index}`;
  return {
    [`${folder}/view.ts`]: `import { Component } from '@angular/core';\n` +
      `import { Ui${used} } from 'ui';\n\n` +
      `@Component({ imports: [Ui${used}], templateUrl: './view.html' })\n` +
      `export class View${index} {\n${methods}}\n`,
    [`${folder}/view.html`]: repeated((n) =>
      `@if (a${n}) {\n  <ui-${name} [label]="a" (picked)="pick${n}($event)">x</ui-${name}>\n}\n`
    ),
    [`${folder}/view.scss`]: repeated((n) => `.a${n} {\n  @include ${name}-theme($ink: red);\n}\n`),
  };
}

function writeProject(root: string, size: number, used: "Tab" | "Box"): void {
  const files = [
    ["package.json", "{}"],
    ...Object.entries(TABLES)
      .map(([name, change]) => [`changes/${name}.json`, JSON.stringify({ changes: [change] })]),
    ...Array.from({ length: size / 3 }, (_, i) => Object.entries(component(i, used))).flat(),
  ];
  for (const [path, text] of files) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
}

/** Times a Deno command, which must print `actions` lines that start with UPDATE. */
function timeMs(cwd: string, [command, ...args]: string[], actions: number): number {
  const start = performance.now();
  const run = spawnSync(process.execPath, [command, "--config", CONFIG, ...args], { cwd });
  const time = Math.round(performance.now() - start);
  const updated = String(run.stdout).match(/^UPDATE/gm)?.length ?? 0;
  if (run.status === 0 && updated === actions) return time;
  throw new Error(`Exit ${run.status}, with ${updated} of ${actions} updates:\n${run.stderr}`);
}

const MIGRATE = ["run", "-A", CLI, "migrate", "--changes", "changes", "--dry-run"];

const rows = SIZES.map((size) => ({ size, all: Infinity, peer: Infinity, none: Infinity }));
const scratch = mkdtempSync(join(tmpdir(), "scuri-bench-"));
try {
  for (const size of SIZES) {
    for (const used of ["Tab", "Box"] as const) {
      writeProject(join(scratch, used + size), size, used);
    }
  }
  // Sizes take turns and the fastest run counts, so that a busy spell does not bend the line.
  for (let round = 0; round < RUNS; round++) {
    for (const row of rows) {
      const [related, unrelated] = ["Tab", "Box"].map((used) => join(scratch, used + row.size));
      row.all = Math.min(row.all, timeMs(related, MIGRATE, row.size));
      row.peer = Math.min(row.peer, timeMs(related, ["eval", PARSE_ONLY], 0));
      row.none = Math.min(row.none, timeMs(unrelated, MIGRATE, 0));
    }
  }
} finally {
  rmSync(scratch, { recursive: true });
}

console.log(`${cpus().length} × ${cpus()[0].model}, fastest of ${RUNS} runs\n`);
console.log("| files | all change | per added file | parsing alone | ratio | none changes |");
console.log("| --- | --- | --- | --- | --- | --- |");
rows.forEach(({ size, all, peer, none }, index) => {
  const last = rows[index - 1];
  const slope = last ? `${((all - last.all) / (size - last.size)).toFixed(2)} ms` : "";
  const cells = [size, `${all} ms`, slope, `${peer} ms`, (all / peer).toFixed(1), `${none} ms`];
  console.log(`| ${cells.join(" | ")} |`);
});
