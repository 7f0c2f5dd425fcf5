import { createHash } from "node:crypto";
import { existsSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { readText, writeText } from "../../bench/field/files.ts";
import { runProcess } from "../../bench/field/process.ts";
import { assertSucceeded } from "../runners/assertions.ts";
import type { ScratchWorkspace } from "../runners/scratch_workspace.ts";

const FIXTURES = fileURLToPath(new URL("../fixtures/migrate/", import.meta.url));
const STAMP = "node_modules/.installed";

/** Installs scuri@1.4.0 from npm, unless it is there, and returns the package's folder. */
export async function installScuri1(): Promise<string> {
  const folder = join(FIXTURES, "scuri-1");
  using lock = await Deno.open(join(folder, ".npmrc"));
  await lock.lock(true);
  const wanted = createHash("sha256").update(readText(folder, "package-lock.json")).digest("hex");
  if (!existsSync(join(folder, STAMP)) || readText(folder, STAMP) !== wanted) {
    const npm = Deno.build.os === "windows" ? "npm.cmd" : "npm";
    const flags = ["--include=dev", "--ignore-scripts", "--prefer-offline", "--no-audit"];
    assertSucceeded(await runProcess(npm, ["ci", ...flags], { cwd: folder }));
    writeText(folder, STAMP, wanted);
  }
  return join(folder, "node_modules/scuri");
}

/** The helper that scuri@1.4.0 writes. */
export async function helperOfScuri1(runner: "jest" | "jasmine", legacy = false): Promise<string> {
  const flavour = legacy ? `${runner}-ts-2.7` : runner;
  return readText(await installScuri1(), `dist/src/autospy/files/${flavour}/auto-spy.ts.template`);
}

/**
 * Makes an `angular-jest` workspace what a user of scuri@1.4.0 has: the dependency, a script,
 * entries in `angular.json`, a 1.1-style template for functions, and the helper and spec that
 * 1.4.0 itself writes, with one test added by hand. Returns the source and its spec.
 */
export async function setUpScuri1(
  workspace: ScratchWorkspace,
): Promise<{ source: string; spec: string }> {
  symlinkSync(await installScuri1(), join(workspace.root, "node_modules/scuri"), "junction");
  const [manifest, angular, tsconfig] = ["package.json", "angular.json", "tsconfig.json"]
    .map((path) => JSON.parse(workspace.read(path)));
  manifest.devDependencies.scuri = "^1.4.0";
  manifest.scripts.spec = "ng generate scuri:spec";
  manifest.scuri = { functionTemplate: "templates/function.txt" };
  angular.cli = { ...angular.cli, schematicCollections: ["@schematics/angular", "scuri"] };
  angular.schematics = { "scuri:autospy": { for: "jest" } };
  tsconfig.compilerOptions.paths = { autoSpy: ["./src/auto-spy"] };
  const json = (value: unknown) => `${JSON.stringify(value, undefined, 2)}\n`;
  const [source, spec] = ["src/app/old/greeter.ts", "src/app/old/greeter.spec.ts"];
  workspace.write({
    "package.json": json(manifest),
    "angular.json": json(angular),
    "tsconfig.json": json(tsconfig),
    "jest.config.js": workspace.read("jest.config.js").replace(
      /^ {2}\w+:/m,
      (first) => `  moduleNameMapper: { '^autoSpy$': '<rootDir>/src/auto-spy' },\n${first}`,
    ),
    "templates/function.txt": "it.todo('<%= name %>');\n",
    "src/app/old/session.ts": readText(FIXTURES, "old/session.ts"),
    [source]: readText(FIXTURES, "old/greeter.ts"),
  });

  assertSucceeded(await workspace.ng("generate", "scuri:autospy", "--for=jest", "--path=src"));
  assertSucceeded(await workspace.ng("generate", "scuri:spec", `--name=${source}`));
  const byHand = "expect(setup().build().greet()).toBe('Hello, stranger')";
  workspace.write({
    [spec]: workspace.read(spec)
      .replace(/^describe.*\n/m, (line) => `${line}  it('greets a stranger', () => ${byHand});\n`),
  });
  return { source, spec };
}
