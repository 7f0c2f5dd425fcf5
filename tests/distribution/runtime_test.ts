import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { runProcess } from "../../bench/field/process.ts";
import { unsupportedRuntime } from "../../lib/terminal/runtime.ts";
import { VERSION } from "../../lib/version.ts";
import { REPOSITORY, scratchFolder } from "./npm_package.ts";

Deno.test("a runtime is refused only when it is too old", () => {
  assert.equal(unsupportedRuntime({ node: "20.12.0" }), undefined);
  assert.equal(unsupportedRuntime({ node: "22.0.0" }), undefined);
  assert.equal(unsupportedRuntime({ node: "18.0.0", deno: "2.9.6" }), undefined);
  assert.match(unsupportedRuntime({ node: "20.9.0" })!, /needs Node 20.12 .* is Node 20\.9\.0\./);
  assert.match(unsupportedRuntime({ node: "20.11.1", deno: "1.46.3" })!, /needs Deno 2.0 /);
});

Deno.test("a missing permission is one line, and only for a run that needs it", async () => {
  using project = scratchFolder({ "package.json": "{}" });
  const scuri = async (flags: string[], ...args: string[]) => {
    const entry = [`--config=${join(REPOSITORY, "deno.json")}`, join(REPOSITORY, "mod.ts")];
    const { code, output } = await runProcess(
      Deno.execPath(),
      ["run", "--quiet", ...flags, ...entry, ...args],
      { cwd: project.root },
    );
    return [code, output] as const;
  };
  const lacks = (
    flags: string,
  ) => [2, `ERROR SCuri lacks a permission of Deno. Run it again with ${flags}, or with -A.\n`];
  const autospy = ["autospy", "--for", "jest"];

  assert.deepEqual(await scuri([], "--version"), [0, `${VERSION}\n`]);
  assert.match((await scuri([], "spek"))[1], /^ERROR There is no command spek\./);
  assert.deepEqual(await scuri([], ...autospy), lacks("--allow-read --allow-write --allow-env"));
  assert.deepEqual(await scuri(["-R", "-E"], ...autospy), lacks("--allow-write"));
  assert.deepEqual(
    await scuri(["-R", "-E"], "spec", ".", "--verify", "--dry-run"),
    lacks("--allow-write --allow-run"),
  );
  assert.equal((await scuri(["-R", "-E"], ...autospy, "--dry-run"))[0], 0);
  assert.deepEqual(readdirSync(project.root), ["package.json"]);

  assert.equal((await scuri(["-R", "-E", "--allow-write=."], ...autospy))[0], 0);
  assert.deepEqual(readdirSync(project.root).sort(), ["auto-spy.ts", "package.json"]);
});
