import assert from "node:assert/strict";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { readText, writeText } from "../../bench/field/files.ts";
import { runProcess } from "../../bench/field/process.ts";
import * as library from "../../mod.ts";
import { assertSucceeded } from "../runners/assertions.ts";
import { assertDoesMainJob } from "./main_job.ts";
import { checkoutFiles, npm, scratchFolder, tarball } from "./npm_package.ts";

const NPX = Deno.build.os === "windows" ? "npx.cmd" : "npx";
const npx = (cwd: string) => (args: string[]) =>
  runProcess(NPX, ["--no-install", "scuri", ...args], { cwd });

/** Lists on stderr each file that Node loads. */
const SPY = `
const hook = 'import { writeSync } from "node:fs";' +
  'export function load(url, context, next) { writeSync(2, url + "\\\\n"); return next(url, context); }';
require("node:module").register("data:text/javascript," + encodeURIComponent(hook));
process.on("exit", () => console.error(Object.keys(require.cache).join("\\n")));
`;

Deno.test("the tarball of npm pack", async (t) => {
  using project = scratchFolder({
    "package.json": JSON.stringify({ devDependencies: { typescript: "file:host-typescript" } }),
    "host-typescript/package.json": JSON.stringify({ name: "typescript", version: "7.0.0" }),
    "host-typescript/index.js": 'throw new Error("The host\'s compiler was loaded.");',
  });
  const cwd = project.root;
  const installed = join(cwd, "node_modules/@scuri/cli");
  const node = (...args: string[]) => runProcess("node", args, { cwd });
  await npm(cwd, ["install", "--save-dev", "--ignore-scripts", await tarball()]);

  await t.step("does the main job, and never loads the host's TypeScript", async () => {
    await assertDoesMainJob(cwd, npx(cwd));
  });

  await t.step("loads neither the compiler nor the templates for help or the version", async () => {
    writeText(cwd, "spy.cjs", SPY);
    const heavy = async (...args: string[]) => {
      const run = await node("--require", "./spy.cjs", join(installed, "dist/cli.js"), ...args);
      assertSucceeded(run);
      const texts = [...run.stderr.matchAll(/\/@scuri\/cli\/(dist\/\S+)/g)]
        .map(([, path]) => readText(installed, path));
      return ["function createTypeChecker(", "var TEMPLATES = "]
        .map((mark) => texts.some((text) => text.includes(mark)));
    };
    assert.deepEqual(await heavy("--version"), [false, false]);
    assert.deepEqual(await heavy("spec", "--help"), [false, false]);
    assert.deepEqual(await heavy("autospy", "--dry-run", "--force"), [true, true]);
  });

  await t.step("is the same library, by import and by require", async () => {
    const script = `
      const names = Object.entries(scuri).map(([key, value]) => value.name ?? key);
      const tree = scuri.memoryTree({ "/a.ts": "export const one = () => 1;" });
      scuri.generateSpecs("a.ts", { tree, framework: "jest" })
        .then(() => console.log(JSON.stringify([names, tree.list("/").files])));`;
    writeText(cwd, "use.mjs", `import * as scuri from "@scuri/cli";${script}`);
    writeText(cwd, "use.cjs", `const scuri = require("@scuri/cli");${script}`);
    for (const file of ["use.mjs", "use.cjs"]) {
      const run = await node(file);
      assertSucceeded(run);
      assert.deepEqual(JSON.parse(run.stdout), [Object.keys(library), ["a.spec.ts", "a.ts"]]);
    }
  });

  await t.step("has declarations that compile alone and catch a wrong option", async () => {
    writeText(
      cwd,
      "use.mts",
      `import { analyse, generateSpecs, memoryTree, type Outline } from "@scuri/cli";
      const [outline]: readonly Outline[] = (await analyse("a.ts", { tree: memoryTree() })).subjects;
      await generateSpecs(outline.name, { framework: "mocha" });`,
    );
    const { default: ts } = await import("typescript");
    const program = ts.createProgram([join(cwd, "use.mts")], {
      strict: true,
      module: ts.ModuleKind.Node16,
      target: ts.ScriptTarget.ES2022,
      types: [],
      skipDefaultLibCheck: true,
    });
    const problems = ts.getPreEmitDiagnostics(program)
      .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, " "));
    assert.equal(problems.length, 1, problems.join("\n"));
    assert.match(problems[0], /Type '"mocha"' is not assignable/);
  });

  await t.step("ships the JSON Schemas and its libraries' licences", async () => {
    const tables = ["classes", "inputs", "outputs", "selectors", "theme-props"];
    assert.deepEqual(
      readdirSync(join(installed, "dist/schemas")).sort(),
      [...tables, "config"].map((name) => `${name}.schema.json`).sort(),
    );
    const { stdout } = await node("-p", 'require("@scuri/cli/schemas/config.schema.json").title');
    assert.equal(stdout.trim(), "SCuri configuration");
    const notices = readText(installed, "dist/THIRD-PARTY-NOTICES.txt");
    for (const name of ["typescript", "prettier", "picocolors"]) {
      assert.match(notices, new RegExp(`^${name} \\d`, "m"));
    }
  });

  await t.step("refuses an old Node in one line", async () => {
    writeText(
      cwd,
      "old.cjs",
      'Object.defineProperty(process.versions, "node", {value: "18.20.4"})',
    );
    const run = await node("--require", "./old.cjs", join(installed, "dist/cli.js"), "spec", "src");
    assert.equal(run.code, 2);
    assert.equal(
      run.output,
      "ERROR SCuri needs Node 20.12 or later, and this is Node 18.20.4. " +
        "Upgrade it, or use the standalone binary.\n",
    );
  });
});

Deno.test("an install from a Git URL builds itself and does the main job", async () => {
  using repository = scratchFolder(await checkoutFiles());
  const identity = ["-c", "user.name=test", "-c", "user.email=", "-c", "commit.gpgsign=false"];
  for (const args of [["init"], ["add", "."], [...identity, "commit", "-m", "Checkout"]]) {
    assertSucceeded(await runProcess("git", args, { cwd: repository.root }));
  }
  assert.equal(existsSync(join(repository.root, "dist")), false);

  using project = scratchFolder({ "package.json": "{}" });
  await npm(project.root, ["install", "--save-dev", `git+${pathToFileURL(repository.root)}`]);
  await assertDoesMainJob(project.root, npx(project.root));
});
