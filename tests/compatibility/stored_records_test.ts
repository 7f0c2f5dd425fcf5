import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { run } from "../spec/update/run_update.ts";

const stored = (name: string) =>
  readFileSync(new URL(`../fixtures/format_2/${name}`, import.meta.url), "utf8");

// The fixtures are never written again: their hashes stand for those in users' specs.
Deno.test("a stored record still says what is ours, and what has changed", async () => {
  const styles = ["builder", "before-each"];
  const filesWith = (source: string) =>
    Object.fromEntries(styles.flatMap((style) => [
      [`src/${style}/door.ts`, source],
      [`src/${style}/door.spec.ts`, stored(`${style}.spec.ts.txt`).replace("./auto", "../auto")],
    ]));
  const { text: fresh } = await run({ "src/door.ts": stored("door.ts") }, {});
  const helper = { "src/auto-spy.ts": fresh("src/auto-spy.ts") };
  const same = await run({ ...helper, ...filesWith(stored("door.ts")) });
  assert.deepEqual([same.changed, same.report.warnings], [[], []]);

  const source = stored("door.ts").replace(/ {2}(constructor|open)\(.*\n/g, "");
  const { text } = await run({ ...helper, ...filesWith(source) });
  for (const style of styles) {
    const spec = text(`src/${style}/door.spec.ts`);
    assert.doesNotMatch(spec, /bell|open/i);
    assert.ok(
      spec.includes(
        / {2}describe\('count'[^]*?\n {2}\}\);/.exec(stored(`${style}.spec.ts.txt`))![0],
      ),
    );
  }
});
