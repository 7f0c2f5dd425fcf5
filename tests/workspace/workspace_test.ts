import { deepStrictEqual, match, notStrictEqual, ok, strictEqual, throws } from "node:assert";
import { UsageError } from "../../lib/errors.ts";
import { type Files, utf16, workspaceOf } from "./in_memory.ts";

const projectOf = (files: Files, path = "src/cart.ts") =>
  workspaceOf(files).workspace.project(`/app/${path}`);

const SPECS = { include: ["src/**/*.spec.ts", "src/**/*.d.ts"] };
const SOURCES = { include: ["src"], exclude: ["src/**/*.spec.ts"] };

const CHOICES: [string, Files, string | undefined][] = [
  ["the test target's tsconfig wins", {
    "angular.json": {
      projects: {
        a: {
          root: "",
          architect: { test: { builder: "x", options: { tsConfig: "t/unit.json" } } },
        },
      },
    },
    "t/unit.json": {},
    "tsconfig.spec.json": SPECS,
  }, "/app/t/unit.json"],
  ["a reference that takes in specs beats one that takes in the source", {
    "tsconfig.json": { files: [], references: [{ path: "./a.json" }, { path: "./unit" }] },
    "a.json": SOURCES,
    "unit/tsconfig.json": { include: ["../src/**/*.spec.ts"] },
  }, "/app/unit/tsconfig.json"],
  ["the sources' tsconfig serves when none takes in specs", {
    "tsconfig.json": { files: [], references: [{ path: "./a.json" }, { path: "./gone.json" }] },
    "a.json": SOURCES,
  }, "/app/a.json"],
  ["a spec tsconfig for another folder is passed over", {
    "tsconfig.spec.json": { include: ["e2e/**/*.ts"] },
    "tsconfig.json": {},
  }, "/app/tsconfig.json"],
  ["references that form a cycle end", {
    "tsconfig.json": { files: [], references: [{ path: "./a.json" }] },
    "a.json": { files: [], references: [{ path: "./tsconfig.json" }] },
  }, "/app/tsconfig.json"],
  ["a project may have no tsconfig", { "package.json": {} }, undefined],
];

for (const [name, files, expected] of CHOICES) {
  Deno.test(name, () => strictEqual(projectOf(files).tsconfig, expected));
}

Deno.test("a tsconfig is read with a BOM, UTF-16, comments and trailing commas", () => {
  const text = '// note\r\n{ "compilerOptions": { "types": ["a",], /* b */ }, }';
  for (const saved of [text, `\ufeff${text}`, utf16(text)]) {
    const files = { "tsconfig.json": { extends: ".\\base.json" }, "base.json": saved };
    deepStrictEqual(projectOf(files).compilerOptions.types, ["a"]);
  }
});

Deno.test("brackets and $ in a project's path are plain text", () => {
  const root = "/a [1]/$b (c)";
  const files = { "tsconfig.spec.json": SPECS, "tsconfig.json": {}, "src/x.d.ts": "" };
  const project = workspaceOf(files, undefined, root).workspace.project(`${root}/src/[id]/a.ts`);
  strictEqual(project.tsconfig, `${root}/tsconfig.spec.json`);
  deepStrictEqual(project.declarationFiles, [`${root}/src/x.d.ts`]);
});

Deno.test("a broken tsconfig is a usage error with its place", () => {
  const cases: [Files, object][] = [
    [{ "tsconfig.json": '{\n  "a": 1\n  "b": 2 }' }, { path: "/app/tsconfig.json", line: 3 }],
    [{ "tsconfig.json": { extends: "./base.json" }, "base.json": "{ [" }, {
      path: "/app/base.json",
      line: 1,
    }],
    [{ "tsconfig.json": { extends: "./gone.json" } }, { path: "/app/tsconfig.json" }],
    [{ "tsconfig.json": { extends: "./tsconfig.json" } }, { path: "/app/tsconfig.json" }],
  ];
  for (const [files, place] of cases) {
    throws(() => projectOf(files), (error) => {
      ok(error instanceof UsageError);
      deepStrictEqual({ ...error.place, ...place }, error.place);
      return true;
    });
  }
});

Deno.test("a base from a package that is not installed costs only a warning", () => {
  const { workspace, warnings } = workspaceOf({
    "tsconfig.json": { extends: "@tsconfig/node20/tsconfig.json", compilerOptions: { types: [] } },
  });
  deepStrictEqual(workspace.project("/app/a.ts").compilerOptions.types, []);
  match(warnings.join(), /@tsconfig\/node20.*Install/);
});

Deno.test("declaration files are those that the tsconfig takes in", () => {
  const project = projectOf({
    "tsconfig.json": { files: ["one.d.ts"], include: ["src"], exclude: ["src/old"] },
    ...Object.fromEntries(
      ["one", "two", "src/a", "src/old/b", "src/node_modules/c"].map((n) => [`${n}.d.ts`, ""]),
    ),
  });
  deepStrictEqual(project.declarationFiles, ["/app/one.d.ts", "/app/src/a.d.ts"]);
});

Deno.test("strictness follows the default of the project's own TypeScript", () => {
  const strict = (typescript: string) =>
    projectOf({ "package.json": { devDependencies: { typescript } }, "tsconfig.json": {} })
      .compilerOptions.strict;
  deepStrictEqual([strict("~5.9.0"), strict("~6.0.0")], [false, undefined]);
});

Deno.test("a package's version is the installed one, else the lowest allowed", () => {
  const project = projectOf({
    "package.json": { dependencies: { a: "^1.0.0", b: "^18 || ~9.2", c: "workspace:*" } },
    "node_modules/a/package.json": { version: "1.4.2" },
  });
  deepStrictEqual(["a", "b", "c", "d"].map(project.packageVersion), [
    "1.4.2",
    "9.2.0",
    undefined,
    undefined,
  ]);
});

Deno.test("each library of a monorepo is one project, found without listing its sources", () => {
  const library = (name: string) => ({
    [`libs/${name}/project.json`]: { sourceRoot: `libs/${name}/src` },
    [`libs/${name}/tsconfig.spec.json`]: SPECS,
    [`libs/${name}/src/deep/a.ts`]: "",
  });
  const { workspace, tree } = workspaceOf({ "nx.json": {}, ...library("a"), ...library("b") });
  const listed: string[] = [];
  const list = tree.list.bind(tree);
  tree.list = (folder) => (listed.push(folder), list(folder));
  const project = workspace.project("/app/libs/a/src/one.ts");
  deepStrictEqual(listed.toSorted(), ["/", "/app", "/app/libs", "/app/libs/a", "/app/libs/a/src"]);
  deepStrictEqual([project.root, project.sourceRoot], ["/app/libs/a", "/app/libs/a/src"]);
  strictEqual(workspace.project("/app/libs/a/src/deep/a.ts"), project);
  notStrictEqual(workspace.project("/app/libs/b/src/deep/a.ts"), project);
});
