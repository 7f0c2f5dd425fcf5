import assert from "node:assert/strict";
import { join } from "node:path";
import { readText } from "../../bench/field/files.ts";
import { runProcess } from "../../bench/field/process.ts";
import { OLDEST_NODE } from "../../lib/terminal/runtime.ts";
import { VERSION } from "../../lib/version.ts";
import { REPOSITORY } from "./npm_package.ts";

const [deno, denoLock, npm, npmLock] = [
  "deno.json",
  "deno.lock",
  "package.json",
  "package-lock.json",
]
  .map((name) => JSON.parse(readText(REPOSITORY, name)));

Deno.test("npm and JSR get the same name, version and licence", () => {
  for (const { name, version, license } of [deno, npm, npmLock.packages[""]]) {
    assert.deepEqual([name, version, license], ["@scuri/cli", VERSION, "MIT"]);
  }
  assert.equal(npm.engines.node, `>=${OLDEST_NODE}`);
});

Deno.test("package.json asks for what lib/ imports, in the ranges of deno.json", async () => {
  const args = ["info", "--json", join(REPOSITORY, "mod.ts")];
  const graph = JSON.parse((await runProcess(Deno.execPath(), args, { cwd: REPOSITORY })).stdout);
  const imported: string[] = graph.modules
    .flatMap((module: { dependencies?: object[] }) => module.dependencies ?? [])
    .flatMap(({ specifier }: { specifier: string }) =>
      /^(?!\.|node:)(@[^/]+\/)?[^/]+/.exec(specifier)?.[0] ?? []
    );
  const ranges = [...imported, "esbuild"]
    .map((name) => [name, deno.imports[name].slice(`npm:${name}@`.length)]);
  assert.deepEqual(npm.devDependencies, Object.fromEntries(ranges));
  assert.equal(npm.dependencies, undefined);
});

Deno.test("the npm build and the binary lock the same versions", () => {
  const inDeno = new Set(
    Object.keys(denoLock.npm).map((key) => key.replace(/(@\d[^_]*)_.*/, "$1")),
  );
  const inNpm = Object.entries<{ version: string }>(npmLock.packages).filter(([path]) => path)
    .map(([path, { version }]) => `${path.split("node_modules/").at(-1)}@${version}`);
  assert.deepEqual(inNpm.filter((locked) => !inDeno.has(locked)), []);
});

Deno.test("the lock files name no registry", () => {
  for (const lock of [denoLock, npmLock]) {
    assert.doesNotMatch(JSON.stringify(lock), /"(resolved|tarball)":/);
  }
});
