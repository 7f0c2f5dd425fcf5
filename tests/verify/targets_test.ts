import assert from "node:assert/strict";
import * as fs from "node:fs";
import { join } from "node:path";
import { groupByTarget } from "../../lib/verify/runners/runner_list.ts";
import { ScratchWorkspace } from "../runners/scratch_workspace.ts";
import { workspaceOf } from "../workspace/in_memory.ts";
import { trialOf } from "./trial_kit.ts";

Deno.test("a monorepo's Jest projects run together only when they are set up alike", () => {
  const setups = { a: "zone()", b: "zone()", c: "zoneless()" };
  const { workspace } = workspaceOf({
    "nx.json": "{}",
    "package.json": '{ "devDependencies": { "jest": "29" } }',
    "jest.config.ts": "export default { projects: getJestProjects() };",
    "libs/bare/project.json": "{}",
    ...Object.fromEntries(
      Object.entries(setups).flatMap(([name, setup]) => [
        [`libs/${name}/project.json`, "{}"],
        [`libs/${name}/setup.ts`, setup],
        [
          `libs/${name}/jest.config.ts`,
          `export default { displayName: '${name}', setupFiles: ['<rootDir>/setup.ts'] };`,
        ],
      ]),
    ),
  });
  const [a, b, c, bare] = ["a", "b", "c", "bare"].map((name) => `/app/libs/${name}/x.spec.ts`);

  assert.deepEqual(groupByTarget(workspace, [a, b, c, bare]).map(({ specs }) => specs), [[a, b], [
    c,
  ]]);
});

Deno.test("Jest projects whose shared config names <rootDir> run apart", () => {
  const { workspace } = workspaceOf({
    "nx.json": "{}",
    "package.json": '{ "devDependencies": { "jest": "29" } }',
    "jest.config.js": "module.exports = { testMatch: ['<rootDir>/src/**/*.spec.ts'] };",
    ...Object.fromEntries(["a", "b"].flatMap((name) => [
      [`apps/${name}/project.json`, "{}"],
      [`apps/${name}/jest.config.js`, "module.exports = { ...require('../../jest.config') };"],
    ])),
  });
  const [a, b] = ["a", "b"].map((name) => `/app/apps/${name}/src/x.spec.ts`);

  assert.deepEqual(groupByTarget(workspace, [a, b]).map(({ specs }) => specs), [[a], [b]]);
});

Deno.test("Jest gets the test script's config and flags, and its hooks count as the test's", async () => {
  using workspace = await ScratchWorkspace.create("nest-jest");
  workspace.write({
    "package.json": JSON.stringify({
      type: "module",
      devDependencies: { jest: "30" },
      scripts: {
        test: "npm run lint && npm run unit",
        unit:
          "MODE=unit node --experimental-vm-modules node_modules/jest/bin/jest.js --config config/unit.json",
      },
    }),
    "config/setup.cjs": "afterEach(() => { try { require('fs').mkdirSync('out'); } catch {} });",
    "config/unit.json": JSON.stringify({
      rootDir: "..",
      testPathIgnorePatterns: ["ignored"],
      setupFilesAfterEnv: ["<rootDir>/config/setup.cjs"],
      extensionsToTreatAsEsm: [".ts"],
      transform: {
        "\\.ts$": ["ts-jest", {
          useESM: true,
          tsconfig: { module: "esnext", isolatedModules: true },
        }],
      },
    }),
  });
  await using bench = await trialOf(workspace);
  const spec = `import { expect, it } from '@jest/globals';
    it('a', () => expect([typeof import.meta.url, process.env.MODE]).toEqual(['string', 'unit']));`;
  bench.write({ "src/a.spec.ts": spec, "src/ignored.spec.ts": spec });

  const [a, ignored] = await bench.run(["src/a.spec.ts", "src/ignored.spec.ts"]);

  assert.deepEqual([a.failure, a.tests], [undefined, [{
    titles: ["a"],
    status: "passed",
    branches: [],
    escapes: ["writes the file out"],
    unhandled: [],
  }]]);
  assert.equal(ignored.failure?.kind, "no-runner");
  assert.equal(bench.trial.starts, 1);
});

Deno.test("an Nx project runs on Angular's builder, and one with no target is told apart", async () => {
  using workspace = await ScratchWorkspace.create("angular-vitest");
  const { architect: { build } } = JSON.parse(workspace.read("angular.json")).projects.app;
  workspace.remove("angular.json");
  workspace.write({
    "nx.json": "{}",
    "apps/bare/project.json": "{}",
    "apps/shop/project.json": JSON.stringify({
      name: "shop",
      sourceRoot: "apps/shop/src",
      targets: {
        build: { ...build, builder: undefined, executor: build.builder },
        test: { executor: "@nx/angular:unit-test" },
      },
    }),
    "apps/shop/tsconfig.spec.json":
      '{ "extends": "../../tsconfig.spec.json", "include": ["src/**/*.spec.ts"] }',
    "apps/shop/src/one.ts": "export const one = 1;",
  });
  await using bench = await trialOf(workspace);
  const spec = "import { one } from './one'; it('a', () => expect(one).toBe(1));";
  bench.write({ "apps/shop/src/a.spec.ts": spec, "apps/bare/src/a.spec.ts": spec });

  const [shop, bare] = await bench.run(["apps/shop/src/a.spec.ts", "apps/bare/src/a.spec.ts"]);

  assert.deepEqual(shop.tests.map(({ status }) => status), ["passed"]);
  assert.equal(bare.failure?.kind, "no-runner");
});

Deno.test("a linked package of the workspace is the mirror's, and type errors have places", async () => {
  using workspace = await ScratchWorkspace.create("plain-vitest");
  workspace.write({
    "packages/shared/package.json": '{ "name": "shared", "main": "index.ts" }',
    "packages/shared/index.ts": "export const where = 'project';",
    "src/users.spec.ts": "the user's own, which does not compile",
  });
  fs.symlinkSync(
    join(workspace.root, "packages/shared"),
    join(workspace.root, "node_modules/shared"),
    "junction",
  );
  await using bench = await trialOf(workspace);
  const spec = (line: string) =>
    `import { expect, it } from 'vitest';
import { help } from './new/help.js';
${line}`;
  const problems = async () =>
    (await bench.typeCheck(["src/a.spec.ts"])).map(({ path, line, column, message }) =>
      `${path.slice(workspace.root.length)}:${line}:${column} ${message.slice(0, 6)}`
    );

  bench.write({
    "src/a.spec.ts": spec("it(help, 1, expect, 2);"),
    "src/new/help.ts": "export const help: string = 1;",
  });
  assert.deepEqual(await problems(), [
    "/src/a.spec.ts:3:21 TS2554",
    "/src/new/help.ts:1:14 TS2322",
  ]);

  bench.write({
    "src/a.spec.ts": spec("it('a', () => expect(help).toBe('mirror'));"),
    "src/new/help.ts": "export { where as help } from 'shared';",
    "packages/shared/index.ts": "export const where: string = 'mirror';",
  });
  assert.deepEqual(await problems(), []);
  const [{ tests }] = await bench.run(["src/a.spec.ts"], "varied");
  assert.deepEqual(tests.map(({ status }) => status), ["passed"]);
});
