import assert from "node:assert/strict";
import type { Files } from "../../workspace/in_memory.ts";
import { run } from "./run_update.ts";

export interface Row {
  /** The text of `cart.ts`, and of its spec. */
  source: string;
  spec: string;
  /** Pieces of the updated spec. Without any, the spec must stay as it is. */
  has?: string[];
  lacks?: string[];
  error?: RegExp;
  warnings?: string[];
}

/** Tests each row in a folder of its own. One run serves them all, as a compiler is slow to start. */
export function table(name: string, shared: Files, rows: Record<string, Row>) {
  Deno.test(name, async (t) => {
    const files = Object.values(rows).flatMap(({ source, spec }, index) => [
      [`src/${index}/cart.ts`, source],
      [`src/${index}/cart.spec.ts`, spec],
    ]);
    const first = await run({ ...shared, ...Object.fromEntries(files) });
    const second = await run(first.after);
    for (const [index, [title, row]] of Object.entries(rows).entries()) {
      const path = `src/${index}/cart.spec.ts`;
      await t.step(title, () => {
        const text = first.text(path);
        assert.deepEqual(first.errors(`src/${index}/cart.ts`), []);
        assert.match(first.errors(path).join(), row.error ?? /^$/);
        if (!row.has) assert.equal(text, row.spec);
        for (const piece of row.has ?? []) {
          assert.ok(text.includes(piece), `no ${piece} in\n${text}`);
        }
        for (const piece of row.lacks ?? []) {
          assert.ok(!text.includes(piece), `${piece} in\n${text}`);
        }
        if (row.warnings) assert.deepEqual(first.warnings(path), row.warnings);
        assert.equal(second.text(path), text, "a second update changed it");
      });
    }
  });
}
