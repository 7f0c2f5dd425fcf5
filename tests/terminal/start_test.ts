import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import ts from "typescript";
import { runProcess } from "../../bench/field/process.ts";
import { main } from "../../lib/terminal/main.ts";
import { REPOSITORY, scratchFolder } from "../distribution/npm_package.ts";

const urlOf = (path: string) => pathToFileURL(join(REPOSITORY, path)).href;

/** What runs before a module's own code, and then the module, in that order. */
function runOrder(url: string, seen = new Set<string>()): string[] {
  if (seen.has(url)) return [];
  seen.add(url);
  if (!url.startsWith("file:") || !url.endsWith(".ts")) return [url];
  const text = readFileSync(new URL(url), "utf8");
  const imports = ts.createSourceFile(url, text, ts.ScriptTarget.Latest).statements
    .filter((statement) =>
      ts.isImportDeclaration(statement)
        ? !statement.importClause?.isTypeOnly
        : ts.isExportDeclaration(statement) && !statement.isTypeOnly && statement.moduleSpecifier
    )
    .map((statement) => (statement as ts.ImportDeclaration).moduleSpecifier as ts.StringLiteral)
    .map(({ text }) => text.startsWith(".") ? new URL(text, url).href : text);
  return [...imports.flatMap((imported) => runOrder(imported, seen)), url];
}

const isHeavy = (url: string) => !/^(file|node):/.test(url) || url.includes("/lib/spec/");

Deno.test("the front end loads no package and no template before it has a command to run", () => {
  const loaded = ["cli.ts", "lib/terminal/main.ts"].flatMap((path) => runOrder(urlOf(path)));
  assert.deepEqual(loaded.filter(isHeavy), []);
});

for (const entry of ["cli.ts", "mod.ts"]) {
  Deno.test(`${entry} answers about itself before Deno's Node layer starts`, () => {
    const order = runOrder(urlOf(entry));
    const answer = order.indexOf(urlOf("deno/answer_early.ts"));
    assert.notEqual(answer, -1);
    const before = order.slice(0, answer);
    assert.deepEqual(before.filter((url) => isHeavy(url) || url.startsWith("node:")), []);
  });
}

const deno = (cwd: string, script: string, args: string[]) =>
  runProcess(
    Deno.execPath(),
    ["run", "-qA", `--config=${join(REPOSITORY, "deno.json")}`, script, ...args],
    { cwd },
  );

Deno.test("the early answer is that of the front end", async () => {
  for (const args of [["--version"], ["-h"], ["help", "migrate"], ["spec", "a.ts", "--help"]]) {
    let text = "";
    const write = (more: string) => void (text += more);
    const out = { write, interactive: false, coloured: false, columns: 80 };
    await main(args, { cwd: REPOSITORY, out, err: out, debug: false });
    const { code, stdout } = await deno(REPOSITORY, "mod.ts", args);
    assert.deepEqual([code, stdout], [0, text]);
  }
});

Deno.test("a program that imports the library keeps its own --help", async () => {
  using folder = scratchFolder({
    "cli.ts": `import "${urlOf("mod.ts")}"; console.log("mine", Deno.args[0]);`,
  });
  assert.equal((await deno(folder.root, "cli.ts", ["--help"])).output, "mine --help\n");
});
