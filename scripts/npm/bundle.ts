import {
  chmodSync,
  copyFileSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { build, type Plugin } from "esbuild";
import { OLDEST_NODE } from "../../lib/terminal/runtime.ts";

export const SCHEMATICS_ENTRY = "run_schematic";

const COMPILER = "node_modules/typescript";

/** The CommonJS packages in the bundle need a `require` for Node's own modules. */
const REQUIRE = 'import { createRequire as makeRequire } from "node:module";\n' +
  "const require = makeRequire(import.meta.url);";

/** From 22.8, Node can keep the compiled code of the compiler between runs. */
const COMPILE_CACHE = 'import nodeModule from "node:module";\nnodeModule.enableCompileCache?.();';

/** The compiler stays a file of its own, since it looks for `lib.*.d.ts` beside itself. */
const OWN_COMPILER: Plugin = {
  name: "own-compiler",
  setup(plugin): void {
    plugin.onResolve({ filter: /^typescript$/ }, ({ path }) => ({ path, namespace: "compiler" }));
    plugin.onLoad({ filter: /./, namespace: "compiler" }, () => ({
      contents: 'import { createRequire } from "node:module";\n' +
        'export default createRequire(import.meta.url)("./typescript/typescript.cjs");',
    }));
  },
};

/** What `deno/` does for a quick start, Node does not need. */
const WITHOUT_DENO: Plugin = {
  name: "without-deno",
  setup(plugin): void {
    plugin.onLoad(
      { filter: /[\\/]deno[\\/](answer_early|compiler_cache)\.ts$/ },
      () => ({ contents: "" }),
    );
  },
};

/** A dynamic import of a CommonJS package would get no names from esbuild, as it does from Node. */
const NAMED_EXPORTS: Plugin = {
  name: "named-exports",
  setup(plugin): void {
    plugin.onResolve(
      { filter: /^[@\w][^:]*$/ },
      ({ kind, path, importer }) =>
        kind === "dynamic-import" && !importer.includes("node_modules")
          ? { path, namespace: "named" }
          : undefined,
    );
    plugin.onLoad({ filter: /./, namespace: "named" }, async ({ path }) => {
      const names = Object.keys(await import(path)).filter((name) => /^\w+$/.test(name));
      const lines = names.map((name) =>
        `const _${name} = Reflect.get(all, "${name}"); export { _${name} as ${name} };`
      );
      return {
        contents: [`import * as all from "${path}";`, ...lines].join("\n"),
        resolveDir: ".",
      };
    });
  },
};

/**
 * Bundles our code with its libraries, so that no version or override in the host project can
 * change a spec. Each dynamic import stays a chunk of its own. Gives the packages' folders.
 */
export async function bundle(folder: string): Promise<string[]> {
  const { metafile } = await build({
    entryPoints: {
      cli: "cli.ts",
      mod: "mod.ts",
      confined_main: "lib/terminal/confined_main.ts",
      [SCHEMATICS_ENTRY]: "lib/angular_cli/run_schematic.ts",
    },
    outdir: folder,
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: `node${OLDEST_NODE}`,
    // The `main` of jsonc-parser is a UMD file, whose imports a bundler cannot follow.
    mainFields: ["module", "main"],
    define: { "import.meta.main": "false" },
    banner: { js: REQUIRE },
    plugins: [OWN_COMPILER, WITHOUT_DENO, NAMED_EXPORTS],
    metafile: true,
    logLevel: "warning",
  });
  const command = join(folder, "cli.js");
  writeFileSync(command, `#!/usr/bin/env node\n${COMPILE_CACHE}\n${readFileSync(command, "utf8")}`);
  chmodSync(command, 0o755);
  copyCompiler(join(folder, "typescript"));
  const packages = Object.keys(metafile.inputs)
    .flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
  return [...new Set([COMPILER, ...packages])].sort();
}

function copyCompiler(folder: string): void {
  const lib = join(COMPILER, "lib");
  mkdirSync(folder);
  copyFileSync(join(lib, "typescript.js"), join(folder, "typescript.cjs"));
  for (const name of readdirSync(lib).filter((name) => /^lib\b.*\.d\.ts$/.test(name))) {
    copyFileSync(join(lib, name), join(folder, name));
  }
}
