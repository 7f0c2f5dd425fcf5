import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { readText, writeText } from "../../bench/field/files.ts";
import { type Finished, runProcess } from "../../bench/field/process.ts";
import { PERMISSION_FLAGS } from "../../lib/terminal/runtime.ts";
import { VERSION } from "../../lib/version.ts";
import { assertSucceeded } from "../runners/assertions.ts";
import { ScratchWorkspace } from "../runners/scratch_workspace.ts";
import { assertDoesMainJob } from "./main_job.ts";
import { REPOSITORY, scratchFolder } from "./npm_package.ts";

type Scuri = (cwd: string, args: string[], env?: Record<string, string>) => Promise<Finished>;

const CART = `export class Cart {
  constructor(private readonly store: { save(count: number): void }) {}
  add(count: number) { this.store.save(count); }
}`;
const PROJECT = {
  "package.json": '{ "devDependencies": { "jest": "^29.0.0" } }',
  "tsconfig.json": "{}",
  "src/cart.ts": CART,
};

async function succeeds(run: Promise<Finished>) {
  const finished = await run;
  assertSucceeded(finished);
  return finished;
}

/** The jobs that need each permission, and the refusal of all else. */
async function assertConfined(t: Deno.TestContext, scuri: Scuri) {
  await t.step("writes the bytes that the checkout does", async () => {
    using project = scratchFolder({ "package.json": "{}" });
    await assertDoesMainJob(project.root, (args) => scuri(project.root, args));
  });

  await t.step("writes nothing in a dry run", async () => {
    using project = scratchFolder(PROJECT);
    const { stdout } = await succeeds(scuri(project.root, ["spec", "src", "--dry-run"]));
    assert.match(stdout, /CREATE src.cart\.spec\.ts/);
    assert.deepEqual(readdirSync(join(project.root, "src")), ["cart.ts"]);
  });

  await t.step("verifies with the project's runner", async () => {
    using workspace = await ScratchWorkspace.create("plain-vitest");
    workspace.write({
      "src/day.ts": "export const day = (d: Date) => d.toISOString().slice(0, 10);",
    });
    const env = { PATH: dirname(workspace.node) };
    await succeeds(scuri(workspace.root, ["spec", "src/day.ts", "--verify"], env));
    assert.match(workspace.read("src/day.spec.ts"), /toBe\(.\d{4}-\d\d-\d\d.\)/);
  });

  await t.step("lets a config start a process only under --verify", async () => {
    using project = scratchFolder({
      ...PROJECT,
      "scuri.config.cjs": `require("node:child_process")
        .execFileSync(${JSON.stringify(Deno.execPath())}, ["eval", "Deno.mkdirSync('started')"]);`,
    });
    for (const args of [["autospy", "--for", "jest"], ["spec", "src", "--verify=false"]]) {
      const { code, output } = await scuri(project.root, args);
      assert.equal(code, 2, output);
      assert.match(output, /^ERROR scuri.config.cjs: This config failed to load/);
      assert.equal(existsSync(join(project.root, "started")), false);
    }
    await scuri(project.root, ["spec", "src", "--verify"]);
    assert.equal(existsSync(join(project.root, "started")), true);
  });

  await t.step("lets no config use the network", async () => {
    let requests = 0;
    await using server = Deno.serve(
      { hostname: "127.0.0.1", port: 0, onListen() {} },
      () => new Response(String(++requests)),
    );
    using project = scratchFolder({
      ...PROJECT,
      "scuri.config.mjs": `await fetch("http://127.0.0.1:${server.addr.port}/")
        .catch((error) => { throw error.cause ?? error; });
        export default {};`,
    });
    const { code, output } = await scuri(project.root, ["spec", "src"]);
    assert.deepEqual([code, requests], [2, 0], output);
    assert.match(output, /Requires net access|--allow-net|ERR_ACCESS_DENIED/);
  });
}

/** Serves a binary as a release does, and gives what install.sh made of it. */
async function installFromRelease(binary: string, folder: string) {
  const bytes = readFileSync(binary);
  const name = `scuri-${Deno.build.target}`;
  const sums = `${createHash("sha256").update(bytes).digest("hex")}  ${name}\n`;
  await using server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    ({ url }) => new Response(url.endsWith(`/${name}`) ? bytes : sums),
  );
  await succeeds(runProcess("sh", [join(REPOSITORY, "install.sh")], {
    cwd: folder,
    env: {
      SCURI_RELEASE_URL: `http://127.0.0.1:${server.addr.port}`,
      SCURI_INSTALL_DIR: join(folder, "my bin é"),
      no_proxy: "127.0.0.1",
    },
  }));
  return join(folder, "my bin é", "scuri");
}

async function build(folder: string) {
  const path = join(folder, "built.exe");
  const args = ["task", "compile", "--runtime", "node", "--output", path];
  await succeeds(runProcess(Deno.execPath(), args, { cwd: REPOSITORY }));
  return path;
}

Deno.test("the binary, installed from a release, with nothing on the PATH", async (t) => {
  using home = scratchFolder();
  const built = Deno.env.get("SCURI_BIN") || await build(home.root);
  const binary = Deno.build.os === "windows" ? built : await installFromRelease(built, home.root);
  const scuri: Scuri = (cwd, args, env) =>
    runProcess(binary, args, { cwd, env: { PATH: "", DENO_DIR: join(home.root, "none"), ...env } });

  await t.step("answers in an empty folder, and takes no flag for its runtime's", async () => {
    using empty = scratchFolder();
    const env = { NODE_OPTIONS: "--require ./missing.cjs" };
    assert.equal((await succeeds(scuri(empty.root, ["--version"], env))).output, `${VERSION}\n`);
    assert.match((await succeeds(scuri(empty.root, ["--help"]))).stdout, /scuri spec|spec </);
    assert.equal((await scuri(empty.root, ["--eval", "1"])).code, 2);
  });

  await assertConfined(t, scuri);

  await t.step("updates a spec, and keeps a line that a person wrote", async () => {
    using project = scratchFolder(PROJECT);
    const { root } = project;
    await succeeds(scuri(root, ["spec", "src"]));
    writeText(root, "src/cart.spec.ts", `// Mine: é\n${readText(root, "src/cart.spec.ts")}`);
    writeText(root, "src/cart.ts", CART.replace(/}$/, "clear() { this.store.save(0); }\n}"));
    assert.equal((await scuri(root, ["spec", "src", "--check"])).code, 1);
    await succeeds(scuri(root, ["spec", "src", "--update"]));
    assert.match(readText(root, "src/cart.spec.ts"), /^\/\/ Mine: é\n[^]*\.clear\(\)/);
    await succeeds(scuri(root, ["spec", "src", "--check"]));
  });

  await t.step("takes a custom template from a JavaScript config that uses a package", async () => {
    using project = scratchFolder({
      ...PROJECT,
      "scuri.config.mjs": 'import folder from "folder";\n' +
        "export default { classTemplate: `${folder}/__specFileName__.template` };",
      "node_modules/folder/package.json": '{ "type": "module", "exports": "./index.js" }',
      "node_modules/folder/index.js": 'export default "tools";',
      "tools/__specFileName__.template": "// <%= className %>: <%= publicMethods.join() %>\n",
    });
    await succeeds(scuri(project.root, ["spec", "src"]));
    assert.equal(readText(project.root, "src/cart.spec.ts"), "// Cart: add\n");
  });

  await t.step("sets a project up with copies of the templates inside it", async () => {
    using project = scratchFolder(PROJECT);
    const { root } = project;
    await succeeds(scuri(root, ["init", "--templates"]));
    assert.match(readText(root, ".scurirc.json"), /tools\/scuri/);
    assert.ok(existsSync(join(root, "src/auto-spy.ts")));
    await succeeds(scuri(root, ["spec", "src"]));
    assert.match(readText(root, "src/cart.spec.ts"), /expect\(store\.save\)\.toHaveBeenCalled/);
  });

  await t.step("migrates a project from SCuri 1.4", async () => {
    using project = scratchFolder({
      "package.json": '{ "devDependencies": { "scuri": "^1.4.0" } }',
    });
    await succeeds(scuri(project.root, ["migrate", "--from", "1.4.0"]));
    const { devDependencies } = JSON.parse(readText(project.root, "package.json"));
    assert.deepEqual(Object.keys(devDependencies), ["@scuri/cli"]);
  });

  await t.step("type-checks with its own compiler where the project has none", async () => {
    using workspace = await ScratchWorkspace.create("plain-vitest");
    workspace.remove("node_modules/typescript");
    workspace.write({ "src/shout.ts": "export const shout = (s: string) => [s.toUpperCase()];" });
    const args = ["spec", "src/shout.ts", "--verify"];
    const { output } = await succeeds(
      scuri(workspace.root, args, { PATH: dirname(workspace.node) }),
    );
    assert.doesNotMatch(output, /TS\d{4}|TODO/);
    assert.match(workspace.read("src/shout.spec.ts"), /toEqual\(\[/);
  });

  await t.step("asks for Node where --verify finds none", async () => {
    using project = scratchFolder({ ...PROJECT, "node_modules/jest/package.json": "{}" });
    const { code, output } = await scuri(project.root, ["spec", "src", "--verify"]);
    assert.equal(code, 1);
    assert.match(output, /^ERROR The project's tests need Node.*\bnode ENOENT.*on the PATH\.$/m);
    assert.deepEqual(readdirSync(join(project.root, "src")), ["cart.ts"]);
  });
});

// What `deno compile` would build, short of the runtime that it has to download.
Deno.test("the source, with the permissions of Deno's binary", async (t) => {
  const config = `--config=${join(REPOSITORY, "deno.json")}`;
  const entry = join(REPOSITORY, "deno/standalone.ts");
  const start = ["run", "--no-prompt", config, ...PERMISSION_FLAGS, entry];
  await assertConfined(
    t,
    (cwd, args, env) => runProcess(Deno.execPath(), [...start, ...args], { cwd, env }),
  );
});
