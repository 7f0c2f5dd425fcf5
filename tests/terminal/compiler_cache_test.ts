import assert from "node:assert/strict";
import { existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { runProcess } from "../../bench/field/process.ts";
import { REPOSITORY, scratchFolder } from "../distribution/npm_package.ts";
import { assertSucceeded } from "../runners/assertions.ts";

const info = await runProcess(Deno.execPath(), ["info", "--json"], { cwd: REPOSITORY });
const DENO_DIR = JSON.parse(info.stdout).denoDir;

Deno.test("under Deno, the compiler's code is kept between runs", async (t) => {
  using project = scratchFolder({
    "package.json": '{ "devDependencies": { "jest": "^29.0.0" } }',
    "tsconfig.json": '{ "compilerOptions": { "lib": ["es5"] } }',
    "half.ts": "export const half = (n: number) => n / 2;",
  });
  using cache = scratchFolder();
  const file = join(cache.root, "scuri/compiler.code");
  async function scuri(args: string, flags = ["-A"], env = {}) {
    const start = ["run", "--no-prompt", `--config=${join(REPOSITORY, "deno.json")}`, ...flags];
    const finished = await runProcess(
      Deno.execPath(),
      [...start, join(REPOSITORY, "cli.ts"), ...args.split(" "), "--dry-run", "--diff"],
      { cwd: project.root, env: { XDG_CACHE_HOME: cache.root, DENO_DIR, ...env } },
    );
    assertSucceeded(finished);
    return finished.stdout;
  }

  await t.step("but not without a checker, a permission or the user's wish", async () => {
    await scuri("autospy");
    await scuri("spec half.ts", ["-RE", "--allow-write=."]);
    await scuri("spec half.ts", ["-A"], { NODE_DISABLE_COMPILE_CACHE: "1" });
    assert.equal(existsSync(file), false);
  });

  const first = await scuri("spec half.ts");
  assert.match(first, /half\(/);

  await t.step("a second run takes it as it is", async () => {
    const { mtimeMs } = statSync(file);
    assert.equal(await scuri("spec half.ts"), first);
    assert.equal(statSync(file).mtimeMs, mtimeMs);
  });

  await t.step("damaged code is replaced", async () => {
    const damaged = readFileSync(file).fill(0xff, 100_000, 900_000);
    writeFileSync(file, damaged);
    assert.equal(await scuri("spec half.ts"), first);
    assert.ok(!readFileSync(file).equals(damaged));
  });
});
