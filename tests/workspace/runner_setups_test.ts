import { deepStrictEqual, match, strictEqual } from "node:assert";
import { type Files, utf16, workspaceOf } from "./in_memory.ts";

const manifest = (devDependencies: object, more = {}) => ({
  "package.json": { devDependencies, ...more },
});
const JEST = manifest({ jest: "30", "@types/jest": "30", typescript: "5.9.3" });
const VITEST = manifest({ vitest: "5" });
const vitest = (test: string) => ({
  ...VITEST,
  "vitest.config.ts": `import { configDefaults, defineConfig } from 'vitest/config';
    export default defineConfig({ test: { ${test} } });`,
});
const jest = (config: string) => ({ ...JEST, "jest.config.js": `module.exports = { ${config} };` });
const angular = (builder: string, options: object) => ({
  ...manifest({ karma: "6", vitest: "4" }),
  "src/main.ts": "",
  "angular.json": {
    projects: { a: { root: "", sourceRoot: "src", architect: { test: { builder, options } } } },
  },
});

// The name is what a new spec of src/a.ts is called, and undefined where the runner finds none.
const NAMES: [string, Files, string | undefined][] = [
  ["Vitest's default", VITEST, ".spec"],
  ["an include", vitest("include: ['src/**/*.test.ts']"), ".test"],
  ["an include of both", vitest("include: ['./src/**/*.{test,spec}.ts']"), ".spec"],
  ["an include of coverage", vitest("coverage: { include: ['lib/**'] }"), ".spec"],
  ["an exclude", vitest("exclude: [...configDefaults.exclude, '**/*.spec.ts']"), ".test"],
  ["a negated include", vitest("include: ['**/*.{spec,test}.ts', '!**/*.spec.*']"), ".test"],
  ["a suffix of its own", vitest("include: ['**/*.unit.test.ts']"), ".unit.test"],
  ["end-to-end specs alone", vitest("include: ['**/*.e2e-spec.ts']"), undefined],
  ["another folder", vitest("dir: 'test'"), undefined],
  ["an include that takes a run", vitest("include: process.env.ONLY.split(',')"), ".spec"],
  ["a function, a variable and a merge", {
    ...VITEST,
    "base.ts": "export const shared = (end) => ({ test: { include: [`**/*.${end}.ts`] } });",
    "vitest.config.mts": `import { shared } from './base.js';
      const config = defineConfig(async () => { return mergeConfig(shared('test'), {}); });
      export { config as default };`,
  }, ".test"],
  ["a config that imports itself and recurses", {
    ...VITEST,
    "vitest.config.ts": `import own from './vitest.config';
      function again() { return [again(), again()]; }
      export default { ...own, test: { include: ['**/*.test.ts'], name: again() } };`,
  }, ".test"],
  ["a config in UTF-16", {
    ...VITEST,
    "vitest.config.ts": utf16("export default { test: { include: ['**/*.test.ts'] } };"),
  }, ".test"],
  ["the script that the test script runs", {
    ...manifest({ vitest: "5" }, { scripts: { test: "npm run unit", unit: "vitest -c unit.ts" } }),
    "unit.ts": "export default { test: { include: ['**/*.test.ts'] } };",
  }, ".test"],
  ["the runner's own command among several", {
    ...manifest({ vitest: "5" }, {
      scripts: { test: "eslint -c lint.ts && npm run unit -- -c 'my unit.ts'", unit: "vitest" },
    }),
    "lint.ts": "export default {};",
    "my unit.ts": "export default { test: { include: ['**/*.test.ts'] } };",
  }, ".test"],
  ["testMatch", jest("testMatch: ['<rootDir>/src/**/*.test.[jt]s']"), ".test"],
  ["a negated testMatch", jest("testMatch: ['**/*.(spec|test).ts', '!**/*.spec.ts']"), ".test"],
  ["testRegex", jest("testRegex: '_test\\\\.ts$'"), "_test"],
  ["testRegex in package.json", {
    ...manifest({ jest: "30" }, { jest: { rootDir: "src", testRegex: ["\\.test\\.ts$"] } }),
  }, ".test"],
  ["ignored paths", jest("testPathIgnorePatterns: ['<rootDir>/src/.*spec']"), ".test"],
  ["roots", jest("roots: ['<rootDir>/test']"), undefined],
  ["__tests__ alone", jest("testMatch: ['**/__tests__/**/*.ts']"), undefined],
  ["a local preset", {
    ...jest("preset: './tools'"),
    "tools/jest-preset.js": "exports.testMatch = ['**/*.test.ts'];",
  }, ".test"],
  ["a key that is set afterwards", {
    ...JEST,
    "jest.config.ts": "const c: Config = {}; c.testMatch = ['**/*.test.ts']; export default c;",
  }, ".test"],
  ["Jest's projects", {
    ...jest("projects: ['<rootDir>/jest.*.json']"),
    "jest.unit.json": { testMatch: ["**/*.test.ts"] },
  }, ".test"],
  ["Angular's Vitest", angular("@angular/build:unit-test", { include: ["**/*.test.ts"] }), ".test"],
  ["Angular's Karma", angular("@angular/build:karma", { include: ["src/**/*.test.ts"] }), ".test"],
  ["a folder of Angular's", angular("@angular/build:karma", { include: ["src/b/"] }), undefined],
  ["Jasmine's spec_files", {
    ...manifest({ jasmine: "5" }),
    "spec/support/jasmine.json": { spec_dir: "src", spec_files: ["**/*.test.ts"] },
  }, ".test"],
];

for (const [title, files, suffix] of NAMES) {
  Deno.test(`a spec is named for ${title}`, () => {
    const root = "/my [app] (1)";
    const { workspace, warnings } = workspaceOf(files, undefined, root);
    const named = (end: string) => `${root}/src/a${end}.ts`;
    strictEqual(workspace.testing(named("")).found(named)[0], suffix && named(suffix));
    deepStrictEqual(warnings, []);
  });
}

const NODE = "{ test: { include: ['src/server/**/*.spec.ts'], environment: 'node' } }";
const WEB = "{ test: { include: ['src/web/**/*.spec.ts'], environment: 'jsdom' } }";
const INHERITS = "{ test: { include: ['src/web/**/*.spec.ts'] } }";

// Whether src/server and src/web have a DOM.
const ENVIRONMENTS: [string, Files, [boolean, boolean]][] = [
  ["inline projects", vitest(`projects: [${WEB}, ${NODE}]`), [false, true]],
  ["projects that inherit, as in Vitest 5", {
    ...vitest(`environment: 'jsdom', projects: [${NODE}, ${INHERITS}]`),
  }, [false, true]],
  ["projects that do not, as in Vitest 4", {
    ...vitest(`environment: 'jsdom', projects: [${NODE}, ${INHERITS}]`),
    ...manifest({ vitest: "4" }),
  }, [false, false]],
  ["a project that extends a file", {
    ...vitest(`projects: [${NODE}, { extends: './dom.ts', ...${INHERITS} }]`),
    "dom.ts": "export default { test: { browser: { enabled: true } } };",
  }, [false, true]],
  ["projects in folders", {
    ...vitest("environment: 'jsdom', projects: ['src/*']"),
    "src/server/a.ts": "",
    "src/web/vite.config.ts": "export default { test: { environment: 'happy-dom' } };",
  }, [false, true]],
  ["projects in files", {
    ...vitest("projects: ['./vitest.*.config.ts']"),
    "vitest.node.config.ts": `export default defineProject(${NODE});`,
    "vitest.web.config.ts": `export default defineProject(${WEB});`,
  }, [false, true]],
  ["a workspace file", {
    ...manifest({ vitest: "2" }),
    "vitest.workspace.ts": `export default defineWorkspace([${WEB}, ${NODE}]);`,
  }, [false, true]],
  ["environmentMatchGlobs", vitest("environmentMatchGlobs: [['src/web/**', 'jsdom']]"), [
    false,
    true,
  ]],
  ["two projects that run one spec", vitest(`projects: [${WEB}, { test: {} }]`), [false, false]],
  ["Jest's projects", {
    ...jest(
      `projects: [{ roots: ['src/web'], testEnvironment: 'jsdom' }, { rootDir: 'src/server' }]`,
    ),
  }, [false, true]],
];

for (const [title, files, expected] of ENVIRONMENTS) {
  Deno.test(`each source gets its own environment under ${title}`, () => {
    const { workspace } = workspaceOf(files);
    const doms = ["server", "web"].map((at) => workspace.project(`/app/src/${at}/a.ts`).runner.dom);
    deepStrictEqual(doms, expected);
  });
}

Deno.test("only the Vitest project that has the set-up file has Angular set up", () => {
  const { workspace } = workspaceOf({
    ...vitest(`projects: [${NODE}, { test: { include: ['src/web/**'], setupFiles: 'setup.js' } }]`),
    "setup.js": "setupTestBed();",
  });
  const ready = ["server", "web"].map((at) =>
    workspace.project(`/app/src/${at}/a.ts`).setsUpAngular
  );
  deepStrictEqual(ready, [false, true]);
});

const FLAG = "NODE_OPTIONS=--experimental-vm-modules";
const flagged = manifest({ jest: "30" }, { scripts: { test: `${FLAG} jest` } });
const ESM = "extensionsToTreatAsEsm: ['.ts']";

const MODULES: [string, Files, boolean][] = [
  ["extensionsToTreatAsEsm", { ...jest(ESM), ...flagged }, true],
  ["a preset by name", { ...jest("preset: 'ts-jest/presets/default-esm'"), ...flagged }, true],
  ["ts-jest's factory", {
    ...flagged,
    "jest.config.ts": `import { createDefaultEsmPreset } from 'ts-jest';
      export default { ...createDefaultEsmPreset({ tsconfig: 'a.json' }) } satisfies Config;`,
  }, true],
  ["Angular's preset", {
    ...flagged,
    "jest.config.mjs": `import presets from 'jest-preset-angular/presets/index.js';
      export default presets.createEsmPreset();`,
  }, true],
  ["a package of modules", {
    ...manifest({ jest: "30" }, { type: "module", jest: { extensionsToTreatAsEsm: [".ts"] } }),
  }, true],
  ["a flag in .npmrc", { ...jest(ESM), ".npmrc": "node-options=--experimental-vm-modules" }, true],
  ["Angular's own Jest builder", {
    ...angular("@angular-devkit/build-angular:jest", {}),
    ...JEST,
  }, true],
  ["a config without the flag", jest(ESM), false],
  ["the flag without a config", { ...jest("preset: 'ts-jest'"), ...flagged }, false],
  ["a set-up file that makes the global", {
    ...jest(`${ESM}, setupFilesAfterEnv: ['<rootDir>/setup.ts']`),
    ...flagged,
    "setup.ts": "import { jest } from '@jest/globals';\n(globalThis as any).jest = jest;",
  }, false],
];

for (const [title, files, imports] of MODULES) {
  Deno.test(`jest is ${imports ? "imported" : "global"} with ${title}`, () => {
    const { runner } = workspaceOf(files).workspace.project("/app/src/a.ts");
    deepStrictEqual([runner.name, runner.importsJest === true], ["jest", imports]);
  });
}

Deno.test("a server beside an Angular application gets its own runner", () => {
  const both = {
    ...angular("@angular/build:karma", {}),
    ...manifest({ karma: "6", jest: "30" }, { scripts: { test: "ng test && jest" } }),
    "jest.config.js": "module.exports = { roots: ['server'] };",
  };
  for (const files of [both, { ...both, "server/tsconfig.json": {} }]) {
    const { workspace } = workspaceOf(files);
    const runners = ["src", "server"].map((at) => workspace.project(`/app/${at}/a.ts`).runner);
    deepStrictEqual(runners.map(({ name, dom }) => [name, dom]), [["jasmine", true], [
      "jest",
      false,
    ]]);
  }
});

Deno.test("a runner that is not supported is named", () => {
  const scripted = (test: string, more = {}) => manifest(more, { scripts: { test } });
  const cases: [Files, string][] = [
    [manifest({ mocha: "11" }), "Mocha"],
    [scripted("nyc mocha -r ts-node/register", { vitest: "5" }), "Mocha"],
    [scripted("tsc && node --import tsx --test src"), "node:test"],
    [scripted("tsx --test"), "node:test"],
    [scripted("bun test"), "Bun's test runner"],
    [manifest({ ava: "6" }), "AVA"],
  ];
  for (const [files, name] of cases) {
    const { workspace, warnings } = workspaceOf(files);
    strictEqual(workspace.project("/app/a.ts").runner.name, "vitest");
    strictEqual(warnings.length, 1);
    match(warnings[0], new RegExp(`run on ${name}, which is not supported`));
  }
  for (
    const [files, chosen] of [[scripted("vitest && mocha e2e")], [cases[0][0], "jest"]] as const
  ) {
    const { workspace, warnings } = workspaceOf(files, chosen);
    strictEqual(workspace.project("/app/a.ts").runner.name, chosen ?? "vitest");
    deepStrictEqual(warnings, []);
  }
});

Deno.test("a runner's config is never run", () => {
  const { workspace } = workspaceOf(
    jest("a: (globalThis.hasRun = true), testEnvironment: 'jsdom'"),
  );
  strictEqual(workspace.project("/app/a.ts").runner.dom, true);
  strictEqual("hasRun" in globalThis, false);
});

const TSCONFIGS = {
  "tsconfig.json": { compilerOptions: { strict: false } },
  "tools/unit.json": { compilerOptions: { strict: true } },
};

// Whether specs are compiled strictly under each Jest config.
const STRICT: [string, boolean][] = [
  ["transform: { '\\\\.ts$': ['ts-jest', { tsconfig: '<rootDir>/tools/unit.json' }] }", true],
  ["transform: { '\\\\.ts$': ['jest-preset-angular', { tsconfig: 'tools/unit.json' }] }", true],
  ["transform: { '\\\\.ts$': ['ts-jest', { tsconfig: { strict: true } }] }", true],
  ["rootDir: 'src', globals: { 'ts-jest': { tsConfig: '<rootDir>/../tools/unit.json' } }", true],
  ["transform: { '\\\\.js$': ['ts-jest', { tsconfig: 'tools/unit.json' }] }", false],
  ["globals: { 'ts-jest': { tsconfig: 'tools/gone.json' } }", false],
  ["globals: { 'ts-jest': { tsconfig: process.env.TSCONFIG } }", false],
];

Deno.test("the tsconfig of Jest's transformer is that of a source and of its spec", () => {
  for (const [config, strict] of STRICT) {
    const { workspace } = workspaceOf({ ...jest(config), ...TSCONFIGS });
    for (const path of ["/app/src/a.ts", "/app/src/a.spec.ts"]) {
      strictEqual(workspace.project(path).compilerOptions.strict, strict, config);
    }
  }
});

Deno.test("a spec with a suffix of the config's own is known by its path", () => {
  const { workspace } = workspaceOf(vitest(`projects: [
    { test: { include: ['**/*.spec.ts'], environment: 'node' } },
    { test: { include: ['**/*.unit.ts'], environment: 'jsdom' } },
  ]`));
  strictEqual(workspace.project("/app/src/a.unit.ts").runner.dom, true);
  strictEqual(workspace.project("/app/src/a.ts").runner.dom, false);
});
