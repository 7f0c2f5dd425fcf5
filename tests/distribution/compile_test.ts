import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import ts from "typescript";
import { runProcess } from "../../bench/field/process.ts";
import { assertSucceeded } from "../runners/assertions.ts";
import { REPOSITORY, scratchFolder } from "./npm_package.ts";

const compile = (args: string[], env = {}) =>
  runProcess(Deno.execPath(), ["task", "--quiet", "compile", ...args], { cwd: REPOSITORY, env });

// With `deno` in the place of `denort` the result does not run, but it holds the same files.
Deno.test("deno task compile embeds what a run reads", async () => {
  using folder = scratchFolder();
  const compiled = await compile(["--output", join(folder.root, "scuri")], {
    DENORT_BIN: Deno.execPath(),
  });
  assertSucceeded(compiled);
  for (const name of ["embedded_templates.ts", "typescript/", "prettier/", "@angular/compiler/"]) {
    assert.ok(compiled.output.includes(`─ ${name}`), name);
  }
  assert.doesNotMatch(compiled.output, /esbuild|fast-check|devkit\/schematics|─ tests/);

  const bytes = readFileSync(join(folder.root, readdirSync(folder.root)[0]));
  const start = bytes.lastIndexOf('"permissions":{"allow');
  const permissions = JSON.parse(
    bytes.toString("utf8", start + '"permissions":'.length, bytes.indexOf("}", start) + 1),
  );
  const { allow_import: _overruled, ...set } = permissions;
  assert.deepEqual(
    Object.fromEntries(Object.entries(set).filter(([, value]) => value)),
    {
      allow_env: [],
      allow_read: [],
      allow_run: [],
      allow_sys: ["uid"],
      allow_write: [],
      deny_import: [],
    },
  );

  const libs = dirname(ts.getDefaultLibFilePath({}));
  const names = readdirSync(libs).filter((name) => /^lib\b.*\.d\.ts$/.test(name));
  assert.ok(names.length > 50);
  // Deno has typings of its own, so the search starts where its executable ends.
  const embedded = bytes.toString("latin1", start);
  const isEmbedded = (name: string) => embedded.includes(readFileSync(join(libs, name), "latin1"));
  assert.deepEqual(names.filter((name) => !isEmbedded(name)), []);
});

Deno.test("where Deno's runtime cannot be downloaded, the error names --runtime node", async () => {
  using folder = scratchFolder();
  await using proxy = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    () => new Response("No", { status: 403 }),
  );
  // A system whose runtime is not in Deno's cache, unless someone built for it here.
  const target = Deno.build.os === "windows" ? "x86_64-apple-darwin" : "aarch64-pc-windows-msvc";
  const { code, output } = await compile([`--target=${target}`, "-o", join(folder.root, "scuri")], {
    HTTPS_PROXY: `http://127.0.0.1:${proxy.addr.port}`,
    NO_PROXY: "",
    no_proxy: "",
  });
  assert.equal(code, 1);
  assert.match(output, /^ERROR .*`deno task compile --runtime node`.*\n$/m);
});

Deno.test("deno task compile refuses wrong arguments before it builds", async () => {
  for (
    const [args, message] of [
      ["--runtime bun", "--runtime is deno or node, not bun."],
      ["--runtime", "--runtime needs a value."],
      ["--output --runtime=node", "--output needs a value."],
      [
        "--runtime=node --target x",
        "--runtime node builds for this system, and takes only --output, not --target.",
      ],
      [
        "--runtime node -o lib",
        `${join(REPOSITORY, "lib")}: It is a folder. Give --output the path of a file.`,
      ],
    ]
  ) {
    const { code, output } = await compile(args.split(" "));
    assert.deepEqual([code, output], [1, `ERROR ${message}\n`]);
  }
});
