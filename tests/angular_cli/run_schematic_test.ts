import assert from "node:assert/strict";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { normalize, virtualFs } from "@angular-devkit/core";
import { NodeJsSyncHost } from "@angular-devkit/core/node/index.js";
import { HostTree } from "@angular-devkit/schematics";
import { listFiles } from "../../bench/field/files.ts";
import { runSchematic } from "../../lib/angular_cli/run_schematic.ts";
import { scratchFolder } from "../distribution/npm_package.ts";
import { WORKSPACE } from "./workspace.ts";

/** Angular's own tree over a scratch workspace, whose root is `top` within the files. */
function workspace(files: Record<string, string> = WORKSPACE, top = ".") {
  const folder = scratchFolder(files);
  const root = join(folder.root, top);
  const tree = new HostTree(new virtualFs.ScopedHost(new NodeJsSyncHost(), normalize(root)));
  return { ...folder, ...runner(tree, root) };
}

function runner(tree: HostTree, root: string) {
  const warnings: string[] = [];
  async function run(name: string, options = {}, { cwd = ".", collection = "@scuri/cli" } = {}) {
    const context = {
      logger: { warn: (line: string) => void warnings.push(line) },
      engine: { workflow: null },
      schematic: { collection: { description: { name: collection } } },
    };
    await runSchematic(name, options, tree, context, join(root, cwd));
    return tree.actions.map(({ path }) => path.slice(1)).sort();
  }
  return { tree, run, warnings };
}

const ADMIN = "projects/admin/src/app";
const LOCATED: [cwd: string, options: object, spec: string][] = [
  [".", { name: "src/app/cart.ts" }, "src/app/cart"],
  [".", { name: "cart" }, "src/app/cart"],
  [".", { name: "cart", project: "admin" }, `${ADMIN}/cart`],
  [".", { name: "src/app/cart.ts", project: "admin" }, `${ADMIN}/cart`],
  [".", { name: `${ADMIN}/cart.ts`, project: "admin" }, `${ADMIN}/cart`],
  [".", { name: "users/*.ts", project: "admin" }, `${ADMIN}/users/list`],
  [".", { name: "button", project: "kit" }, "projects/kit/src/lib/button"],
  [`${ADMIN}/users`, { name: "list.ts" }, `${ADMIN}/users/list`],
  [`${ADMIN}/users`, { name: "." }, `${ADMIN}/users/list`],
  [`${ADMIN}/users`, { name: "..\\cart.ts" }, `${ADMIN}/cart`],
  [`${ADMIN}/users`, { name: "cart" }, `${ADMIN}/cart`],
  [`${ADMIN}/users`, { name: "/src/app/cart.ts" }, "src/app/cart"],
  [ADMIN, { name: "cart.ts", project: "shop" }, "src/app/cart"],
  [
    `${ADMIN}/users`,
    { name: "list", specRoot: "projects/admin/t" },
    "projects/admin/t/app/users/list",
  ],
];

for (const [cwd, options, spec] of LOCATED) {
  Deno.test(`in ${cwd}, ${JSON.stringify(options)} stages ${spec}.spec.ts`, async () => {
    using host = workspace();
    assert.deepEqual(await host.run("spec", options, { cwd }), [`${spec}.spec.ts`]);
    assert.deepEqual(listFiles(host.root), Object.keys(WORKSPACE).sort());
  });
}

Deno.test("a schematic fails in one line, and stages nothing", async () => {
  using host = workspace({ ...WORKSPACE, "src/app/zoo.ts": "export class {" });
  for (
    const [options, message] of [
      [{ name: "cart", project: "admn" }, /^There is no project admn\. Did you mean admin\?$/],
      [{ name: "src/app/only-shop.ts", project: "admin" }, /^projects\/admin\/.*no such file.*$/],
      [{ name: "src/app" }, /^src\/app\/zoo\.ts:1:\d+: Syntax error.*$/],
      [{ name: "cart", check: true }, /^src\/app\/cart\.spec\.ts: This file is missing.*$/],
      [{ name: "cart", framwork: "jest" }, /^spec has no option framwork\. Did you mean framework/],
    ] as const
  ) await assert.rejects(host.run("spec", options), { message });
  assert.deepEqual(host.tree.actions, []);
});

Deno.test("a schematic refuses to verify, as angular.json could ask for that", async () => {
  using project = workspace();
  await assert.rejects(project.run("spec", { name: "cart", verify: true }), /does not run code/);
  assert.deepEqual(project.tree.actions, []);
});

Deno.test("a schematic reads what the host has staged, on disk or only in memory", async () => {
  using onDisk = workspace();
  const inMemory = runner(new HostTree(), onDisk.root);
  for (const [path, text] of Object.entries(WORKSPACE)) inMemory.tree.create(path, text);
  for (const { tree, run } of [onDisk, inMemory]) {
    tree.overwrite("src/app/cart.ts", "export class Changed { size() { return 2; } }");
    tree.create("src/app/new/fresh.ts", "export class Fresh { size() { return 3; } }");
    tree.delete("src/app/only-shop.ts");
    await run("spec", { name: "/src/app" });
    assert.match(tree.readText("src/app/cart.spec.ts"), /describe\(.Changed/);
    assert.match(tree.readText("src/app/new/fresh.spec.ts"), /describe\(.Fresh/);
    assert.equal(tree.exists("src/app/only-shop.spec.ts"), false);
  }
});

Deno.test("packages and configs above the workspace count, and nothing is written there", async () => {
  using host = workspace({
    ...Object.fromEntries(Object.entries(WORKSPACE).map(([path, text]) => [`web/${path}`, text])),
    "package.json": "{}",
    ".scurirc": '{ "exclude": ["cart.ts"], "specSuffix": ".test" }',
    "node_modules/.store/rates/index.d.ts": "export interface Rates { of(code: string): number }",
    "web/src/app/only-shop.ts": `import type { Rates } from "rates";
      export const rate = (rates: Rates) => rates.of("EUR");`,
  }, "web");
  const packages = join(host.root, "node_modules");
  symlinkSync(join(packages, ".store/rates"), join(packages, "rates"), "junction");
  // A list that is not set comes from the host as an empty one.
  const staged = await host.run("spec", { name: "src", exclude: [] });
  assert.deepEqual(staged.filter((path) => path.includes("/app/")), ["src/app/only-shop.test.ts"]);
  assert.deepEqual(host.warnings, []);
  await assert.rejects(host.run("autospy", { path: "../testing" }), /outside/);
});

Deno.test("autospy writes into the project that is named, or that the user is in", async () => {
  using host = workspace();
  await host.run("autospy", { project: "kit", for: "jest" });
  await host.run("autospy", {}, { cwd: `${ADMIN}/users` });
  assert.deepEqual(await host.run("autospy", { project: "admin", path: "src/testing" }), [
    "projects/admin/src/auto-spy.ts",
    "projects/admin/src/testing/auto-spy.ts",
    "projects/kit/src/auto-spy.ts",
  ]);
});

Deno.test("ng-add sets up each project with tests, and a second run changes nothing", async () => {
  using host = workspace();
  const staged = await host.run("ng-add");
  assert.deepEqual(staged, [
    "angular.json",
    "package.json",
    "projects/admin/src/auto-spy.ts",
    "src/auto-spy.ts",
  ]);
  assert.match(host.tree.readText("package.json"), /\n {4}"@scuri\/cli": "\^2\.\d+\.\d+"\n/);
  const before = staged.map((path) => host.tree.readText(path));
  assert.deepEqual((await host.run("ng-add")).map((path) => host.tree.readText(path)), before);
});

const lines = (...text: string[]) => `\uFEFF${text.join("\r\n")}\r\n`;
const REGISTERED: [name: string, before: string, after: string, collection?: string][] = [
  [
    "keeps comments, tabs, line ends and the BOM",
    lines("{", "\t// Why.", '\t"cli": {', '\t\t"analytics": false /* off */', "\t}", "}"),
    lines(
      ...["{", "\t// Why.", '\t"cli": {', '\t\t"analytics": false, /* off */'],
      ...['\t\t"schematicCollections": [', '\t\t\t"@schematics/angular",'],
      ...['\t\t\t"@scuri/cli"', "\t\t]", "\t}", "}"],
    ),
  ],
  [
    "goes last in a list, and in a project's own",
    '{"cli":{"schematicCollections":["a"]},"projects":{"p":{"cli":{"schematicCollections":["b"]}}}}',
    '{"cli":{"schematicCollections":["a", "@scuri/cli"]},' +
    '"projects":{"p":{"cli":{"schematicCollections":["b", "@scuri/cli"]}}}}',
  ],
  [
    "keeps a comment with its entry",
    '{ "cli": { "schematicCollections": [\n    "a" // ours\n  ] } }',
    '{ "cli": { "schematicCollections": [\n    "a", // ours\n    "@scuri/cli"\n  ] } }',
  ],
  [
    "adds a missing section, after a trailing comma",
    '{\n  "version": 1,\n}',
    '{\n  "version": 1,\n  "cli": {\n    "schematicCollections": [\n' +
    '      "@schematics/angular",\n      "@scuri/cli"\n    ]\n  }\n}',
  ],
  [
    "uses the alias that it is installed under",
    '{"cli":{"schematicCollections":["a"]}}',
    '{"cli":{"schematicCollections":["a", "scuri"]}}',
    "scuri",
  ],
];

for (const [name, before, after, collection] of REGISTERED) {
  Deno.test(`registering the collection ${name}`, async () => {
    using host = workspace({ ...WORKSPACE, "angular.json": before });
    await host.run("ng-add", {}, { collection });
    assert.equal(host.tree.read("angular.json")!.toString(), after);
  });
}

Deno.test("ng-add outside an Angular workspace says what to do", async () => {
  using host = workspace({ "package.json": "{}" });
  await assert.rejects(host.run("ng-add"), { message: /^There is no angular.json.*scuri init.*$/ });
});

Deno.test("ng-add refuses a setting of the wrong kind", async () => {
  using host = workspace({ ...WORKSPACE, "angular.json": '{"cli":{"schematicCollections":"a"}}' });
  await assert.rejects(host.run("ng-add"), {
    message: "angular.json: cli.schematicCollections must be a list. Fix it.",
  });
  assert.deepEqual(host.tree.actions, []);
});

Deno.test("a schematic outside any workspace says what to do", async () => {
  using host = workspace({ "cart.ts": WORKSPACE["src/app/cart.ts"] });
  await assert.rejects(host.run("spec", { name: "cart.ts" }), {
    message: "This folder is outside a workspace. Run this where angular.json or package.json is.",
  });
});
