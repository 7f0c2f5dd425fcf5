import { deepStrictEqual, match } from "node:assert";
import { findJobs } from "../../lib/commands/spec/find_jobs.ts";
import { startRun } from "../../lib/commands/spec/spec_run.ts";
import { emptyReport } from "../../lib/report.ts";
import { type Files, treeOf } from "../workspace/in_memory.ts";

const empty = (...paths: string[]) => Object.fromEntries(paths.map((path) => [path, ""]));

async function find(files: Files, paths: string[], options = {}, cwd = "/app") {
  const report = emptyReport();
  const run = startRun(treeOf({ "package.json": {}, ...files }), options, { cwd, report });
  const jobs = await findJobs(run, paths);
  return {
    sources: jobs.map((job) => job.sourcePath.replace("/app/", "")),
    specs: jobs.map((job) => job.specPath.replace("/app/", "")),
    errors: report.errors.map((error) => error.message),
  };
}

Deno.test("a file may be named in any of the ways that people type it", async () => {
  const files = empty("src/[id] $a/é.ts", "src/[id] $a/é.spec.ts", "src/i $a/é.ts");
  const ways = ["[id] $a/é.ts", ".\\[id] $a\\é", "/app/src/[id] $a/é.js", "[id] $a/é.spec.ts"];
  for (const way of [...ways, "../src/[id] $a", "[id] $a/*.ts"]) {
    deepStrictEqual((await find(files, [way], {}, "/app/src")).sources, ["src/[id] $a/é.ts"], way);
  }
});

Deno.test("a spec keeps its source's extension", async () => {
  const { specs } = await find(empty("a.tsx", "b.mts", "c.cts", "d.ts.ts"), [
    "a",
    "b",
    "c",
    "d.ts",
  ]);
  deepStrictEqual(specs, ["a.spec.tsx", "b.spec.mts", "c.spec.cts", "d.ts.spec.ts"]);
});

Deno.test("a folder run leaves out all that is not a source", async () => {
  const { sources } = await find({
    ...empty("a.ts", "a.spec.ts", "a.test.ts", "a.e2e-spec.ts", "a.stories.ts", "a.d.ts", "a.html"),
    ...empty("auto-spy.ts", "node_modules/b/c.ts", ".cache/d.ts", "__mocks__/e.ts", "api-spec.ts"),
  }, ["."]);
  deepStrictEqual(sources, ["a.ts", "api-spec.ts"]);
});

Deno.test("a folder run honours every .gitignore, unless the ignored folder is named", async () => {
  const files = {
    ".gitignore": "*.gen.ts\r\n/out/\r\n",
    "src/b/.gitignore": "!kept.gen.ts\nlocal.ts",
    ...empty("out/a.ts", "src/a.gen.ts", "src/b/kept.gen.ts", "src/b/local.ts", "src/out/c.ts"),
  };
  deepStrictEqual((await find(files, ["."])).sources, ["src/b/kept.gen.ts", "src/out/c.ts"]);
  deepStrictEqual((await find(files, ["out", "src/a.gen.ts"])).sources, [
    "out/a.ts",
    "src/a.gen.ts",
  ]);
});

Deno.test("globs match files and folders, and a source is taken once", async () => {
  const files = empty("libs/a/src/a.pipe.ts", "libs/b/src/b.ts", "libs/b/tools/c.ts");
  const { sources } = await find(files, ["**\\*.{pipe,guard}.ts", "libs/*/src"]);
  deepStrictEqual(sources, ["libs/a/src/a.pipe.ts", "libs/b/src/b.ts"]);
});

Deno.test("exclude starts from its config, and spares a named file", async () => {
  const files = {
    ".scurirc": { exclude: ["src/generated", "*.mock.ts"] },
    ...empty("src/generated/a.ts", "src/b.mock.ts", "src/c.mock.ts", "src/d.ts"),
  };
  const { sources } = await find(files, [".", "c.mock.ts"], {}, "/app/src");
  deepStrictEqual(sources, ["src/d.ts", "src/c.mock.ts"]);
});

Deno.test("specRoot mirrors the sources, and specSuffix takes any of its forms", async () => {
  for (const specSuffix of ["unit", ".unit", ".unit.ts"]) {
    const files = {
      ".scurirc": { specRoot: "test", specSuffix },
      ...empty("src/a/b.ts", "test/c.ts"),
    };
    deepStrictEqual((await find(files, ["."])).specs, ["test/a/b.unit.ts"]);
  }
});

Deno.test("a specRoot that packages share keeps their paths apart", async () => {
  const files = {
    "a/package.json": {},
    "b/package.json": {},
    ...empty("a/src/x.ts", "b/src/x.ts"),
  };
  const { specs } = await find(files, ["."], { specRoot: "test" });
  deepStrictEqual(specs, ["test/a/src/x.spec.ts", "test/b/src/x.spec.ts"]);
});

Deno.test("an existing .test file is the source's spec", async () => {
  deepStrictEqual((await find(empty("a.ts", "a.test.ts"), ["a.ts"])).specs, ["a.test.ts"]);
});

Deno.test("each bad path gets one message, and the others go on", async () => {
  const files = empty("cart.ts", "a.html", "a.d.ts", "lost.spec.ts");
  const { sources, errors } = await find(files, [
    "crat.ts",
    "*.pipe.ts",
    "a.html",
    "a.d.ts",
    "lost.spec.ts",
    "cart.ts",
  ]);
  deepStrictEqual(sources, ["cart.ts"]);
  const expected = [
    /Did you mean cart\.ts/,
    /glob/,
    /not a TypeScript/,
    /declaration/,
    /no source/,
  ];
  deepStrictEqual(errors.length, expected.length);
  expected.forEach((pattern, index) => match(errors[index], pattern));
});
