import assert from "node:assert/strict";
import { run } from "../spec/user_templates/project.ts";

const FIELDS = "name: string; email: string; city: string; phone: string; age: number";

async function specFor(type: string, methods: number) {
  const source = `${type}\nexport class Desk {\n${
    Array.from({ length: methods }, (_, at) =>
      `  over${at}(reader: Reader) { return reader.age > ${at + 10}; }`).join("\n")
  }\n}`;
  return (await run("spec", { name: "desk.ts" }, { "desk.ts": source })).text("desk.spec.ts");
}

Deno.test("a type that is spelt out many times gets a function, given only what is read", async () => {
  const spec = await specFor(`export interface Reader { ${FIELDS} }`, 4);
  assert.match(spec, /function aReader\(changes: Partial<Reader> = \{\}\): Reader \{/);
  assert.match(spec, /aReader\(\{ age: 11 \}\)/);
  assert.equal(spec.match(/Lisbon/g)?.length, 1);
});

Deno.test("a type that is seldom spelt out, or is a union, gets none", async () => {
  assert.doesNotMatch(
    await specFor(`export interface Reader { name: string; age: number }`, 1),
    /aReader/,
  );
  assert.doesNotMatch(
    await specFor(`export type Reader = { ${FIELDS} } | { age: number; card: number };`, 4),
    /aReader/,
  );
});
