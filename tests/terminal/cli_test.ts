import { deepStrictEqual, doesNotMatch, match, ok, strictEqual } from "node:assert";
import { existsSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { SHOP } from "../commands/shop.ts";
import { cliCommand, inScratch, scuri } from "./spawn_cli.ts";

Deno.test("the version and help go to stdout, and no command is a usage error", () =>
  inScratch({}, async (root) => {
    match((await scuri(root, "--version")).stdout, /^\d+\.\d+\.\d+\n$/);
    const help = await scuri(root, "spec", "-h");
    strictEqual(help.code, 0);
    match(help.stdout, /-u, --update[^]*--no-format[^]*Examples:/);
    const bare = await scuri(root);
    deepStrictEqual([bare.code, bare.stdout], [2, ""]);
  }));

Deno.test("a run from a subfolder writes, and prints actions apart from its summary", () =>
  inScratch(SHOP, async (root) => {
    const { code, stdout, stderr } = await scuri(`${root}/src`, "spec", "..\\src\\cart");
    const size = (name: string) => statSync(`${root}/src/${name}`).size;
    strictEqual(
      stdout,
      `CREATE auto-spy.ts (${size("auto-spy.ts")} bytes)\n` +
        `CREATE cart.spec.ts (${size("cart.spec.ts")} bytes)\n`,
    );
    match(stderr, /^1 spec, \d+ tests?.*, 0 todos\.\n$/m);
    strictEqual(code, 0);
  }));

Deno.test("a dry run shows its diff and writes nothing", () =>
  inScratch({ ...SHOP, "src/add.spec.ts": "// mine\n" }, async (root) => {
    const { code, stdout, stderr } = await scuri(
      root,
      "spec",
      "src/add.ts",
      "--force",
      "-d",
      "--diff",
    );
    match(
      stdout,
      /^UPDATE src\/add\.spec\.ts \(\d+ bytes\)\n--- a\/src\/add\.spec\.ts\n\+\+\+ b\//,
    );
    match(stdout, /^-\/\/ mine\n\+import/m);
    match(stderr, /Dry run/);
    deepStrictEqual([code, readFileSync(`${root}/src/add.spec.ts`, "utf8")], [0, "// mine\n"]);
  }));

Deno.test("--json prints one object, and the run writes what it can", () =>
  inScratch({ ...SHOP, "src/broken.ts": "export class {{" }, async (root) => {
    const { code, stdout } = await scuri(root, "spec", "src/{add,broken,model}.ts", "--json");
    const { dryRun, actions, skipped, errors, todos } = JSON.parse(stdout);
    const bytes = statSync(`${root}/src/add.spec.ts`).size;
    deepStrictEqual(actions, [{ kind: "create", path: "src/add.spec.ts", bytes }]);
    deepStrictEqual([code, dryRun, todos], [1, false, []]);
    deepStrictEqual([skipped[0].path, errors[0].path], ["src/model.ts", "src/broken.ts"]);
  }));

Deno.test("--json holds a usage error too", () =>
  inScratch({}, async (root) => {
    const { code, stdout } = await scuri(root, "spec", "--json", "--frce");
    strictEqual(code, 2);
    match(JSON.parse(stdout).errors[0].message, /--force/);
  }));

Deno.test("--check fails for a missing spec and writes nothing", () =>
  inScratch(SHOP, async (root) => {
    const { code, stderr } = await scuri(root, "spec", "src/add.ts", "--check");
    match(stderr, /ERROR src\/add\.spec\.ts: This file is missing/);
    strictEqual(code, 1);
    ok(!existsSync(`${root}/src/add.spec.ts`));
  }));

const BAD_INPUT = [
  ["a missing path", {}, "src/gone.ts", 1, /^ERROR src\/gone\.ts: There is no such file/],
  [
    "a syntax error",
    { "src/b.ts": "\nexport class B {{" },
    "src/b.ts",
    1,
    /^ERROR src\/b\.ts:2:\d+: /,
  ],
  ["nothing to test", {}, "src/model.ts", 1, /^ERROR src\/model\.ts: .*nothing to test/i],
  ["an existing spec", { "src/add.spec.ts": "" }, "src/add.ts", 1, /add\.spec\.ts: .*--force/],
  ["a broken tsconfig", { "tsconfig.json": "{\n[" }, "src", 2, /^ERROR tsconfig\.json:2:2: /],
  ["a bad config", { ".scurirc": "framework: qunit" }, "src", 2, /^ERROR \.scurirc: framework/],
] as const;

for (const [name, files, path, exit, message] of BAD_INPUT) {
  Deno.test(`${name} gets one line and exit ${exit}`, () =>
    inScratch({ ...SHOP, ...files }, async (root) => {
      const before = readdirSync(`${root}/src`);
      const { code, stdout, stderr } = await scuri(root, "spec", path);
      match(stderr, message);
      deepStrictEqual([code, stdout, stderr.split("\n").length], [exit, "", 2]);
      deepStrictEqual(readdirSync(`${root}/src`), before);
    }));
}

Deno.test("links are followed once, and no write leaves the project through one", () =>
  inScratch({
    "package.json": SHOP["package.json"],
    "src/real/add.ts": SHOP["src/add.ts"],
    "../outside/add.ts": SHOP["src/add.ts"],
  }, async (root) => {
    symlinkSync(`${root}/src`, `${root}/src/real/loop`, "dir");
    symlinkSync(`${root}/src/real`, `${root}/src/alias`, "dir");
    symlinkSync(`${root}/../outside`, `${root}/src/away`, "dir");
    const { code, stdout, stderr } = await scuri(root, "spec", "src");
    match(stdout, /^CREATE src\/real\/add\.spec\.ts \(\d+ bytes\)\n$/);
    match(stderr, /ERROR src\/away\/add\.spec\.ts: .*outside the project/);
    deepStrictEqual([code, readdirSync(`${root}/../outside`)], [1, ["add.ts"]]);
  }));

Deno.test("a Prettier config may name an installed package", () =>
  inScratch({
    ...SHOP,
    ".prettierrc": '"@team/style"',
    "node_modules/@team/style/package.json": { name: "@team/style", main: "index.js" },
    "node_modules/@team/style/index.js": "module.exports = { useTabs: true };",
  }, async (root) => {
    const { stdout, stderr } = await scuri(root, "autospy", "-d", "--diff");
    doesNotMatch(stderr, /WARNING/);
    match(stdout, /^\+\t/m);
  }));

Deno.test("a closed pipe prints no stack trace, and the run is still whole", () =>
  inScratch(SHOP, async (root) => {
    const child = cliCommand(["autospy", "--diff"], { cwd: root }).spawn();
    await child.stdout.cancel();
    const stderr = await new Response(child.stderr).text();
    deepStrictEqual([(await child.status).code, stderr], [0, ""]);
    ok(existsSync(`${root}/src/auto-spy.ts`));
  }));
