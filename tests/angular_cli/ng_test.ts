import assert from "node:assert/strict";
import { renameSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { listFiles, readText } from "../../bench/field/files.ts";
import { runPackage, runProcess } from "../../bench/field/process.ts";
import { npm, scratchFolder, tarball, unpackInto } from "../distribution/npm_package.ts";
import { setUpScuri1 } from "../migrate/scuri_1.ts";
import { assertGreen, assertSucceeded } from "../runners/assertions.ts";
import { ScratchWorkspace } from "../runners/scratch_workspace.ts";
import { ownPackages } from "./own_packages.ts";
import { WORKSPACE } from "./workspace.ts";

/** A team's own collection, which makes a component and has ours write its spec. */
const TEAM = {
  "team/collection.json": JSON.stringify({
    schematics: { page: { description: "A page.", factory: "./page.cjs", schema: "./page.json" } },
  }),
  "team/page.json": JSON.stringify({ type: "object", properties: {} }),
  "team/page.cjs": `const { chain, externalSchematic } = require("@angular-devkit/schematics");
    exports.default = () => chain([
      externalSchematic("@schematics/angular", "component", { name: "page", skipTests: true }),
      externalSchematic("@scuri/cli", "spec", { name: "/src/app/page/page.ts" }),
    ]);`,
};

Deno.test("the Angular CLI", async (t) => {
  using workspace = await ScratchWorkspace.create("angular-vitest");
  ownPackages(workspace.root);
  const shop = workspace.addCases("shop");
  const angularJson = workspace.read("angular.json").replace('"cli": {', "$& // A comment.");
  workspace.write({ ...TEAM, "angular.json": angularJson });
  const ng = async (cwd: string, ...args: string[]) => {
    const finished = await runPackage(workspace, "@angular/cli", args, { cwd });
    assertSucceeded(finished);
    return finished.output;
  };
  const spec = `${shop}/checkout.spec.ts`;

  await t.step("ng add saves a dev dependency, the helper and the collection", async () => {
    await ng(".", "add", await tarball(), "--skip-confirmation");
    assert.match(JSON.parse(workspace.read("package.json")).devDependencies["@scuri/cli"], /tgz$/);
    assert.match(workspace.read("src/auto-spy.ts"), /export function autoSpy/);
    const list =
      '"schematicCollections": [\n      "@schematics/angular",\n      "@scuri/cli"\n    ]';
    assert.equal(workspace.read("angular.json"), angularJson.replace('"npm"', `$&,\n    ${list}`));
  });

  await t.step("--dry-run writes nothing", async () => {
    const output = await ng(".", "generate", "@scuri/cli:spec", `${shop}/checkout.ts`, "--dry-run");
    assert.match(output, new RegExp(`^CREATE ${spec} `, "m"));
    assert.deepEqual(workspace.specs(), []);
  });

  await t.step("an existing spec is refused in one line", async () => {
    workspace.write({ [spec]: "mine" });
    const { code, output } = await workspace.ng("g", "spec", `${shop}/checkout.ts`);
    assert.deepEqual([code, workspace.read(spec)], [1, "mine"]);
    assert.match(output, new RegExp(`^${spec}: The spec already exists\\..*\n$`));
  });

  await t.step("--force, by alias from a subfolder, gives the terminal's bytes", async () => {
    await ng(shop, "g", "sp", "checkout", "--force");
    const generated = workspace.read(spec);
    workspace.remove(spec);
    await workspace.generate(`${shop}/checkout.ts`);
    assert.equal(generated, workspace.read(spec));
  });

  await t.step("another schematic calls ours on a component that it has only staged", async () => {
    await ng(".", "g", "./team/collection.json:page");
    assert.match(workspace.read("src/app/page/page.spec.ts"), /describe\('Page'/);
  });

  await t.step("ng test and ng build pass", async () => {
    assertGreen(await workspace.test(), ["src/app/page/page.spec.ts", spec]);
    await ng(".", "build");
  });

  await t.step("under the alias scuri, 1.x commands and defaults work in any project", async () => {
    const angular = JSON.parse(WORKSPACE["angular.json"]);
    angular.projects.admin.schematics = { "scuri:spec": { specSuffix: ".test" } };
    angular.schematics = {
      "scuri:update-custom": { classTemplate: "tools/__specFileName__.template" },
    };
    using other = scratchFolder({
      ...WORKSPACE,
      "angular.json": JSON.stringify(angular),
      "tools/__specFileName__.template":
        "/** scuri:template:lets:let <%= className %>Mark: string; */\n",
      "src/app/cart.spec.ts": "// scuri:lets\n",
    });
    await unpackInto(other.root, "scuri");
    const angularPackages = join(workspace.root, "node_modules/@angular");
    symlinkSync(angularPackages, join(other.root, "node_modules/@angular"), "junction");
    const generate = async (cwd: string, ...args: string[]) => {
      const context = { root: other.root, node: workspace.node };
      assertSucceeded(await runPackage(context, "@angular/cli", ["g", ...args], { cwd }));
    };
    await generate("src/app", "scuri:spec", "--name", "cart.ts", "--project", "admin");
    assert.match(readText(other.root, "projects/admin/src/app/cart.test.ts"), /AdminCart/);
    await generate("src/app", "scuri:update-custom", "--name", "cart.ts");
    assert.match(readText(other.root, "src/app/cart.spec.ts"), /let CartMark: string;/);
  });

  await t.step("outside a workspace, ng generate says so in one line", async () => {
    using empty = scratchFolder();
    async function assertRefused(installedIn: string) {
      const ng = join(installedIn, "node_modules/@angular/cli/bin/ng.js");
      const args = [ng, "g", "@scuri/cli:spec", "src/app/app.ts", "--force"];
      const { code, output } = await runProcess(workspace.node, args, { cwd: empty.root });
      assert.equal(code, 1);
      assert.match(output.trim(), /^.*outside a workspace\..*$/);
    }
    // The CLI also looks for a workspace around itself.
    await assertRefused(workspace.root);
    renameSync(join(workspace.root, "node_modules"), join(empty.root, "node_modules"));
    await assertRefused(empty.root);
  });
});

Deno.test("the schematics command of an older devkit, on the machine's own Node", async () => {
  const { "angular.json": _none, ...files } = WORKSPACE;
  using project = scratchFolder({ ...files, "package.json": "{}" });
  const packages = ["@angular-devkit/schematics-cli@17.3.8", `scuri@file:${await tarball()}`];
  await npm(project.root, ["install", "--save-dev", "--ignore-scripts", ...packages]);
  const schematics = (...args: string[]) =>
    runPackage({ root: project.root, node: "node" }, "@angular-devkit/schematics-cli", args);
  assertSucceeded(await schematics("scuri:autospy", "--for", "jest", "--path", "testing"));
  assertSucceeded(await schematics("scuri:spec", "src/app/cart.ts", "--framework", "jest"));
  assert.deepEqual(listFiles(project.root, "testing"), ["testing/auto-spy.ts"]);
  assert.match(readText(project.root, "src/app/cart.spec.ts"), /describe\(.Cart/);
  const again = ["scuri:spec", "--name", "src/app/cart.ts", "--framework", "jest"];
  assert.equal((await schematics(...again)).code, 1);
  assertSucceeded(await schematics(...again, "--force"));
});

Deno.test("ng update migrates a workspace of scuri@1.4.0, whose specs still pass", async () => {
  using workspace = await ScratchWorkspace.create("angular-jest");
  const { source, spec } = await setUpScuri1(workspace);
  const manifest = JSON.parse(workspace.read("package.json"));
  manifest.devDependencies["@scuri/cli"] = "^2.0.0";
  workspace.write({ "package.json": JSON.stringify(manifest, null, 2) });
  await unpackInto(workspace.root);
  const oldHelper = workspace.read("src/auto-spy.ts");
  const update = (...args: string[]) =>
    runPackage(workspace, "@angular/cli", ["update", "@scuri/cli", "--migrate-only", ...args], {
      // Or the CLI would fetch its own latest version, and run that.
      env: { NG_DISABLE_VERSION_CHECK: "1" },
    });

  assertSucceeded(await update("--from", "1.4.0"));
  const { devDependencies, scripts } = JSON.parse(workspace.read("package.json"));
  assert.deepEqual([devDependencies.scuri, scripts.spec], [
    undefined,
    "ng generate @scuri/cli:spec",
  ]);
  assert.deepEqual(
    JSON.parse(workspace.read("angular.json")).cli.schematicCollections,
    ["@schematics/angular", "@scuri/cli"],
  );
  assert.deepEqual(workspace.files("templates"), ["templates/__specFileName__.template"]);
  assert.notEqual(workspace.read("src/auto-spy.ts"), oldHelper);
  assert.match((await update("--name", "from-scuri-1")).output, /No changes made/);

  workspace.write({
    [source]: workspace.read(source).replace(/}\s*$/, "  wave() { return 1; }\n}\n"),
  });
  assertSucceeded(await workspace.ng("generate", "@scuri/cli:spec", source, "--update"));
  assert.match(workspace.read(spec), /greets a stranger[^]*\.wave\(\)/);
  assertGreen(await workspace.test([spec]), [spec]);
});
