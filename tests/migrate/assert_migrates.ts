import assert from "node:assert/strict";
import { apply, type Changes, states } from "./apply.ts";

/** Marked files change as marked, with these warnings, and a second run changes nothing. */
export async function assertMigrates(
  changes: Changes,
  marked: Record<string, string>,
  warnings: RegExp[] = [],
) {
  const map = (text: (path: string) => string | undefined) =>
    Object.fromEntries(Object.keys(marked).map((path) => [path, text(path) ?? ""]));
  const expected = map((path) => states(marked[path]).after);
  const run = await apply(changes, map((path) => states(marked[path]).before));
  assert.deepEqual(run.errors, []);
  assert.deepEqual(map((path) => run.tree.readText(path)), expected);
  assert.equal(run.warnings.length, warnings.length, run.warnings.join("\n"));
  warnings.forEach((warning, index) => assert.match(run.warnings[index], warning));
  assert.deepEqual((await apply(changes, expected)).changed, []);
}
