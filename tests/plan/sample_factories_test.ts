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

Deno.test("tests stay in step when their samples come to have a function", async () => {
  const source = (count: number) =>
    `export interface Reader { ${FIELDS} }
    export interface Log { add(reader: Reader): void }
    export class Desk {
      constructor(private log: Log) {}
      ${
      Array.from(
        { length: count },
        (_, at) => `greet${at}(reader: Reader) { if (reader.age > ${at}) this.log.add(reader); }`,
      ).join("\n")
    }
    }`;
  const first = await run("spec", { name: "desk.ts" }, { "desk.ts": source(1) });
  assert.doesNotMatch(first.text("desk.spec.ts"), /aReader/);
  const files = {
    ...first.files,
    "desk.ts": source(5).replace("private log: Log", "private log: Log, readonly name = ''")
      .replace("reader.age > 0", "0 < reader.age"),
  };
  const second = await run("spec", { name: "desk.ts", update: true }, files);
  assert.match(second.text("desk.spec.ts"), /aReader/);
  assert.deepEqual([second.errors, second.warnings], [[], []]);
});
