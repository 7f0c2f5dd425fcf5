import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { listFiles, writeText } from "../../bench/field/files.ts";
import { runProcess } from "../../bench/field/process.ts";
import { VERSION } from "../../lib/version.ts";
import { assertSucceeded } from "../runners/assertions.ts";
import { publishOnLoopback } from "./jsr_registry.ts";
import { assertDoesMainJob } from "./main_job.ts";
import { scratchFolder } from "./npm_package.ts";

Deno.test("the package that deno publish sends", async (t) => {
  using project = scratchFolder({
    "package.json": JSON.stringify({ devDependencies: { typescript: "^7.0.0" } }),
    "node_modules/typescript/package.json": JSON.stringify({
      name: "typescript",
      version: "7.0.0",
    }),
    "node_modules/typescript/index.js": 'throw new Error("The host\'s compiler was loaded.");',
  });
  await using jsr = await publishOnLoopback();
  const deno = (cwd: string, ...args: string[]) =>
    runProcess(Deno.execPath(), args, { cwd, env: jsr.env });

  await t.step("holds the sources and nothing else", () => {
    const top = listFiles(jsr.files).map((p) => p.split("/")[0]);
    assert.deepEqual(
      [...new Set(top)].filter((name) => name !== "README.md"),
      ["LICENSE", "cli.ts", "deno.json", "deno", "lib", "mod.ts"],
    );
  });

  await t.step("is the command line when it is run", async () => {
    await assertDoesMainJob(
      project.root,
      (args) => deno(project.root, "run", "-qA", "jsr:@scuri/cli", ...args),
    );
    const wrong = await deno(project.root, "run", "-qA", "jsr:@scuri/cli", "spek");
    assert.equal(wrong.code, 2);
    assert.match(wrong.output, /^ERROR There is no command spek\..*\n$/);
  });

  await t.step("installed as a command, runs in one process beside a package.json", async () => {
    using other = scratchFolder({
      "package.json": "{}",
      "scuri.config.cjs": 'console.error("relaunched:", Deno.env.has("SCURI_RELAUNCHED"));',
    });
    const command = await jsr.install();
    const scuri = (args: string[]) => runProcess(command, args, { cwd: other.root, env: jsr.env });
    assert.match((await scuri(["autospy", "--for=jest", "-d"])).output, /relaunched: false/);
    rmSync(join(other.root, "scuri.config.cjs"));
    await assertDoesMainJob(other.root, scuri);
  });

  await t.step("with less than -A, says how to run beside a package.json", async () => {
    const scuri = (flags: string[], ...args: string[]) =>
      deno(project.root, "run", "-q", ...flags, "jsr:@scuri/cli", ...args);
    const dryRun = ["autospy", "--for", "jest", "--path", "testing", "--dry-run"];
    assert.match(
      (await scuri(["-RWE"], ...dryRun)).output,
      /^ERROR .* deno run --no-config, or with -A\.\n$/,
    );
    assert.match((await scuri(["-RWE", "--no-config"], ...dryRun)).stdout, /^CREATE testing/);
    assert.equal((await scuri([], "--version")).output, `${VERSION}\n`);
  });

  await t.step("is the library when it is imported", async () => {
    writeText(
      project.root,
      "use.ts",
      `import { analyse } from "jsr:@scuri/cli";
      console.log((await analyse("src/greeter.ts")).subjects[0].name);`,
    );
    const run = await deno(
      project.root,
      "run",
      "-qA",
      "--no-config",
      "use.ts",
    );
    assertSucceeded(run);
    assert.equal(run.stdout, "Greeter\n");
  });
});
