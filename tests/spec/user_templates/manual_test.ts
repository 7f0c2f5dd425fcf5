import { deepStrictEqual, strictEqual } from "node:assert";
import { readFileSync } from "node:fs";
import { created, run, SPEC, TEMPLATE, updated } from "./project.ts";

const MANUAL = readFileSync(new URL("../../../docs/templates.md", import.meta.url), "utf8");

Deno.test("the manual names every variable and function of a template", async () => {
  const { text } = await run("spec", {
    name: "a",
    classTemplate: TEMPLATE,
    functionTemplate: TEMPLATE,
  }, {
    "a/b.ts": "export class B { c() {} }",
    "a/d.ts": "export function d() { return 1; }",
    [TEMPLATE]: "<%= Object.keys(locals).filter((name) => !name.startsWith('__')).join() %>",
  });
  const names = [text("a/b.spec.ts"), text("a/d.spec.ts")].join().split(",");
  deepStrictEqual(names.filter((name) => !MANUAL.includes(`\`${name}\``)), []);
});

Deno.test("the manual's first template creates a spec and updates it", async () => {
  const template = /```ejs\r?\n([^]*?)```/.exec(MANUAL)![1];
  const spec = "import { ExampleComponent } from './example.component';\n\n" +
    "describe('ExampleComponent', () => {\n  it.todo('open');\n  it.todo('save');\n  // scuri:methods\n});\n";
  strictEqual(await created(template), spec);
  strictEqual((await updated(template, spec.replace("  it.todo('save');\n", ""))).text(SPEC), spec);
});
