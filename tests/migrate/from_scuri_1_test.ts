import assert from "node:assert/strict";
import { format } from "prettier";
import { flavourOf } from "../../lib/migrate/from_scuri_1/helper_flavour.ts";
import { MIGRATIONS } from "../../lib/migrate/migrations.ts";
import { emptyReport } from "../../lib/report.ts";
import { callRule } from "../../lib/tree/rule.ts";
import { VERSION } from "../../lib/version.ts";
import { type Files, treeOf } from "../workspace/in_memory.ts";
import { noteText, states } from "./apply.ts";
import { helperOfScuri1 } from "./scuri_1.ts";

async function migrate(files: Files, cwd = "/app") {
  const report = emptyReport();
  const tree = await callRule(MIGRATIONS[0].factory({ cwd, report }), treeOf(files));
  return { tree, errors: report.errors.map(noteText), warnings: report.warnings.map(noteText) };
}

/** Paths and texts are both marked. A second run must change nothing. */
async function assertMigrates(marked: Record<string, string>, cwd?: string) {
  const state = (when: "before" | "after") =>
    Object.fromEntries(
      Object.entries(marked).map(([path, text]) => [states(path)[when], states(text)[when]]),
    );
  const run = await migrate(state("before"), cwd);
  const actual: Record<string, string | undefined> = {};
  run.tree.visit((path) => actual[path.replace("/app/", "")] = run.tree.readText(path));
  assert.deepEqual(run.errors, []);
  assert.deepEqual(actual, state("after"));
  assert.deepEqual((await migrate(state("after"), cwd)).tree.actions, []);
  return run.warnings;
}

const S = "«scuri→@scuri/cli»";
const NAME = "__specFileName__.template";

Deno.test("the dependency, scripts and angular.json move to our package, from any folder", () =>
  assertMigrates({
    "package.json": `{\r\n\t"scripts": {
      "scuri:spec": "ng g ${S}:spec --name a && npx schematics --dry-run ${S}:autospy",
      "a": "npm run scuri:spec; ng generate ${S}:update-custom && npm run scuri:spec",
      "b": "nx g spec --collection=${S} && ng g my-scuri:spec && ng g @acme/scuri:spec"
    }, "scuri": {}, "devDependencies": { "${S}": "«~1.4.0→^${VERSION}»", "scuri-x": "1" } }`,
    "angular.json": `{ // scuri:spec
      "cli": { "schematicCollections": ["${S}", "@schematics/angular"] },
      "schematics": { "${S}:spec": { "name": "scuri:spec" } },
      "projects": { "scuri": {
        "cli": { "defaultCollection": "${S}" }, "schematics": { "${S}": { "autospy": {} } },
      } } }`,
    "src/a.ts": "",
  }, "/app/src").then((warnings) => assert.match(warnings.join(), /Install your packages again/)));

Deno.test("where our package is there already, the old one only goes", async () => {
  await assertMigrates({
    "package.json":
      `{ "devDependencies": {\n  "@scuri/cli": "2.0.0"«,→»\n«  "scuri": "1.4.0"\n→»} }`,
    "angular.json": `{ "cli": { "schematicCollections": [«"scuri", →»"@scuri/cli"] } }`,
  });
});

Deno.test("our package under the alias scuri keeps its entries", async () => {
  await assertMigrates({
    "package.json":
      `{ "scripts": { "a": "ng g scuri:spec" }, "dependencies": { "scuri": "npm:@scuri/cli@2" } }`,
    "angular.json": `{ "schematics": { "scuri:spec": {} } }`,
  });
});

const MINE = `«mine.txt→${NAME}»`;
const CONFIGS: Record<string, string> = {
  "package.json": `{ "scuri": { "classTemplate": "./t/${MINE}" },
    "scripts": { "a": "x --class-template t\\\\${MINE} --classTemplate=\\"t/${MINE}\\"" } }`,
  "angular.json": `{ "schematics": { "${S}:spec": { "classTemplate": "t/${MINE}" } } }`,
  ".scurirc": `// mine.txt\n{ "classTemplate": "t/${MINE}", }`,
  ".scurirc.yml": `# mine.txt\nclassTemplate: t/${MINE} # mine.txt\n`,
  "scuri.config.js": `module.exports = { classTemplate: 't/' + '${MINE}' }; // mine.txt`,
};
for (const [name, text] of Object.entries(CONFIGS)) {
  Deno.test(`a 1.1-style template is renamed, and ${name} follows`, async () => {
    await assertMigrates({ [name]: text, [`t/${MINE}`]: "<%= className %>" });
  });
}

Deno.test("two templates of one folder are kept apart, and a 1.2-style one stays", async () => {
  const second = `«f.txt→f-template/${NAME}»`;
  await assertMigrates({
    ".scurirc": `{ "classTemplate": "${MINE}", "functionTemplate": "${second}" }`,
    [MINE]: "class",
    [second]: "function",
    "lib/.scurirc": `{ "classTemplate": "__name@dasherize__.test.ts.template" }`,
    "lib/__name@dasherize__.test.ts.template": "",
  });
});

Deno.test("a template that is missing, or whose name is computed, is reported", async () => {
  const warnings = await assertMigrates({
    "scuri.config.js": `module.exports = { classTemplate: 'a' + '.txt', functionTemplate: 'b' };`,
    "a.txt": "",
  });
  assert.match(warnings.join("\n"), /b does not exist[^]*a.txt: Rename this template/);
});

Deno.test("a broken angular.json is reported once and left", async () => {
  const { tree, errors } = await migrate({
    "package.json": { devDependencies: { scuri: "1.4.0" } },
    "angular.json": `{ "schematics": { "scuri:spec": { "classTemplate" } }`,
  });
  assert.deepEqual(tree.actions.map(({ path }) => path), ["/app/package.json"]);
  assert.match(errors.join("\n"), /^angular.json:1:\d+: This is not valid JSON[^\n]*$/);
});

Deno.test("each helper of 1.4.0 is known however it is formatted, until it is edited", async () => {
  for (const runner of ["jest", "jasmine"] as const) {
    for (const legacy of [false, true]) {
      const text = await helperOfScuri1(runner, legacy);
      const formatted = await format(text, {
        ...{ parser: "typescript", semi: false, useTabs: true, printWidth: 40 },
        ...{ arrowParens: "avoid", endOfLine: "crlf" } as const,
      });
      assert.deepEqual([text, formatted].map(flavourOf), [{ runner, legacy }, { runner, legacy }]);
      const edits = [`${text}// mine`, text.replace("return res", "return Object.seal(res)")];
      assert.deepEqual(edits.map(flavourOf), [undefined, undefined]);
    }
  }
});

const SUBJECT = {
  "tsconfig.json": `{ "compilerOptions": { "strict": true, "lib": ["es2022"] } }`,
  "node_modules/@types/jasmine/index.d.ts": `declare namespace jasmine {
    interface Spy<F extends (...a: any[]) => any = (...a: any[]) => any> {
      (...a: any[]): any; and: { returnValue(value: ReturnType<F>): void };
    }
    function createSpy(name?: string): Spy;
  }`,
  "dep.ts": `export class Dep { user?: string; shown = true; unread = 1;
    get ready() { return this.unread > 0; } count() { return 1; } }`,
  "base.ts": `import { Dep } from './dep'; export class Base { f(d: Dep) { return d.user; } }`,
  "a.ts": `import { Base } from './base'; export class A extends Base { g(d: any) { d.ready; } }`,
  "a.html": `{{ dep.shown }}`,
};
const SPEC = `import { autoSpy } from './spy'; import { A } from './a'; import { Dep } from './dep';
const dep = autoSpy(Dep);\n`;

Deno.test("an upgraded helper's doubles keep the fields and getters that are read", async () => {
  const files = { ...SUBJECT, "a.spec.ts": SPEC, "spy.ts": await helperOfScuri1("jasmine") };
  const { tree, warnings } = await migrate(files);
  assert.deepEqual(warnings, []);
  const [helper = "", spec = ""] = ["spy.ts", "a.spec.ts"].map((path) => tree.readText(path));
  assert.match(helper, /helper for jasmine[^]*export function stub/);
  const pins = "user: undefined, shown: undefined, ready: jasmine.createSpy() as never";
  assert.equal(spec, SPEC.replace("autoSpy(Dep)", `autoSpy(Dep, { ${pins} })`));
  const again = await migrate({ ...files, "spy.ts": helper, "a.spec.ts": spec });
  assert.deepEqual([again.tree.actions, again.warnings], [[], []]);
});

Deno.test("a helper is left when it was edited, or when a spec needs its loose types", async () => {
  const helper = await helperOfScuri1("jasmine");
  const edited = await migrate({ ...SUBJECT, "a.spec.ts": SPEC, "spy.ts": `${helper}// mine` });
  assert.match(edited.warnings.join(), /^spy.ts: spy.ts is left as it is: the helper was edited/);
  const spec = `${SPEC}dep.count.and.returnValue('many');`;
  const loose = await migrate({ ...SUBJECT, "a.spec.ts": spec, "spy.ts": helper });
  assert.match(loose.warnings.join(), /^a.spec.ts:3: spy.ts is left as it is: a spec would not/);
  assert.deepEqual([edited.tree.actions, loose.tree.actions], [[], []]);
});

Deno.test("a helper is left when a spec copies the spies out of a double", async () => {
  const files = { ...SUBJECT, "spy.ts": await helperOfScuri1("jasmine") };
  for (const copy of ["({ ...dep })", "({ ...autoSpy(Dep) })", "Object.assign({}, dep)"]) {
    const { tree, warnings } = await migrate({ ...files, "a.spec.ts": SPEC + copy });
    assert.match(warnings.join(), /^a.spec.ts:3:\d+: spy.ts is left as it is: a spec copies/);
    assert.deepEqual(tree.actions, []);
  }
});
