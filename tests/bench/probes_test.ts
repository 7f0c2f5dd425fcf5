import assert from "node:assert/strict";
import { runInNewContext } from "node:vm";
import ts from "typescript";
import { addProbes } from "../../bench/field/probes.ts";
import { parse } from "../../bench/field/syntax.ts";

function probe(text: string) {
  return addProbes(parse("a.ts", text).statements.filter(ts.isClassDeclaration));
}

Deno.test("probes report the lines that run and leave behaviour as it was", () => {
  const { text, lines } = probe(`class A {
    step = 2
    twice = (n: number) => n * 2
    run(n: number) {
      if (n < 0)
        return 0
      else
        n += this.step
      return [n].map((x) => x + 1)[0]
    }
  }
  new A().run(1)`);
  const records: string[] = [];
  const __scuriRecord = (text: string) => records.push(text);
  assert.equal(runInNewContext(ts.transpile(text), { __scuriRecord }), 4);
  assert.deepEqual(lines, [2, 3, 5, 6, 8, 9]);
  assert.deepEqual(records, ["a.ts:2", "a.ts:5", "a.ts:8#1", "a.ts:8", "a.ts:9"]);
});

Deno.test("probes count both sides of each branch, a missing else too", () => {
  const { text, branches } = probe(`class A {
    run(n: number, by = 2) {
      if (n > 5 && by > 1) n = 0
      switch (n) { case 1: case 2: break; default: n = 9 }
      return n === 1 ? by : 0
    }
  }
  new A().run(1)`);
  const records: string[] = [];
  const __scuriRecord = (text: string) => records.push(text);
  assert.equal(runInNewContext(ts.transpile(text), { __scuriRecord }), 2);
  assert.equal(branches.length, 10);
  assert.deepEqual(
    records.filter((each) => each.includes("#")),
    ["a.ts:2#0", "a.ts:3#1", "a.ts:3#3", "a.ts:4#5", "a.ts:4#6", "a.ts:5#8"],
  );
});

Deno.test("probes stay out of what Angular's compiler reads", () => {
  const source = `@Component({ providers: [forwardRef(() => A)] }) class A {
    id = input.required<string>();
    @ViewChild(forwardRef(() => B)) b;
  }`;
  assert.deepEqual(probe(source), { text: source, lines: [], branches: [] });
});
