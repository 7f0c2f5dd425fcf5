import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { listFiles, readText } from "../../bench/field/files.ts";
import { assertSucceeded } from "../runners/assertions.ts";
import { ScratchWorkspace } from "../runners/scratch_workspace.ts";

const REPOSITORY = fileURLToPath(new URL("../../", import.meta.url));

function examplesOf(page: string): string[] {
  const text = readText(REPOSITORY, page).replaceAll("\r\n", "\n");
  return [...text.matchAll(/^```ts\n([^]*?)^```$/gm)].map(([, code]) => code);
}

Deno.test("the README and the manual show the example and the spec that it really gets", async () => {
  using project = await ScratchWorkspace.create("plain-vitest");
  for (const file of listFiles(`${REPOSITORY}examples`)) {
    project.write({ [`src/${file}`]: readText(REPOSITORY, `examples/${file}`) });
  }
  assertSucceeded(await project.scuri("spec", "src/greeter.ts"));
  const spec = project.read("src/greeter.spec.ts");

  assert.equal(examplesOf("docs/generated-specs.md")[0], spec);
  const [source, test] = examplesOf("README.md");
  assert.match(source, /^export class Greeter/);
  assert.ok(project.read("src/greeter.ts").endsWith(source), "The README's source is out of date.");
  assert.match(test, /^describe\([^]*^}\);\n$/m);
  assert.ok(spec.includes(test.replace(/^(?=.)/gm, "  ")), `The README's test is not in:\n${spec}`);
});
