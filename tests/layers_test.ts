import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path/posix";
import ts from "typescript";

const LIB = new URL("../lib/", import.meta.url);
const FILES = readdirSync(LIB, { recursive: true, encoding: "utf8" })
  .map((path) => path.replaceAll("\\", "/")).filter((path) => path.endsWith(".ts"));

/** Every import between files of lib/: of types and dynamic ones too. */
const IMPORTS = FILES.flatMap((from) =>
  ts.preProcessFile(readFileSync(new URL(from, LIB), "utf8")).importedFiles
    .map(({ fileName }) => [from, join(dirname(from), fileName)])
    .filter(([, to]) => FILES.includes(to))
);

/** The groups in which each reaches every other. */
function circles(edges) {
  const next = Map.groupBy(edges, ([from]) => from);
  const reach = new Map([...next.keys()].map((start) => {
    const seen = new Set([start]);
    for (const each of seen) for (const [, to] of next.get(each) ?? []) seen.add(to);
    return [start, seen];
  }));
  const groups = [...reach].map(([start, seen]) =>
    [...seen].filter((other) => reach.get(other)?.has(start)).sort()
  );
  return [...new Map(groups.filter((g) => g.length > 1).map((g) => [g.join(), g])).values()];
}

const folders = (depth) =>
  IMPORTS.map((edge) => edge.map((path) => path.split("/").slice(0, depth).join("/")));
const importsBetween = (from, to) => IMPORTS.filter(([a, b]) => from.test(a) && to.test(b));

Deno.test("the search finds imports, and circles of any length", () => {
  assert.notDeepEqual(importsBetween(/^analysis\/models\//, /^analysis\/interpreter\//), []);
  assert.notDeepEqual(importsBetween(/^commands\/spec\/spec.ts/, /run_jobs/), []);
  assert.deepEqual(circles([["a", "b"], ["b", "c"], ["c", "a"], ["c", "d"]]), [["a", "b", "c"]]);
});

Deno.test("no top folders of lib/ import each other, even through a third", () => {
  assert.deepEqual(circles(folders(1)), []);
});

Deno.test("no commands import each other", () => {
  const commands = folders(2).filter((edge) => edge.every((path) => /^commands\/\w+$/.test(path)));
  assert.deepEqual(circles(commands), []);
});

Deno.test("the interpreter imports no model", () => {
  assert.deepEqual(importsBetween(/^analysis\/interpreter\//, /^analysis\/(models|explore)\//), []);
});

Deno.test("no circle of imports holds more than ten files", () => {
  assert.deepEqual(circles(IMPORTS).filter((circle) => circle.length > 10), []);
});

Deno.test("the later stages know the analysis only as data", () => {
  const code =
    /^analysis\/(?!(subject|trace|test_values|outline|reference|variable_name|plain_string|logging|page_facts|http_exchange)\.ts)/;
  assert.deepEqual(importsBetween(/^(plan|spec|verify)\//, code), []);
  assert.deepEqual(importsBetween(/^plan\//, /^workspace\/workspace\.ts|^tree\/tree\.ts/), []);
});

Deno.test("no two files share a name or differ by a plural", () => {
  const named = Map.groupBy(FILES, (path) => basename(path, ".ts").replace(/s$/, ""));
  assert.deepEqual([...named.values()].filter((paths) => paths.length > 1), []);
});
