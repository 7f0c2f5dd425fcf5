import { deepStrictEqual, match, notStrictEqual } from "node:assert";
import { autospy } from "../../lib/commands/autospy/autospy.ts";
import { emptyReport } from "../../lib/report.ts";
import { callRule } from "../../lib/tree/rule.ts";
import { type Files, treeOf } from "../workspace/in_memory.ts";
import { SHOP } from "./shop.ts";

async function run(options: object, files: Files = {}) {
  const report = emptyReport();
  const tree = await callRule(
    autospy(options, { cwd: "/app", report }),
    treeOf({ ...SHOP, ...files }),
  );
  return {
    errors: report.errors.map((error) => error.message),
    actions: tree.actions.map(({ kind, path }) => `${kind} ${path}`),
    text: new TextDecoder().decode(tree.actions[0]?.content),
  };
}

Deno.test("autospy writes the helper of the detected runner in the source root", async () => {
  const { actions, text } = await run({});
  deepStrictEqual(actions, ["create /app/src/auto-spy.ts"]);
  match(text, /\bvi\.fn\b/);
});

Deno.test("autospy takes its runner and folder from flags, then from the config", async () => {
  const files = { ".scurirc": { framework: "jest" } };
  match((await run({}, files)).text, /\bjest\.fn\b/);
  const { actions, text } = await run({ for: "jasmine", path: "test\\support" }, files);
  deepStrictEqual(actions, ["create /app/test/support/auto-spy.ts"]);
  match(text, /\bjasmine\.createSpy\b/);
});

Deno.test("autospy passes legacy on", async () => {
  notStrictEqual((await run({ legacy: true })).text, (await run({})).text);
});

Deno.test("a TypeScript too old for the helper's types gets the legacy one", async () => {
  const on = (typescript: string) => ({
    "package.json": JSON.stringify({ devDependencies: { typescript } }),
  });
  deepStrictEqual(
    (await run({}, on("3.9.10"))).text,
    (await run({ legacy: true }, on("4.1.0"))).text,
  );
  notStrictEqual((await run({}, on("3.9.10"))).text, (await run({}, on("4.1.0"))).text);
});

Deno.test("autospy leaves a current helper, and replaces another only with force", async () => {
  const current = await run({}, { "src/auto-spy.ts": (await run({})).text });
  deepStrictEqual([current.actions, current.errors], [[], []]);
  const files = { "src/auto-spy.ts": "// mine" };
  const refused = await run({}, files);
  deepStrictEqual(refused.actions, []);
  match(refused.errors[0], /--force/);
  deepStrictEqual((await run({ force: true }, files)).actions, ["overwrite /app/src/auto-spy.ts"]);
});
