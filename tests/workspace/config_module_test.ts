import { deepStrictEqual, match, strictEqual } from "node:assert";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PROJECT } from "../commands/run_spec.ts";
import { inScratch, scuri } from "../terminal/spawn_cli.ts";
import type { Files } from "./in_memory.ts";

const pack = (name: string, files: Files, more = {}) =>
  Object.fromEntries(
    Object.entries({
      "package.json": { name, type: "module", exports: { ".": { import: "./main.js" } }, ...more },
      ...files,
    }).map(([path, text]) => [`node_modules/${name}/${path}`, text]),
  );

const PACKAGES = {
  ...pack("tabs", { "main.js": "export default { useTabs: true };", "main.d.ts": "export {};" }),
  ...pack("late", {
    "main.js": "import tabs from 'tabs'; export default await Promise.resolve(tabs);",
  }),
  ...pack("old", { "index.js": "module.exports = { useTabs: true };" }, {
    type: "commonjs",
    exports: undefined,
  }),
};

// Each says to use tabs.
const PRETTIER: Record<string, Files> = {
  awaits: { "prettier.config.mjs": "export default { useTabs: await Promise.resolve(true) };" },
  imports: { "prettier.config.js": "import tabs from 'tabs'; export default { ...tabs };" },
  late: { ".prettierrc.mjs": "export { default } from 'late';" },
  dynamic: { ".prettierrc.mjs": "export default (await import('late')).default;" },
  named: { ".prettierrc": '"late"' },
  commonjs: { ".prettierrc.mjs": "import old from 'old'; export default { ...old };" },
  requires: {
    ".prettierrc.mjs": `import { createRequire } from 'node:module';
      const require = createRequire(import.meta.url);
      export default { ...require('old'), plugins: [import.meta.resolve('tabs')] };`,
  },
  typed: {
    "prettier.config.ts": `import { Config } from 'not-installed'; import { base } from './base.js';
      export default { ...base } satisfies Config;`,
    "base.ts": "import json from './a.json' with { type: 'json' }; export const base = await json;",
    "a.json": { useTabs: true },
  },
};
const SOURCE = "export function twice(n: number) {\n  return n * 2;\n}\n";

Deno.test("a Prettier config may be any ES module", async () => {
  const files = Object.entries(PRETTIER).flatMap(([folder, own]) =>
    Object.entries({ ...own, "twice.ts": SOURCE }).map((
      [at, text],
    ) => [`src/${folder}/${at}`, text])
  );
  await inScratch({ ...PROJECT, ...PACKAGES, ...Object.fromEntries(files) }, async (root) => {
    const { stdout } = await scuri(root, "spec", "src/*/twice.ts", "--json");
    const { errors, warnings } = JSON.parse(stdout);
    deepStrictEqual([...errors, ...warnings], []);
    for (const folder of Object.keys(PRETTIER)) {
      match(readFileSync(join(root, `src/${folder}/twice.spec.ts`), "utf8"), /^\tit\(/m, folder);
    }
  });
});

Deno.test("SCuri's own config may be TypeScript, and a broken one is an error", async () => {
  const config = "const end: string = await '.unit'; export default { specSuffix: end };";
  const names = ["scuri.config.ts", "scuri.config.mts", ".scurirc.ts"];
  const files = names.flatMap((
    name,
    at,
  ) => [[`src/${at}/${name}`, config], [`src/${at}/a.ts`, SOURCE]]);
  const broken = {
    "bad/scuri.config.ts": "import x from 'gone'; export default x;",
    "bad/a.ts": "",
  };
  await inScratch({ ...PROJECT, ...Object.fromEntries(files), ...broken }, async (root) => {
    const { actions } = JSON.parse((await scuri(root, "spec", "src", "--json")).stdout);
    deepStrictEqual(
      actions.map(({ path }: { path: string }) => path),
      ["src/0/a.unit.ts", "src/1/a.unit.ts", "src/2/a.unit.ts"],
    );
    const { code, stderr } = await scuri(root, "spec", "bad");
    strictEqual(code, 2);
    match(stderr, /bad\/scuri\.config\.ts: .*'gone'/);
  });
});
