import assert from "node:assert/strict";
import { classesOf } from "../../bench/field/census.ts";
import { batchMutants, findMutants } from "./dependency_calls.ts";
import { parse } from "../../bench/field/syntax.ts";

function mutantsOf(files: Record<string, string>) {
  const sources = Object.entries(files).map(([path, text]) => parse(path, text));
  const classes = sources.flatMap(classesOf);
  return findMutants({ sources, classes }, classes);
}

const FAMILY = {
  "base.ts": "class Base { log = inject(Log); a() { this.log.a(); } }",
  "child.ts": "class Child extends Base { b() { this.log.b(); } }",
  "other.ts": "const other = () => inject(Log).c();",
};

Deno.test("calls on dependencies are found, and calls on anything else are not", () => {
  const mutants = mutantsOf({
    "a.ts": `class A {
      #http = inject(Http);
      rows = [];
      constructor(private cart: Cart, route: Route, private title: string) { route.params.get(); }
      run(route: Route) {
        this.#http.get().pipe();
        this.cart?.add();
        this.rows.push(route.own(), this.title.trim(), this.run());
      }
    }
    function guard() { const auth = inject(Auth); return auth.ok() || inject(Router).go(); }`,
  });
  assert.deepEqual(mutants.map(({ callee }) => callee), [
    "route.params.get",
    "this.#http.get",
    "this.cart?.add",
    "auth.ok",
    "inject(Router).go",
  ]);
});

Deno.test("a statement that starts with the call goes whole; elsewhere only the call goes", () => {
  const [statement, value] = mutantsOf({
    "a.ts": "function f(){ inject(A).b().then(g) }",
    "b.ts": "const f = () => inject(A).b().length",
  });
  assert.equal(
    statement.text,
    "function f(){ ;((false as boolean) ? inject(A).b().then(g) : undefined!) }",
  );
  assert.equal(
    value.text,
    "const f = () => ((false as boolean) ? inject(A).b() : undefined!).length",
  );
});

Deno.test("an inherited call is watched by the heir's spec, so they are not batched together", () => {
  const mutants = mutantsOf(FAMILY);
  assert.deepEqual(mutants[0].witnesses, ["base.spec.ts", "child.spec.ts"]);
  const batches = batchMutants(mutants).map((batch) => batch.map(({ file }) => file));
  assert.deepEqual(batches, [["base.ts", "other.ts"], ["child.ts"]]);
});
