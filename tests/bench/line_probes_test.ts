import assert from "node:assert/strict";
import { runInNewContext } from "node:vm";
import ts from "typescript";
import { addProbes } from "../../bench/field/line_probes.ts";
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
  assert.deepEqual(records, ["a.ts:2", "a.ts:5", "a.ts:8", "a.ts:9"]);
});

Deno.test("probes stay out of what Angular's compiler reads", () => {
  const source = `@Component({ providers: [forwardRef(() => A)] }) class A {
    id = input.required<string>();
    @ViewChild(forwardRef(() => B)) b;
  }`;
  assert.deepEqual(probe(source), { text: source, lines: [] });
});
