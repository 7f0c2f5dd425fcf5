import { deepStrictEqual, match, strictEqual } from "node:assert";
import { findHelperSite, namedHelperSite } from "../../lib/workspace/helper_site.ts";
import { type Files, workspaceOf } from "./in_memory.ts";

const helperFor = (runner: string) =>
  `export function autoSpy() { return ${runner}.fn(); } ` +
  "export const stub = 1, inTurn = 2, collect = 3, collectErrors = 4, settle = 5, " +
  "implement = 6, stubClass = 7;";
const OURS = helperFor("jest");
const OF_SCURI_1 = "export function autoSpy() { return jest.fn(); }";
const aliases = (paths: object) => ({ "tsconfig.json": { compilerOptions: { paths } } });

function siteOf(files: Files, location?: string) {
  const { workspace } = workspaceOf({ "package.json": {}, "src/a/b.ts": "", ...files }, "jest");
  const project = workspace.project("/app/src/a/b.ts");
  return location === undefined
    ? findHelperSite(workspace.files, project)
    : namedHelperSite(workspace.files, project, location, "/app", "/app/src/a");
}

const created = (path: string, importPath = path) => ({ importPath, create: path });

const CASES: [string, Files, string | undefined, object][] = [
  ["a new helper goes in the source root", {}, undefined, created("/app/src/auto-spy.ts")],
  ["a helper anywhere in the project is reused", { "test/autoSpy.ts": OURS }, undefined, {
    importPath: "/app/test/autoSpy.ts",
  }],
  [
    "the helpers of a nested package and of ignored output are not",
    { "b/package.json": {}, "b/auto-spy.ts": OURS, ".gitignore": "out", "out/auto-spy.ts": OURS },
    undefined,
    created("/app/src/auto-spy.ts"),
  ],
  [
    "ours is reused beside an old one, with no new warning",
    { "src/auto-spy.ts": OF_SCURI_1, "src/scuri-auto-spy.ts": OURS },
    undefined,
    { importPath: "/app/src/scuri-auto-spy.ts" },
  ],
  ["a named path may lack its extension", {}, "./t/spy", created("/app/t/spy.ts")],
  ["a named path may be a folder", {}, "src/a", created("/app/src/a/auto-spy.ts")],
  ["a named path may start from the spec", { "src/spy.ts": OURS }, "../spy", {
    importPath: "/app/src/spy.ts",
  }],
  [
    "an alias of a barrel is imported as it is",
    { ...aliases({ "@t": ["./t/index.ts"] }), "t/index.ts": "export * from './s'", "t/s.ts": OURS },
    "@t",
    { importPath: "@t" },
  ],
  [
    "an alias with no file yet gets one",
    aliases({ "@t/*": ["./testing/*"] }),
    "@t/spy",
    created("/app/testing/spy.ts", "@t/spy"),
  ],
];

for (const [name, files, location, expected] of CASES) {
  Deno.test(name, () => deepStrictEqual(siteOf(files, location), expected));
}

Deno.test("a helper that does not fit is kept, and ours goes beside it with a warning", () => {
  const cases = [
    [OF_SCURI_1, /does not export stub or inTurn/],
    [helperFor("vi"), /is for vitest, not jest/],
  ] as const;
  for (const [text, reason] of cases) {
    for (const location of [undefined, "autoSpy"]) {
      const files = { ...aliases({ autoSpy: ["./auto-spy.ts"] }), "auto-spy.ts": text };
      const { importPath, create, warning } = siteOf(files, location);
      deepStrictEqual([importPath, create], ["/app/scuri-auto-spy.ts", "/app/scuri-auto-spy.ts"]);
      match(warning!.message, reason);
    }
  }
});

Deno.test("a specifier that does not resolve is used as given, with a warning", () => {
  const { importPath, create, warning } = siteOf({}, "@my/testing");
  deepStrictEqual([importPath, create], ["@my/testing", undefined]);
  strictEqual(warning!.message.includes("does not resolve"), true);
});
