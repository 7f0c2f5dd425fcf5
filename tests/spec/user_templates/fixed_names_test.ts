import assert from "node:assert/strict";
import { BUILT_IN_SPEC } from "../../../lib/spec/built_in_template.ts";
import { TemplateError } from "../../../lib/templating/template_errors.ts";
import { created, run, SOURCE, SPEC, TEMPLATE } from "./project.ts";

const RENAMES = [
  ["builder", "const builder", "const maker"],
  ["default()", "default() {", "base() {"],
  ["setup", "function <%= setup.name %>", "function arrange"],
];

for (const [name, old, renamed] of RENAMES) {
  Deno.test(`a copy that renames ${name} is refused, by the template's path`, async () => {
    const error = await created(BUILT_IN_SPEC.replaceAll(old, renamed)).catch((thrown) => thrown);
    assert.ok(error instanceof TemplateError);
    assert.ok(error.message.startsWith(`The spec would use ${name}, which`), error.message);
    assert.equal(error.place.path, `/app/${TEMPLATE}`);
  });
}

Deno.test("an unedited copy gives the built-in spec", async () => {
  assert.equal(await created(BUILT_IN_SPEC), (await run("spec", { name: SOURCE })).text(SPEC));
});

Deno.test("a copy that renames a name in the printed code too is taken", async () => {
  const spec = await created(
    BUILT_IN_SPEC.replace("default() {", "base() {")
      .replace("<%= section.code %>", "<%= section.code.replace('.default()', '.base()') %>"),
  );
  assert.match(spec, /setup\(\)\.base\(\)/);
});
