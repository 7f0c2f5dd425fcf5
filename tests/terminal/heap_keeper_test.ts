import assert from "node:assert/strict";
import { heapKeeper } from "../../lib/terminal/heap_keeper.ts";

Deno.test("a heap past its floor is collected at once, and no global is left behind", async () => {
  const garbage = new WeakRef(new Array(1e6).fill(0));
  // A WeakRef holds its target until the turn ends.
  await new Promise((done) => setTimeout(done));
  heapKeeper(0)();
  assert.equal(garbage.deref(), undefined);
  assert.equal("gc" in globalThis, false);
});
