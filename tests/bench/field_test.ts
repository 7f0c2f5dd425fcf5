import assert from "node:assert/strict";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { readText, writeText } from "../../bench/field/files.ts";
import type { Measure } from "../../bench/field/measures.ts";
import { runProcess } from "../../bench/field/process.ts";
import { assertSucceeded } from "../runners/assertions.ts";
import { ScratchWorkspace } from "../runners/scratch_workspace.ts";

const FIELD = fileURLToPath(new URL("../../bench/field.ts", import.meta.url));

function field(...args: string[]) {
  return runProcess(Deno.execPath(), ["run", "-A", FIELD, ...args], { cwd: "." });
}

function temporaryFolder() {
  const path = mkdtempSync(join(tmpdir(), "scuri-field-test-"));
  return { path, [Symbol.dispose]: () => rmSync(path, { recursive: true }) };
}

Deno.test("the field benchmark scores a workspace and leaves it as it was", async () => {
  using workspace = await ScratchWorkspace.create("plain-vitest");
  using work = temporaryFolder();
  workspace.write({
    "src/bell.ts": `export interface Sound { play(times: number): void }
      export class Bell {
        constructor(private sound: Sound) {}
        ring(times: number): void { this.sound.play(times); }
        protected unreachable(): void { this.sound.play(0); }
      }`,
    "src/bell.spec.ts": "the application's own",
  });

  assertSucceeded(await field(workspace.root, "--work", work.path, "--node", workspace.node));

  const measures: Measure[] = JSON.parse(readText(work.path, "report.json"));
  const scores = measures.filter(({ target }) => target).map((m) => `${m.count}/${m.total}`);
  assert.deepEqual(scores, ["1/1", "1/1", "1/1", "1/1", "1/2", "0/0", "1/2"]);
  assert.deepEqual(workspace.files(), ["src/bell.spec.ts", "src/bell.ts"]);
  assert.equal(workspace.read("src/bell.spec.ts"), "the application's own");
});

Deno.test("the field benchmark refuses a work folder that holds other files", async () => {
  using workspace = temporaryFolder();
  using work = temporaryFolder();
  writeText(workspace.path, "node_modules/a.js", "");
  writeText(work.path, "app/mine.txt", "");

  const { code, stderr } = await field(workspace.path, "--work", work.path);

  assert.equal(code, 1);
  assert.match(stderr, /not empty/);
  assert.ok(existsSync(join(work.path, "app/mine.txt")));
});
