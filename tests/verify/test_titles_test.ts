import assert from "node:assert/strict";
import { blame, newTitles, parseSpec } from "../../lib/verify/confirming/blame.ts";

const ROWS = "[['a is 1', 1], ['a is 2', 2]] as const";
const TABLES = {
  "it.each": `it.each(${ROWS})('when %s', (_, a) => {\n  expect(a).toBe(1);\n});`,
  "a loop":
    `for (const [title, a] of ${ROWS}) { it('when ' + title, () => {\n  expect(a).toBe(1);\n}); }`,
};

for (const [name, table] of Object.entries(TABLES)) {
  Deno.test(`each row of ${name} is a test, and an error in its body is blamed on them all`, () => {
    const text = `describe('Subject', () => { ${table} });`;
    const titles = [["Subject", "when a is 1"], ["Subject", "when a is 2"]];
    assert.deepEqual(newTitles({ path: "a.spec.ts", text }), titles);
    assert.deepEqual(blame(parseSpec("a.spec.ts", text), 2, 3), { kind: "shared", users: titles });
  });
}
