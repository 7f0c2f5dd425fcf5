import assert from "node:assert/strict";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { ScuriError } from "../../lib/errors.ts";
import { fingerprint } from "../../lib/fingerprint.ts";
import { findBrowser } from "../../lib/verify/stage/programs_on_path.ts";
import { ScratchWorkspace } from "../runners/scratch_workspace.ts";
import { listeners, trialOf } from "./trial_kit.ts";

const HEAD = "import { expect, it } from 'vitest';\n";

function temporaryFolder() {
  const path = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "scuri-t-")));
  return { path, [Symbol.dispose]: () => fs.rmSync(path, { recursive: true, force: true }) };
}

async function until(what: string, isSo: () => boolean) {
  for (let waited = 0; !isSo(); waited += 50) {
    assert.ok(waited < 240_000, `it never happened that ${what}`);
    await new Promise((done) => setTimeout(done, 50));
  }
}

for (const name of ["plain-vitest", "nest-jest"] as const) {
  Deno.test(`the guard stops each way out of Node in ${name}`, async () => {
    using workspace = await ScratchWorkspace.create(name);
    using outside = temporaryFolder();
    await using server = await listeners();
    const at = `127.0.0.1:${server.port}`;
    const file = JSON.stringify(join(outside.path, "out"));
    const wrote = `writes the file ${join(outside.path, "out")}`;
    const ways = [
      [`net.connect(${server.port}, '127.0.0.1')`, `opens a connection to ${at}`],
      [`tls.connect(${server.port}, '127.0.0.1')`, `opens a connection to ${at}`],
      [`http.get('http://${at}').on('error', () => {})`, `opens a connection to ${at}`],
      [
        `dgram.createSocket('udp4').send('a', ${server.udpPort}, '127.0.0.1')`,
        "opens a UDP socket",
      ],
      ["dns.promises.lookup('127.0.0.1')", "looks up the host 127.0.0.1"],
      ["net.createServer().listen(0, '127.0.0.1')", "listens for connections"],
      ["execSync('echo a')", "starts the process echo"],
      ["util.promisify(exec)('echo a')", "starts the process echo"],
      ["new threads.Worker('', { eval: true })", "starts a thread"],
      [`writeFileSync(${file}, '')`, wrote],
      [`fs.promises.mkdir(${file})`, wrote],
      [`fs.createWriteStream(${file})`, wrote],
      [`fs.openSync(${file}, 'a')`, wrote],
      ["fs.rmSync('package.json')", "writes the file package.json"],
      ["fs.readFileSync('package.json')", undefined],
    ];
    workspace.write({ ".env": "TOKEN=real", ".env.local": "TOKEN=real", ".env.example": "TOKEN=" });
    workspace.write({
      "src/port.ts": "export const port = () => process.env.APP_PORT;",
      "settings.test.ts": "export {};",
    });
    await using bench = await trialOf(workspace);
    const head = name === "plain-vitest" ? HEAD : "";
    const modules = ["net", "tls", "http", "dgram", "dns", "fs", "util"];
    bench.write({
      "src/ways.spec.ts": `${head}${
        modules.map((each) => `import * as ${each} from 'node:${each}';`).join("")
      }
        import * as threads from 'node:worker_threads';
        import { exec, execSync } from 'node:child_process';
        import { writeFileSync } from 'node:fs';
        ${
        ways.map(([code], at) => `it('${at}', async () => { try { await ${code}; } catch {} });`)
          .join("\n")
      }`,
      "src/secrets.spec.ts": `${head}import { readdirSync } from 'node:fs';
        import { port } from './port';
        it('looks', () => {
          const files = readdirSync('.').filter((name) => /^\\.env|\\.test/.test(name));
          (globalThis as any).__scuriRecord(JSON.stringify([files, process.env.SCURI_TEST_SECRET, port()]));
        });`,
    });

    process.env.SCURI_TEST_SECRET = "real";
    const [{ tests }, secrets] = await bench.run(["src/ways.spec.ts", "src/secrets.spec.ts"]);
    const [varied] = await bench.run(["src/secrets.spec.ts"], "varied");
    delete process.env.SCURI_TEST_SECRET;

    assert.deepEqual(
      tests.map(({ escapes }) => escapes),
      ways.map(([, escape]) => escape ? [escape] : []),
    );
    assert.equal(server.heard(), 0);
    assert.deepEqual(fs.readdirSync(outside.path), []);
    assert.deepEqual(secrets.records, ['[[".env.example","settings.test.ts"],null,null]']);
    assert.deepEqual(varied.records, ['[[".env.example","settings.test.ts"],null,"4817"]']);
  });

  Deno.test(`a test that kills ${name} costs no other`, async () => {
    using workspace = await ScratchWorkspace.create(name);
    const manifest = JSON.parse(workspace.read("package.json"));
    manifest.scripts.test = `NODE_OPTIONS=--max-old-space-size=400 ${manifest.scripts.test}`;
    workspace.write({ "package.json": JSON.stringify(manifest) });
    await using bench = await trialOf(workspace, { limits: { test: 120_000 } });
    const head = name === "plain-vitest" ? HEAD : "export {};";
    bench.write({
      "src/memory.spec.ts": `${head}
        it('fills', () => { for (const all = [];;) all.push(new Array(1e7).fill(1.5)); });
        it('follows', () => {});`,
      "src/exits.spec.ts": `${head} process.exit(0);`,
    });

    const [memory, exits] = await bench.run(["src/memory.spec.ts", "src/exits.spec.ts"]);

    assert.deepEqual(memory.tests.map(({ status, error }) => [status, error?.message]), [
      ["crashed", "It ran out of memory."],
      ["passed", undefined],
    ]);
    assert.deepEqual(exits.failure, { kind: "crash", message: "It calls process.exit." });
  });
}

Deno.test("a late timer's loop and a loop at import are pinned on their causes", async () => {
  using workspace = await ScratchWorkspace.create("plain-vitest");
  await using bench = await trialOf(workspace, { limits: { test: 3000, load: 6000 } });
  bench.write({
    "src/late.spec.ts": `${HEAD}it('sets', () => { setTimeout(() => { for (;;); }, 50); });
      it('waits', () => new Promise((done) => setTimeout(done, 200)));`,
    "src/loads.spec.ts": `${HEAD}for (;;);`,
  });

  const [late, loads] = await bench.run(["src/late.spec.ts", "src/loads.spec.ts"]);

  assert.deepEqual(late.tests.map(({ status }) => status), ["hung", "passed"]);
  assert.deepEqual(loads.failure, { kind: "hang", message: "It did not end within 6 s." });
});

Deno.test("a runner that cannot run an empty spec is an error, and cannot write in the project", async () => {
  using workspace = await ScratchWorkspace.create("plain-vitest");
  const target = JSON.stringify(join(workspace.root, "cache.json"));
  workspace.write({
    "vitest.config.ts": `import { writeFileSync } from 'node:fs'; writeFileSync(${target}, '');`,
  });
  await using bench = await trialOf(workspace);
  bench.write({ "src/a.spec.ts": `${HEAD}it('a', () => {});` });

  await assert.rejects(bench.run(["src/a.spec.ts"]), (error) => {
    assert.ok(error instanceof ScuriError);
    assert.match(error.message, /even an empty spec.*\n\$ vitest run\nError: EROFS.*'cache.json'/);
    return true;
  });
  assert.ok(!fs.existsSync(JSON.parse(target)));
});

/** The processes that run in a folder, or were given it. */
function processesOf(folder: string): string[] {
  return fs.readdirSync("/proc").filter((pid) => /^\d+$/.test(pid)).flatMap((pid) => {
    try {
      const command = fs.readFileSync(`/proc/${pid}/cmdline`, "utf8");
      return `${command} ${fs.readlinkSync(`/proc/${pid}/cwd`)}`.includes(folder) ? [command] : [];
    } catch {
      return [];
    }
  });
}

for (const [name, signal] of [["plain-vitest", "SIGINT"], ["angular-karma", "SIGKILL"]] as const) {
  const ignore = Deno.build.os !== "linux" || (name === "angular-karma" && !findBrowser());

  Deno.test(`after ${signal} in ${name}, no process or folder is left`, { ignore }, async () => {
    using workspace = await ScratchWorkspace.create(name);
    using temporary = temporaryFolder();
    const head = name === "plain-vitest" ? HEAD : "export {};";
    workspace.write({ "src/a.spec.ts": `${head} it('loops', () => { for (;;); });` });
    const before = fingerprint(workspace.root);
    // One was left by a process that is long gone. The other's process is this one.
    const [stale, live] = [2 ** 22 + 1, Deno.pid].map((pid) => `scuri-verify-${pid}-abcdef`);
    for (const folder of [stale, live]) {
      fs.mkdirSync(join(temporary.path, folder));
      fs.utimesSync(join(temporary.path, folder), 0, 0);
    }
    const script = fileURLToPath(new URL("./run_trial.ts", import.meta.url));
    const child = new Deno.Command(Deno.execPath(), {
      args: ["run", "-A", script, workspace.root, workspace.node, "src/a.spec.ts"],
      env: { TMPDIR: temporary.path },
    }).spawn();

    const logs = () =>
      fs.readdirSync(temporary.path).map((each) => join(temporary.path, each, "start-0.events"));
    try {
      await until(
        "the test ran",
        () =>
          logs().some((log) =>
            fs.existsSync(log) && fs.readFileSync(log, "utf8").includes("loops")
          ),
      );
      assert.ok(processesOf(temporary.path).some((command) => /chrom|vitest/.test(command)));
    } finally {
      child.kill(signal);
      await child.status;
    }

    await until("all ended", () => processesOf(temporary.path).length === 0);
    assert.deepEqual(fs.readdirSync(temporary.path), [live]);
    assert.deepEqual(fingerprint(workspace.root), before);
  });
}
