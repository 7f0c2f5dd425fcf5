import { deepStrictEqual, match, ok, strictEqual } from "node:assert";
import { spec } from "../../lib/commands/spec/spec.ts";
import { emptyReport } from "../../lib/report.ts";
import { callRule } from "../../lib/tree/rule.ts";
import { type Files, treeOf, utf16 } from "../workspace/in_memory.ts";
import { SHOP } from "./shop.ts";

async function run(options: object, files: Files = {}, tree = treeOf({ ...SHOP, ...files })) {
  const report = emptyReport();
  await callRule(spec(options, { cwd: "/app", report }), tree);
  const actions = tree.actions.map(({ kind, path }) => `${kind} ${path.replace("/app/", "")}`);
  return { report, actions, text: (path: string) => tree.readText(path)! };
}

Deno.test("a spec that needs doubles brings the helper with it", async () => {
  const { actions, text, report } = await run({ name: "src/cart.ts" });
  deepStrictEqual(actions, ["create src/auto-spy.ts", "create src/cart.spec.ts"]);
  match(text("src/cart.spec.ts"), /from '\.\/auto-spy'/);
  deepStrictEqual([report.errors, report.specs.length], [[], 1]);
});

Deno.test("a spec that needs no double brings no helper", async () => {
  deepStrictEqual((await run({ name: "src/add.ts" })).actions, ["create src/add.spec.ts"]);
});

Deno.test("the helper that a run wrote is reused by the next, under every runner", async () => {
  for (const framework of ["vitest", "jest", "jasmine"]) {
    const helper = (await run({ name: "src/cart.ts", framework })).text("src/auto-spy.ts");
    const files = { "src/testing/auto-spy.ts": helper };
    const again = await run({ name: "src/cart.ts", framework }, files);
    deepStrictEqual(again.actions, ["create src/cart.spec.ts"]);
    match(again.text("src/cart.spec.ts"), /from '\.\/testing\/auto-spy'/);

    const other = framework === "jest" ? "vitest" : "jest";
    const changed = await run({ name: "src/cart.ts", framework: other }, files);
    strictEqual(changed.actions[0], "create src/testing/scuri-auto-spy.ts");
  }
});

Deno.test("a helper that is named by an alias is imported by it", async () => {
  const { actions, text } = await run({ name: "src/cart.ts", autoSpyLocation: "@testing/spy" }, {
    "tsconfig.json": { compilerOptions: { paths: { "@testing/*": ["./testing/*"] } } },
  });
  deepStrictEqual(actions, ["create testing/spy.ts", "create src/cart.spec.ts"]);
  match(text("src/cart.spec.ts"), /from '@testing\/spy'/);
});

Deno.test("a folder run skips, reports and writes the rest", async () => {
  const { actions, report } = await run({ paths: ["src"] }, {
    "src/api.spec.ts": "// mine",
    "src/broken.ts": "export class Broken {\n  a( {\n",
  });
  deepStrictEqual(actions, [
    "create src/add.spec.ts",
    "create src/auto-spy.ts",
    "create src/cart.spec.ts",
  ]);
  deepStrictEqual(report.skipped.map(({ path }) => path), ["/app/src/api.ts", "/app/src/model.ts"]);
  deepStrictEqual(report.errors.map(({ path }) => path), ["/app/src/broken.ts"]);
  ok(report.errors[0].line! >= 2);
});

Deno.test("a fault on one file is reported for it, and the run goes on", async () => {
  const tree = treeOf(SHOP);
  const create = tree.create.bind(tree);
  tree.create = (path, content) => {
    if (path.endsWith("add.spec.ts")) throw new TypeError("unforeseen");
    create(path, content);
  };
  const { actions, report } = await run({ paths: ["src"] }, {}, tree);
  ok(actions.includes("create src/cart.spec.ts"));
  deepStrictEqual(report.errors.map(({ path }) => path), ["/app/src/add.ts"]);
  match(report.errors[0].message, /unforeseen/);
});

Deno.test("an existing spec changes only with force", async () => {
  const files = { "src/add.spec.ts": "// mine" };
  const refused = await run({ name: "src/add.ts" }, files);
  deepStrictEqual(refused.actions, []);
  match(refused.report.errors[0].message, /--update.*--force/);
  const forced = await run({ name: "src/add.ts", force: true }, files);
  deepStrictEqual(forced.actions, ["overwrite src/add.spec.ts"]);
});

Deno.test("check reports a missing spec", async () => {
  const { report } = await run({ name: "src/add.ts", check: true });
  deepStrictEqual(report.errors.map(({ path }) => path), ["/app/src/add.spec.ts"]);
});

Deno.test("a specRoot outside the project is refused", async () => {
  const { actions, report } = await run({ name: "src/cart.ts", specRoot: "../elsewhere" });
  deepStrictEqual(actions, []);
  match(report.errors[0].message, /outside the project/);
});

Deno.test("Prettier formats a spec unless format is off", async () => {
  const files = { ".prettierrc": { bracketSpacing: false } };
  match((await run({ name: "src/add.ts" }, files)).text("src/add.spec.ts"), /import \{add\}/);
  const plain = await run({ name: "src/add.ts", format: false }, files);
  match(plain.text("src/add.spec.ts"), /import \{ add \} from "/);
});

Deno.test("a source gives the same spec however it was saved", async () => {
  const source = SHOP["src/cart.ts"];
  const specOf = async (saved: Files[string]) =>
    (await run({ name: "src/cart.ts" }, { "src/cart.ts": saved })).text("src/cart.spec.ts");
  const clean = await specOf(source);
  for (const saved of [`\ufeff${source}`, utf16(source), source.trimEnd()]) {
    strictEqual(await specOf(saved), clean);
  }
  strictEqual(await specOf(source.replaceAll("\n", "\r\n")), clean.replaceAll("\n", "\r\n"));
});

Deno.test("a helper with a name of its own gets no spec in a folder run", async () => {
  const helper = (await run({ name: "src/cart.ts" })).text("src/auto-spy.ts");
  const { actions, report } = await run({ paths: ["testing"] }, { "testing/spy.ts": helper });
  deepStrictEqual([actions, report.skipped.length], [[], 1]);
});
