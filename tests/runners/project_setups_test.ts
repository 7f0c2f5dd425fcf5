import assert from "node:assert/strict";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { runPackage } from "../../bench/field/process.ts";
import { filesIn, FORMAT_1 } from "../compatibility/stored_projects.ts";
import { assertSucceeded } from "./assertions.ts";
import { installWorkspace } from "./install.ts";
import { ScratchWorkspace } from "./scratch_workspace.ts";

const PLAIN = filesIn(join(FORMAT_1, "sources/plain"));
const THEME = `export class Theme {
  apply(name: string): void {
    document.title = name;
  }
}`;
const PLACE = "export function inBrowser(): boolean { return typeof document !== 'undefined'; }";

/** Starts the runner as its user would, so that it is the project's config that finds the specs. */
async function passing(workspace: ScratchWorkspace, runner: "jest" | "vitest", env = {}) {
  const args = runner === "jest" ? ["--json", "--runInBand"] : ["run", "--reporter=json"];
  const finished = await runPackage(workspace, runner, [...args, "--outputFile=out.json"], { env });
  assertSucceeded(finished);
  const { testResults, numTodoTests } = JSON.parse(workspace.read("out.json"));
  assert.equal(numTodoTests, 0);
  return testResults.map(({ name }: { name: string }) => name.slice(workspace.root.length + 1))
    .sort();
}

async function generate(workspace: ScratchWorkspace, ...args: string[]) {
  const finished = await workspace.scuri("spec", ...args, "--json");
  assertSucceeded(finished);
  return JSON.parse(finished.stdout).warnings.map(({ message }: { message: string }) => message);
}

Deno.test("Jest runs the specs of a Nest server beside Angular, named for its testRegex", async () => {
  using workspace = await ScratchWorkspace.create("nest-jest");
  const angular = join(await installWorkspace("angular-vitest"), "node_modules/@angular");
  symlinkSync(angular, join(workspace.root, "node_modules/@angular"), "junction");
  workspace.addCases("nest", ["tallies.service.ts"]);
  workspace.write({
    "package.json": workspace.read("package.json").replace(".spec", ".test"),
    "web/badge.ts": `import { signal } from '@angular/core';
      export const size = signal(1);
      export interface Badge { label: string }`,
    "src/label.ts": `import { Badge } from '../web/badge';
      export function label(badge: Badge): string { return badge.label; }`,
  });
  assert.deepEqual(await generate(workspace, "src"), []);
  assert.deepEqual(await passing(workspace, "jest"), [
    "src/app/nest/tallies.service.test.ts",
    "src/label.test.ts",
  ]);
});

Deno.test("Jest runs specs as ES modules, with a new helper and beside the release's", async () => {
  using workspace = await ScratchWorkspace.create("nest-jest");
  const sources = Object.entries(PLAIN).flatMap(([name, text]) =>
    ["new", "old"].map((at) => [`src/${at}/${name}`, text.replace("'./model'", "'./model.js'")])
  );
  const { jest: _config, ...manifest } = JSON.parse(workspace.read("package.json"));
  workspace.write({
    ...Object.fromEntries(sources),
    "package.json": JSON.stringify({ ...manifest, type: "module" }),
    "jest.config.js": `import { createDefaultEsmPreset } from 'ts-jest';
      export default { ...createDefaultEsmPreset(), moduleNameMapper: { '^(\\\\..*)\\\\.js$': '$1' } };`,
    "src/old/auto-spy.ts": filesIn(join(FORMAT_1, "projects/nest-jest"))["src/auto-spy.ts"],
    "src/old/.scurirc": '{ "autoSpyLocation": "./auto-spy.ts" }',
    "src/new/.scurirc": '{ "autoSpyLocation": "./auto-spy.ts" }',
  });
  const [warning, ...others] = await generate(workspace, "src");
  assert.match(warning, /old\/auto-spy\.ts: This helper needs a global jest/);
  assert.deepEqual(others, []);

  const reminder = PLAIN["reminder.ts"].replace(
    "  later(",
    "  soon(): void {\n    setTimeout(() => this.sent++, 5);\n  }\n\n  later(",
  );
  workspace.write({ "src/new/reminder.ts": reminder });
  assert.deepEqual(await generate(workspace, "src/new", "--update"), []);
  assert.match(workspace.read("src/new/reminder.spec.ts"), /describe\('soon'/);

  assertSucceeded(await workspace.typeCheck());
  const run = await passing(workspace, "jest", { NODE_OPTIONS: "--experimental-vm-modules" });
  assert.deepEqual([run, run.length], [workspace.specs(), 6]);
});

Deno.test("Vitest runs the specs of its projects, each by its own names and environment", async () => {
  using workspace = await ScratchWorkspace.create("angular-vitest");
  for (const path of ["angular.json", "tsconfig.spec.json", "src"]) workspace.remove(path);
  workspace.write({
    "package.json": JSON.stringify({ type: "module", scripts: { test: "vitest" } }),
    "vitest.config.ts": `import { defineConfig } from 'vitest/config';
      export default defineConfig({ test: { projects: [
        { test: { name: 'server', include: ['src/server/**/*.unit.ts'] } },
        { test: { name: 'web', include: ['src/web/**/*.test.ts'], environment: 'jsdom', globals: true } },
      ] } });`,
    "tsconfig.json": JSON.stringify({
      compilerOptions: { module: "preserve", skipLibCheck: true, types: ["vitest/globals"] },
      include: ["src"],
    }),
    "src/web/reminder.ts": PLAIN["reminder.ts"],
    "src/web/theme.ts": THEME,
    "src/web/place.ts": PLACE,
    "src/server/reminder.ts": PLAIN["reminder.ts"],
    "src/server/place.ts": PLACE,
  });
  assert.deepEqual(await generate(workspace, "src/web", "src/server"), []);
  assertSucceeded(await workspace.typeCheck());
  assert.deepEqual(await passing(workspace, "vitest"), [
    "src/server/place.unit.ts",
    "src/server/reminder.unit.ts",
    "src/web/place.test.ts",
    "src/web/reminder.test.ts",
    "src/web/theme.test.ts",
  ]);
});
