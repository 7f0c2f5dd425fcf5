import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import ts from "typescript";
import { runProcess } from "../../bench/field/process.ts";
import { PERMISSION_FLAGS } from "../../lib/terminal/runtime.ts";
import { assertSucceeded } from "../runners/assertions.ts";
import { ScratchWorkspace } from "../runners/scratch_workspace.ts";
import { assertDoesMainJob } from "./main_job.ts";
import { REPOSITORY, scratchFolder } from "./npm_package.ts";

const BINARY = Deno.env.get("SCURI_BIN");

/** Runs the binary where there is one, and otherwise the source with the binary's permissions. */
function confined(cwd: string) {
  const config = `--config=${join(REPOSITORY, "deno.json")}`;
  const entry = join(REPOSITORY, "deno/standalone.ts");
  const source = ["run", "--no-prompt", config, ...PERMISSION_FLAGS, entry];
  return (args: string[], env = {}) =>
    runProcess(BINARY || Deno.execPath(), [...BINARY ? [] : source, ...args], { cwd, env });
}

// With `deno` in the place of `denort` the result does not run, but it holds the same files.
Deno.test("deno task compile embeds what a run reads", { ignore: Boolean(BINARY) }, async () => {
  using folder = scratchFolder();
  const compiled = await runProcess(
    Deno.execPath(),
    ["task", "compile", "--output", join(folder.root, "scuri")],
    { cwd: REPOSITORY, env: { DENORT_BIN: Deno.execPath() } },
  );
  assertSucceeded(compiled);
  for (const name of ["embedded_templates.ts", "typescript/", "prettier/", "@angular/compiler/"]) {
    assert.ok(compiled.output.includes(`─ ${name}`), name);
  }
  assert.doesNotMatch(compiled.output, /esbuild|fast-check|devkit\/schematics|─ tests/);

  const bytes = readFileSync(join(folder.root, readdirSync(folder.root)[0]));
  const start = bytes.lastIndexOf('"permissions":{"allow');
  const permissions = JSON.parse(
    bytes.toString("utf8", start + '"permissions":'.length, bytes.indexOf("}", start) + 1),
  );
  const { allow_import: _overruled, ...set } = permissions;
  assert.deepEqual(
    Object.fromEntries(Object.entries(set).filter(([, value]) => value)),
    {
      allow_env: [],
      allow_read: [],
      allow_run: [],
      allow_sys: ["uid"],
      allow_write: [],
      deny_import: [],
    },
  );

  const libs = dirname(ts.getDefaultLibFilePath({}));
  const names = readdirSync(libs).filter((name) => /^lib\b.*\.d\.ts$/.test(name));
  assert.ok(names.length > 50);
  // Deno has typings of its own, so the search starts where its executable ends.
  const embedded = bytes.subarray(start);
  assert.deepEqual(names.filter((name) => !embedded.includes(readFileSync(join(libs, name)))), []);
});

Deno.test("the binary's permissions are enough for the main job and a dry run", async () => {
  using project = scratchFolder({ "package.json": "{}" });
  const scuri = confined(project.root);
  await assertDoesMainJob(project.root, scuri);
  assertSucceeded(await scuri(["autospy", "--path", "testing", "--dry-run"]));
});

Deno.test("the binary's permissions let no config start a process", async () => {
  using project = scratchFolder({
    "package.json": "{}",
    "cart.ts": "export const one = () => 1;",
    "scuri.config.cjs": 'new Deno.Command("git", { args: ["--version"] }).outputSync();',
  });
  for (const args of [["autospy", "--for", "jest"], ["spec", "cart.ts", "--verify=false"]]) {
    const { code, output } = await confined(project.root)(args);
    assert.equal(code, 2);
    assert.match(output, /^ERROR scuri.config.cjs: This config failed to load \(Requires run acc/);
  }
});

Deno.test("the binary's permissions are enough to verify", async () => {
  using workspace = await ScratchWorkspace.create("plain-vitest");
  workspace.write({
    "src/day.ts": "export const day = (d: Date) => d.toISOString().slice(0, 10);",
  });
  const finished = await confined(workspace.root)(["spec", "src/day.ts", "--verify"], {
    PATH: dirname(workspace.node),
  });
  assertSucceeded(finished);
  assert.match(workspace.read("src/day.spec.ts"), /toBe\(.2020-01-15.\)/);
});

Deno.test("the binary needs no Node or Deno", { ignore: !BINARY }, async () => {
  using project = scratchFolder({ "package.json": "{}" });
  const env = { PATH: "", DENO_DIR: join(project.root, ".empty") };
  await assertDoesMainJob(
    project.root,
    (args) => runProcess(BINARY!, args, { cwd: project.root, env }),
  );
});
