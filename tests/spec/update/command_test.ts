import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { spec } from "../../../lib/commands/spec/spec.ts";
import { UsageError } from "../../../lib/errors.ts";
import { emptyReport } from "../../../lib/report.ts";
import { commit } from "../../../lib/tree/commit.ts";
import { diskTree } from "../../../lib/tree/disk_host.ts";
import { callRule } from "../../../lib/tree/rule.ts";
import { FileChangedError } from "../../../lib/tree/tree_errors.ts";
import { inScratch, scuri } from "../../terminal/spawn_cli.ts";
import { utf16 } from "../../workspace/in_memory.ts";
import { PROJECT, run } from "./run_update.ts";

const SOURCE = `export class Log { write(text: string): void {} }
export class Cart {
  constructor(private log: Log) {}
  size(): number { return 1; }
  clear(): void { this.log.write('clear'); }
}
`;
const SPEC = `// Café
import { Cart } from './cart';

describe('Cart', () => {
  it('counts', () => {
    expect(new Cart().size()).toBe(1);
    new Cart().gone();
  });
});
`;
const SOUND = SPEC.replace(/.*gone.*\n/, "");
const FILES = {
  "src/cart.ts": SOURCE,
  "src/cart.spec.ts": SPEC,
  "src/add.ts": "export const add = (n: number) => n + 1;\n",
};

Deno.test("check lists each stale spec with its reasons, and a broken test until it is mended", async () => {
  const stale = await run(FILES, { check: true });
  const gone = "Cart has no gone any more. Change or remove this test.";
  assert.deepEqual(stale.errors("src/cart.spec.ts"), [
    "6: This does not compile: Expected 1 arguments, but got 0. " +
    "Run --update, and mend by hand what it leaves.",
    `7: ${gone}`,
    "This file is out of date: " +
    "the dependency log is not passed; clear has no test. Run again with --update.",
  ]);
  assert.deepEqual(stale.errors("src/add.spec.ts"), [
    "This file is missing. Run again with --update.",
  ]);
  const updated = await run(FILES, { update: true });
  const { report } = await run(updated.after, { check: true });
  assert.deepEqual(report.errors, [{ path: "/app/src/cart.spec.ts", line: 8, message: gone }]);
  assert.deepEqual(updated.warnings("src/cart.spec.ts"), [`8: ${gone}`]);
});

Deno.test("existingOnly leaves missing specs out, and needs update or check", async () => {
  const { changed, report } = await run(FILES);
  assert.deepEqual(changed, ["src/auto-spy.ts", "src/cart.spec.ts"]);
  assert.deepEqual(report.skipped, [{ path: "/app/src/add.ts", reason: "it has no spec" }]);
  await assert.rejects(run(FILES, { existingOnly: true }), UsageError);
});

Deno.test("existingOnly takes whatever files a commit hook names", async () => {
  const others = {
    "src/env.d.ts": "",
    "src/page.html": "",
    "src/flow.spec.ts": "",
    "src/model.ts": "export type Id = 1;",
    "src/model.spec.ts": "",
  };
  const paths = ["src/cart.spec.ts", "src/add.ts", ...Object.keys(others)];
  const { report } = await run({ ...FILES, ...others }, { paths, check: true, existingOnly: true });
  assert.deepEqual([...new Set(report.errors.map(({ path }) => path))].sort(), [
    "/app/src/auto-spy.ts",
    "/app/src/cart.spec.ts",
  ]);
});

Deno.test("a refused spec stages nothing, though other changes were possible", async () => {
  const source = SOURCE.replace("private log: Log", "private log: Log, a: number, b: number");
  const { changed, errors } = await run({
    "src/cart.ts": source,
    "src/cart.spec.ts": SPEC.replace("Cart()", "Cart(1)"),
  });
  assert.deepEqual(changed, []);
  assert.match(errors("src/cart.spec.ts")[0], /^6: It is unclear/);
});

Deno.test("a spec keeps the way it was saved", async () => {
  const bytes = (text: string) => new TextEncoder().encode(text);
  const forms = [
    bytes,
    utf16,
    (text: string) => bytes(`\ufeff${text}`),
    (text: string) => bytes(text.replaceAll("\n", "\r\n")),
    (text: string) => bytes(text.trimEnd()),
    (text: string) => Uint8Array.from(text, (character) => character.charCodeAt(0)),
  ];
  const { after, text } = await run(Object.fromEntries(forms.flatMap((save, index) => [
    [`src/${index}/cart.ts`, SOURCE],
    [`src/${index}/cart.spec.ts`, save(SPEC)],
  ])));
  const clean = text("src/0/cart.spec.ts");
  assert.match(clean, /new Cart\(autoSpy\(Log\)\)\.size/);
  forms.forEach((save, index) => assert.deepEqual(after[`src/${index}/cart.spec.ts`], save(clean)));
});

Deno.test("check and a dry run leave the disk alone, and check passes after an update", () =>
  inScratch({ ...PROJECT, ...FILES, "src/cart.spec.ts": SOUND }, async (root) => {
    assert.equal((await scuri(root, "spec", "src", "--check")).code, 1);
    const preview = await scuri(root, "spec", "src/cart.ts", "--update", "--dry-run", "--diff");
    assert.match(preview.stdout, /^\+ {4}expect\(new Cart\(autoSpy\(Log\)\)\.size/m);
    assert.equal(readFileSync(`${root}/src/cart.spec.ts`, "utf8"), SOUND);
    assert.equal((await scuri(root, "spec", "src", "--update")).code, 0);
    assert.equal((await scuri(root, "spec", "src", "--check")).code, 0);
  }));

Deno.test("a spec that is saved during an update is not overwritten", () =>
  inScratch({ ...PROJECT, ...FILES }, async (root) => {
    const rule = spec({ name: "src/cart.ts", update: true }, { cwd: root, report: emptyReport() });
    const tree = await callRule(rule, diskTree(root));
    writeFileSync(`${root}/src/cart.spec.ts`, `${SPEC}// More`);
    await assert.rejects(commit(tree, { root }), FileChangedError);
    assert.equal(readFileSync(`${root}/src/cart.spec.ts`, "utf8"), `${SPEC}// More`);
  }));
