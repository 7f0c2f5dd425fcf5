import assert from "node:assert/strict";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { writeText } from "../../bench/field/files.ts";
import { blame } from "../../bench/field/runners/run_past_crashes.ts";
import { groupSpecs } from "../../bench/field/runners/run_specs.ts";

const SPECS = ["src/a.spec.ts", "src/b.spec.ts"];

function blamed(...lines: string[]) {
  return blame(lines.join("\n"), SPECS).map(({ file, message }) => [file, message.split("\n")[0]]);
}

Deno.test("a build error goes to the spec beside the file it names; a warning to none", () => {
  const found = blamed(
    "✘ [ERROR] NG8001: unknown element",
    "    src/b.html:1:0:",
    "▲ [WARNING] NG8113: unused import",
    "    src/a.ts:4:2:",
  );
  assert.deepEqual(found, [["src/b.spec.ts", "NG8001: unknown element"]]);
});

Deno.test("a crash goes to the spec in its stack, else to the last that finished", () => {
  const crash = (frame: string) =>
    blamed("PASS src/a.spec.ts", "TypeError: late", `    at ${frame}:1:1`, "", "Node.js v24.0.0");
  assert.deepEqual(crash("/app/src/b.ts"), [["src/b.spec.ts", "unhandled TypeError: late"]]);
  assert.deepEqual(crash("/app/rxjs.js"), [["src/a.spec.ts", "unhandled TypeError: late"]]);
});

Deno.test("a monorepo's Jest projects run together only when they are set up alike", () => {
  const root = mkdtempSync(join(tmpdir(), "scuri-monorepo-"));
  try {
    writeText(root, "jest.config.ts", "export default { projects: getJestProjects() };");
    writeText(root, "libs/bare/index.ts", "");
    for (const [name, setup] of [["a", "zone()"], ["b", "zone()"], ["c", "zoneless()"]]) {
      writeText(root, `libs/${name}/setup.ts`, setup);
      writeText(
        root,
        `libs/${name}/jest.config.ts`,
        `export default {
          displayName: '${name}', preset: '../../preset.js', setupFiles: ['<rootDir>/setup.ts'],
        };`,
      );
    }
    const groups = groupSpecs({ root }, ["a", "b", "c", "bare"].map((n) => `libs/${n}/x.spec.ts`));
    assert.deepEqual(groups.map(({ suites }) => suites.map(({ config }) => config)), [
      ["libs/a/jest.config.ts", "libs/b/jest.config.ts"],
      ["libs/c/jest.config.ts"],
      [],
    ]);
  } finally {
    rmSync(root, { recursive: true });
  }
});
