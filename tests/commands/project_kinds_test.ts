import { deepStrictEqual, doesNotMatch, match, strictEqual } from "node:assert";
import type { Files } from "../workspace/in_memory.ts";
import { runSpec } from "./run_spec.ts";

const TWICE = "export function twice(n: number) { return n * 2; }";
const GREETER = `export interface Mailer { send(to: string): void }
  export class Greeter { constructor(private mailer: Mailer) {} greet() { this.mailer.send('a'); } }`;
const each = (text: string, ...paths: string[]) =>
  Object.fromEntries(paths.map((path) => [path, text]));
const local = (notes: readonly { path?: string }[]) =>
  notes.map(({ path }) => path?.replace("/app/", ""));
const include = (glob: string) => ({
  "vitest.config.ts": `export default { test: { include: ['${glob}'] } };`,
});

Deno.test("a spec that the runner finds under a suffix of its own is not taken for a source", async () => {
  const files = { ...include("**/*.unit.ts"), "src/a.ts": TWICE };
  const first = await runSpec(files);
  deepStrictEqual([local(first.actions), first.warnings], [["src/a.unit.ts"], []]);
  const again = await runSpec({ ...files, "src/a.unit.ts": first.text("src/a.unit.ts") }, {
    check: true,
  });
  deepStrictEqual([again.errors, again.warnings, again.skipped], [[], [], []]);
});

Deno.test("an old spec that the runner does not find is not stale, and gets a warning", async () => {
  const old = (await runSpec({ "src/a.ts": TWICE })).text("src/a.spec.ts");
  const { errors, warnings } = await runSpec({
    ...include("**/*.test.ts"),
    "src/a.ts": TWICE,
    "src/a.spec.ts": old,
  }, { check: true });
  deepStrictEqual([errors, local(warnings)], [[], ["vitest.config.ts"]]);
  match(warnings[0].message, /does not find src\/a\.spec\.ts.*a\.test\.ts/);
});

Deno.test("a runner that looks in another folder gets one warning, which specRoot ends", async () => {
  const files = { ...include("test/**/*.test.ts"), ...each(TWICE, "src/a.ts", "src/b.ts") };
  const { warnings } = await runSpec(files);
  strictEqual(warnings.length, 1);
  match(warnings[0].message, /does not find src\/a\.spec\.ts or 1 more.*specRoot/);
  const moved = await runSpec(files, { specRoot: "test" });
  deepStrictEqual([local(moved.actions), moved.warnings], [
    ["test/a.test.ts", "test/b.test.ts"],
    [],
  ]);
});

const NX: Files = {
  "package.json": { devDependencies: { jest: "30" } },
  "nx.json": {},
  "jest.config.ts": "export default async () => ({ projects: await getJestProjectsAsync() });",
  "libs/target/project.json": { targets: { test: { executor: "@nx/jest:jest" } } },
  "libs/inferred/project.json": {},
  "libs/inferred/jest.config.ts": "export default {};",
  "libs/bare/project.json": { targets: { lint: {} } },
  ...each(GREETER, "libs/target/src/a.ts", "libs/inferred/src/a.ts"),
  ...each(GREETER, "libs/bare/src/a.ts", "libs/bare/src/b.ts"),
};

Deno.test("a library with no test target gets one warning, and copies of the helper one hint", async () => {
  const { warnings } = await runSpec(NX, { paths: ["libs"] });
  const about = (pattern: RegExp) => warnings.filter(({ message }) => pattern.test(message));
  deepStrictEqual(local(about(/no test target/)), ["libs/bare"]);
  strictEqual(about(/share one.*autoSpyLocation/).length, 1);
  strictEqual(warnings.length, 2);
});

Deno.test("libraries share one helper through an alias", async () => {
  const { actions, warnings, text } = await runSpec({
    ...NX,
    "tsconfig.json": {
      compilerOptions: { paths: { "@shop/auto-spy": ["./testing/auto-spy.ts"] } },
    },
    ".scurirc.json": { autoSpyLocation: "@shop/auto-spy" },
  }, { paths: ["libs/target", "libs/inferred"] });
  deepStrictEqual(local(actions).filter((path) => path?.includes("spy")), ["testing/auto-spy.ts"]);
  deepStrictEqual(warnings, []);
  match(text("libs/inferred/src/a.spec.ts"), /from '@shop\/auto-spy'/);
});

Deno.test("an Angular library with no test target gets a warning, and its neighbour none", async () => {
  const architect = { test: { builder: "@angular/build:karma" } };
  const { warnings } = await runSpec({
    "package.json": { devDependencies: { karma: "6" } },
    "karma.conf.js": "",
    "angular.json": { projects: { a: { root: "src/a", architect }, b: { root: "src/b" } } },
    ...each(TWICE, "src/a/src/a.ts", "src/b/src/b.ts"),
  });
  deepStrictEqual(local(warnings), ["src/b"]);
});

Deno.test("a folder or a glob with no source gets a warning, and a hook's file none", async () => {
  const files = { "src/a.spec.ts": "", "docs/a.md": "", "lib/a.ts": TWICE };
  const paths = ["src", "docs", "src/*.ts", "lib", "docs/a.md"];
  const { warnings, errors } = await runSpec(files, { paths, check: true, existingOnly: true });
  deepStrictEqual([local(warnings), errors], [["src", "docs", "src/*.ts"], []]);
  match(warnings[0].message, /no source/);
});

Deno.test("a folder run skips what serves tests, unless it is named or has a spec", async () => {
  const support = [
    ...["apps/shop-e2e/src/a.ts", "cypress/support/a.ts", "e2e/a.ts", "src/a.mock.ts"],
    ...["src/b/testing/a.ts", "src/setupTests.ts", "src/test-utils.ts", "test/a.ts"],
  ];
  const sources = ["src/contest.ts", "src/exam/test/a.ts", "src/league/fixtures/a.ts"];
  const files = {
    ...each(TWICE, ...support, ...sources, "src/kept.mock.ts"),
    "src/kept.mock.spec.ts": "",
    "src/render.ts": `import {\n  TestBed,\n} from '@angular/core/testing';\n${TWICE}`,
  };
  const { actions, skipped } = await runSpec(files, { paths: ["."], force: true });
  deepStrictEqual(local(skipped).sort(), [...support, "src/render.ts"].sort());
  deepStrictEqual(
    local(actions).sort(),
    [...sources, "src/kept.mock.ts"].map((path) => path.replace(/ts$/, "spec.ts")).sort(),
  );
  const named = await runSpec(files, { paths: ["e2e", "src/b/testing", "src/a*.mock.ts", "test"] });
  deepStrictEqual([named.actions.length, named.skipped], [4, []]);
});

const library = (name: string, manifest: object) => ({
  [`node_modules/${name}/package.json`]: { version: "22.0.0", types: "index.d.ts", ...manifest },
  [`node_modules/${name}/index.d.ts`]: "export declare class Thing { go(): void }",
});
const MIXED: Files = {
  ...library("@angular/core", {}),
  ...library("ui-kit", { peerDependencies: { "@angular/core": "*" } }),
  ...library("server-kit", {}),
  "shared/view.ts": `import { Thing } from '@angular/core';
    export const thing = new Thing(); export interface Row { id: number }`,
  "shared/typed.ts": "import { Thing } from '@angular/core'; export const none: Thing[] = [];",
  "shared/index.ts": "export * from './view'; export * from './typed';",
  "shared/types.ts": "export type { Row } from './view'; export const one = 1;",
};
const using = (from: string, name: string) =>
  `import { ${name} } from '${from}'; export function get(n: number) { return [${name}, n].length; }`;
const ROWS = "export function id(row: Row) { return row.id; }";

const LOADS: [string, string, boolean][] = [
  ["nothing", TWICE, false],
  ["a server's package", using("server-kit", "Thing"), false],
  ["a type, marked as one", `import type { Row } from '../shared'; ${ROWS}`, false],
  ["a type that is not marked", `import { Row } from '../shared'; ${ROWS}`, false],
  ["a file that names Angular's types", using("../shared/typed", "none"), false],
  ["a file that passes types on", using("../shared/types", "one"), false],
  ["Angular", using("@angular/core", "Thing"), true],
  ["a package that is built on Angular", using("ui-kit", "Thing"), true],
  ["a barrel that also holds Angular code", using("../shared", "none"), true],
  ["a file for its effects", `import '../shared/view'; ${TWICE}`, true],
  [
    "a type whose class the spec doubles",
    `import type { Thing } from 'ui-kit';
    export class A { constructor(private thing: Thing) {} go() { this.thing.go(); } }`,
    true,
  ],
];

Deno.test("a spec loads Angular's compiler only if it loads Angular", async (t) => {
  const sources = Object.fromEntries(LOADS.map(([, text], at) => [`src/a${at}.ts`, text]));
  const { text } = await runSpec({ ...MIXED, ...sources });
  for (const [at, [title, , loads]] of LOADS.entries()) {
    await t.step(`for a source that imports ${title}`, () => {
      match(text(`src/a${at}.spec.ts`), /describe\(/);
      (loads ? match : doesNotMatch)(text(`src/a${at}.spec.ts`), /@angular\/compiler/);
    });
  }
});
