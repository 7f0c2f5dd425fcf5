import assert from "node:assert/strict";
import { suppressionsIn, writtenTests } from "../../bench/field/spec_syntax.ts";

for (
  const [body, expects] of [
    ["expect(a.b).toHaveBeenCalledWith(1)", "call"],
    ["expect(a.b).not.toHaveBeenCalled()", "call"],
    ["expect(emitted).toEqual([1])", "value"],
    ["await expect(a()).rejects.toThrow('no')", "value"],
    ["expect(() => a()).not.toThrow()", "completion"],
    ["expect(a()).toBeDefined()", "completion"],
    ["expect(a()).toEqual(expect.any(String))", "completion"],
    ["a()", "completion"],
  ]
) {
  Deno.test(`a test of ${body} expects: ${expects}`, () => {
    const tests = writtenTests(`describe('A', () => { it('x', async () => { ${body}; }); });`);
    assert.deepEqual(tests, [{ suite: "A", place: "x", todo: false, expects }]);
  });
}

Deno.test("todos are read in each runner's form", () => {
  const tests = writtenTests("describe('A', () => { it.todo('a'); xit('b'); it('c', f); });");
  assert.deepEqual(tests.map(({ todo }) => todo), [true, true, false]);
});

Deno.test("suppressions are found in types and comments, not in names or text", () => {
  const found = suppressionsIn([
    "let a: any;",
    "b as unknown as B;",
    "c as never;",
    "// @ts-expect-error",
    "/* eslint-disable */",
    "let d: unknown = expect.any(String) + 'as never';",
  ].join("\n"));
  assert.deepEqual(found.map((place) => parseInt(place)), [1, 2, 3, 4, 5]);
});
