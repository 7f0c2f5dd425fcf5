import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { listFiles, readText, writeText } from "../../bench/field/files.ts";
import { runProcess } from "../../bench/field/process.ts";
import { VERSION } from "../../lib/version.ts";
import { assertSucceeded } from "../runners/assertions.ts";
import { assertDoesMainJob } from "./main_job.ts";
import { REPOSITORY, scratchFolder } from "./npm_package.ts";

/** A registry on loopback that takes one `deno publish`, and then serves what it was sent. */
function registry(folder: string) {
  const files = join(folder, "@scuri/cli", VERSION);
  async function accept(request: Request) {
    writeText(folder, "@scuri/cli/meta.json", JSON.stringify({ versions: { [VERSION]: {} } }));
    writeText(files, ".upload", "");
    writeFileSync(join(files, ".upload"), new Uint8Array(await request.arrayBuffer()));
    assertSucceeded(await runProcess("tar", ["-xzf", ".upload"], { cwd: files }));
    const manifest = Object.fromEntries(
      listFiles(files).map((path) => {
        const bytes = readFileSync(join(files, path));
        const checksum = `sha256-${createHash("sha256").update(bytes).digest("hex")}`;
        return [`/${path}`, { size: bytes.length, checksum }];
      }),
    );
    const exports = { ".": JSON.parse(readText(files, "deno.json")).exports };
    writeText(folder, `@scuri/cli/${VERSION}_meta.json`, JSON.stringify({ manifest, exports }));
    return Response.json({ id: "1", status: "success", error: null });
  }
  return Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, (request) => {
    const { pathname } = new URL(request.url);
    if (request.method === "POST") return accept(request);
    if (pathname === "/api/scopes/scuri/packages/cli") return Response.json({});
    return existsSync(join(folder, pathname))
      ? new Response(readFileSync(join(folder, pathname)))
      : Response.json({ code: "notFound", message: "Not found." }, { status: 404 });
  });
}

Deno.test("the package that deno publish sends", async (t) => {
  using store = scratchFolder();
  using project = scratchFolder({
    "package.json": JSON.stringify({ devDependencies: { typescript: "^7.0.0" } }),
    "node_modules/typescript/package.json": JSON.stringify({
      name: "typescript",
      version: "7.0.0",
    }),
    "node_modules/typescript/index.js": 'throw new Error("The host\'s compiler was loaded.");',
  });
  await using server = registry(store.root);
  const { port } = server.addr;
  const env = { JSR_URL: `http://127.0.0.1:${port}/` };
  const deno = (cwd: string, ...args: string[]) => runProcess(Deno.execPath(), args, { cwd, env });
  // The npm packages come from Deno's shared cache, so only what this registry served is dropped.
  const { modulesCache } = JSON.parse((await deno(store.root, "info", "--json")).stdout);
  const forget = () =>
    rmSync(join(modulesCache, "http", `127.0.0.1_PORT${port}`), { recursive: true, force: true });
  using _cache = { [Symbol.dispose]: forget };
  forget();

  const flags = ["--token=loopback", "--allow-dirty", "--no-check", "--no-provenance"];
  assertSucceeded(await deno(REPOSITORY, "publish", ...flags));

  await t.step("holds the sources and nothing else", () => {
    const top = listFiles(join(store.root, "@scuri/cli", VERSION)).map((p) => p.split("/")[0]);
    assert.deepEqual(
      [...new Set(top)].filter((name) => name !== "README.md"),
      ["LICENSE", "cli.ts", "deno.json", "jsr", "lib", "mod.ts"],
    );
  });

  await t.step("is the command line when it is run", async () => {
    await assertDoesMainJob(
      project.root,
      (args) => deno(project.root, "run", "-qA", "jsr:@scuri/cli", ...args),
    );
    const wrong = await deno(project.root, "run", "-qA", "jsr:@scuri/cli", "spek");
    assert.equal(wrong.code, 2);
    assert.match(wrong.output, /^ERROR There is no command spek\..*\n$/);
  });

  await t.step("with less than -A, says how to run beside a package.json", async () => {
    const version = (...flags: string[]) =>
      deno(project.root, "run", "-q", ...flags, "jsr:@scuri/cli", "--version");
    assert.match((await version("-RWE")).output, /^ERROR .* deno run --no-config, or with -A\.\n$/);
    assert.equal((await version("--no-config")).output, `${VERSION}\n`);
  });

  await t.step("is the library when it is imported", async () => {
    writeText(
      project.root,
      "use.ts",
      `import { analyse } from "jsr:@scuri/cli";
      console.log((await analyse("src/greeter.ts")).subjects[0].name);`,
    );
    const run = await deno(
      project.root,
      "run",
      "-qA",
      "--no-config",
      "use.ts",
    );
    assertSucceeded(run);
    assert.equal(run.stdout, "Greeter\n");
  });
});
