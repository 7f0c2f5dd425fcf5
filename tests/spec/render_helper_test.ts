import { deepStrictEqual, match, strictEqual } from "node:assert";
import { mock } from "node:test";
import ts from "typescript";
import { renderHelper } from "../../lib/spec/render_helper.ts";
import { TARGET } from "./sample_plans.ts";

const BARE = {
  quote: '"',
  indent: "\t",
  semicolons: false,
  lineEnd: "\r\n",
  lineWidth: 80,
} as const;

function count(node: ts.Node, kind: ts.SyntaxKind): number {
  let total = node.kind === kind ? 1 : 0;
  node.forEachChild((child) => void (total += count(child, kind)));
  return total;
}

Deno.test("the helper names its runner, has no `any`, and no conditional type if legacy", () => {
  for (const name of ["vitest", "jest", "jasmine"] as const) {
    for (const globals of [true, false]) {
      for (const legacy of [true, false]) {
        const runner = { name, globals, dom: false };
        const text = renderHelper({ runner, legacy, style: TARGET.style });
        const file = ts.createSourceFile("auto-spy.ts", text, ts.ScriptTarget.Latest);
        match(text, new RegExp(`^// SCuri autoSpy helper for ${name}, format 1\\.\n`));
        strictEqual(count(file, ts.SyntaxKind.AnyKeyword), 0);
        strictEqual(count(file, ts.SyntaxKind.ConditionalType) === 0, legacy);
      }
    }
  }
});

Deno.test("the helper works in any style", () => {
  for (const style of [TARGET.style, BARE]) {
    const runner = { name: "jasmine", globals: true, dom: false } as const;
    const { outputText, diagnostics } = ts.transpileModule(
      renderHelper({ runner, legacy: false, style }),
      { compilerOptions: { module: ts.ModuleKind.CommonJS }, reportDiagnostics: true },
    );
    deepStrictEqual(diagnostics, []);
    const load = new Function("exports", "jasmine", `${outputText}\nreturn exports;`);
    const { autoSpy } = load({}, { createSpy: () => mock.fn() });
    const double = autoSpy(Map, { label: "a" });
    double.get(1);
    deepStrictEqual(double.get.mock.calls[0].arguments, [1]);
    deepStrictEqual([double.label, double.size, double.then], ["a", undefined, undefined]);
  }
});

Deno.test("a style changes no statement of the helper", () => {
  const compiled = (text: string) =>
    ts.transpile(text, { target: ts.ScriptTarget.ES2022, removeComments: true })
      .replaceAll('"', "'");
  for (const name of ["vitest", "jest", "jasmine"] as const) {
    for (const legacy of [true, false]) {
      const runner = { name, globals: !legacy, dom: false };
      const [usual, bare] = [TARGET.style, BARE]
        .map((style) => compiled(renderHelper({ runner, legacy, style })));
      strictEqual(bare, usual);
    }
  }
});
