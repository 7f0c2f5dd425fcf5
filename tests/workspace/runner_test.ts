import { deepStrictEqual, match } from "node:assert";
import { type Files, workspaceOf } from "./in_memory.ts";

const uses = (names: string[], more = {}) => ({
  "package.json": {
    devDependencies: Object.fromEntries(names.map((n) => [n, "^29.0.0"])),
    ...more,
  },
});
const types = (...names: string[]) => ({ "tsconfig.json": { compilerOptions: { types: names } } });
const target = (builder: string, options = {}) => ({
  "angular.json": { projects: { a: { root: "", architect: { test: { builder, options } } } } },
});
const vitestConfig = (test: string) => ({
  "vitest.config.ts": `export default defineConfig({ test: { ${test} } });`,
});
const UNIT_TEST = "@angular/build:unit-test";

const CASES: [string, Files, [name: string, globals: boolean, dom: boolean]][] = [
  ["a new Angular workspace", {
    ...uses(["vitest"]),
    ...target(UNIT_TEST),
    ...types("vitest/globals"),
  }, ["vitest", true, true]],
  ["Angular's builder with untyped globals", {
    ...uses(["vitest"]),
    ...target(UNIT_TEST),
    ...types("node"),
  }, ["vitest", false, true]],
  ["Angular's builder on Karma", {
    ...uses(["karma", "vitest"]),
    ...target(UNIT_TEST, { runner: "karma" }),
  }, ["jasmine", true, true]],
  ["Vitest with globals that are typed but off", {
    ...uses(["vitest"]),
    ...vitestConfig("/* globals: true */ environment: 'happy-dom'"),
    ...types("vitest/globals"),
  }, ["vitest", false, true]],
  ["Vitest with globals typed by a declaration file", {
    ...uses(["vitest"]),
    ...vitestConfig("globals: true"),
    ...types(),
    "src/env.d.ts": '/// <reference types="vitest/globals" />',
  }, ["vitest", true, false]],
  ["Vitest with a shared config", {
    ...uses(["vitest"]),
    "vitest.config.ts": "import base from './vite.config'; export default mergeConfig(base, {});",
    "vite.config.ts": "export default { test: { browser: { enabled: true } } };",
  }, ["vitest", false, true]],
  ["Vitest beside leftover Jasmine types", {
    ...uses(["vitest"]),
    ...types("jasmine"),
  }, ["vitest", false, false]],
  ["Jest beside a leftover Karma target", {
    ...uses(["jest", "@types/jest"], { jest: { preset: "jest-preset-angular" } }),
    ...target("@angular/build:karma"),
    ...types("jest"),
  }, ["jest", true, true]],
  ["Jest named by the test script while Karma is still installed", {
    ...uses(["karma", "jest"], { scripts: { test: "jest --env=jsdom" } }),
    ...target("@angular/build:karma"),
  }, ["jest", false, true]],
  ["Jest with every @types package, as TypeScript 5 has it", {
    "package.json": { devDependencies: { jest: "30", "@types/jest": "30", typescript: "5.9.3" } },
    "tsconfig.json": {},
  }, ["jest", true, false]],
  ["Jest with no @types package, as TypeScript 6 has it", {
    "package.json": { devDependencies: { jest: "30", "@types/jest": "30", typescript: "6.0.3" } },
    "tsconfig.json": {},
  }, ["jest", false, false]],
  ["Jest with globals turned off", {
    ...uses(["jest", "@types/jest"]),
    ...types("jest"),
    "jest.config.json": { injectGlobals: false },
  }, ["jest", false, false]],
  ["Jest with Nx's preset", {
    ...uses(["jest"]),
    "jest.config.ts": "export default { preset: './jest.preset.js' };",
    "jest.preset.js": "module.exports = { ...require('@nx/jest/preset').default };",
  }, ["jest", false, true]],
  ["Jest that overrides its preset's environment", {
    ...uses(["jest"]),
    "jest.config.js": "module.exports = { preset: 'jest-preset-angular', testEnvironment: 'node' }",
  }, ["jest", false, false]],
  ["Jasmine under Node", uses(["jasmine"]), ["jasmine", true, false]],
];

for (const [title, files, [name, globals, dom]] of CASES) {
  Deno.test(`detects ${title}`, () => {
    const { workspace, warnings } = workspaceOf(files);
    deepStrictEqual(workspace.project("/app/src/a.ts").runner, { name, globals, dom });
    deepStrictEqual(warnings, []);
  });
}

Deno.test("a chosen runner beats detection, and its details are still detected", () => {
  const files = { ...uses(["karma", "vitest"]), ...target("@angular/build:karma") };
  const { workspace } = workspaceOf(
    { ...files, ...vitestConfig("environment: 'jsdom'") },
    "vitest",
  );
  deepStrictEqual(workspace.project("/app/src/a.ts").runner, {
    name: "vitest",
    globals: false,
    dom: true,
  });
});

Deno.test("with no runner, that of the Angular version is assumed, with a warning", () => {
  for (const [version, name] of [["^17.0.0", "jasmine"], ["^22.0.0", "vitest"]]) {
    const { workspace, warnings } = workspaceOf({
      "package.json": { dependencies: { "@angular/core": version } },
    });
    deepStrictEqual(workspace.project("/app/a.ts").runner.name, name);
    match(warnings.join(), /--framework/);
  }
});
