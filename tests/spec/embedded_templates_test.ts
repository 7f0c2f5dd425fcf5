import { deepStrictEqual } from "node:assert";
import { TEMPLATES } from "../../lib/spec/embedded_templates.ts";
import { readTemplates } from "../../scripts/embed_templates.ts";

Deno.test("the embedded templates are current (`deno task embed` renews them)", () => {
  deepStrictEqual(TEMPLATES, readTemplates());
});
