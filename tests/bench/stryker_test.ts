import assert from "node:assert/strict";
import { mutate } from "../../bench/field/stryker.ts";
import { parse } from "../../bench/field/syntax.ts";

async function sampled(text: string, size = 100, seed = "1") {
  const { mutants } = await mutate([parse("a.ts", text)], size, seed);
  return mutants.map(({ original, replacement }) => `${original} → ${replacement}`);
}

Deno.test("mutants are taken only where a test can switch them on", async () => {
  const found = await sampled(`const early = 1 + 2;
    class A {
      static shared = 3 + 4;
      own = 5 + 6;
      child = viewChild('name');
      size = input(0, { alias: 'width' });
    }`);
  assert.deepEqual(found, ["5 + 6 → 5 - 6"]);
});

Deno.test("a seed picks the same mutants each time, and another seed others", async () => {
  const text = `function f() { return [${Array.from({ length: 40 }, (_, n) => `a + ${n}`)}]; }`;
  const sample = await sampled(text, 5);
  assert.equal(sample.length, 5);
  assert.deepEqual(await sampled(text, 5), sample);
  assert.notDeepEqual(await sampled(text, 5, "2"), sample);
});
