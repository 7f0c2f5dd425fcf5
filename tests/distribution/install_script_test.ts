import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { chmodSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { readText } from "../../bench/field/files.ts";
import { runProcess } from "../../bench/field/process.ts";
import { REPOSITORY, scratchFolder } from "./npm_package.ts";

const ignore = Deno.build.os === "windows";
const PROGRAM = "#!/bin/sh\necho 2.0.0\n";
const NAME = "scuri-aarch64-apple-darwin";
const sumOf = (text: string, name = NAME) =>
  `${createHash("sha256").update(text).digest("hex")}  ${name}\n`;

/** Runs the script against a release on loopback, as if on a given system, over an older install. */
async function install(release: Record<string, string>, [system, cpu] = ["Darwin", "arm64"]) {
  using home = scratchFolder({
    "my bin/scuri": "older",
    "tools/uname": `#!/bin/sh\n[ "$1" = -s ] && echo ${system} || echo ${cpu}\n`,
  });
  chmodSync(join(home.root, "tools/uname"), 0o755);
  await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, ({ url }) => {
    const body = release[new URL(url).pathname.slice(1)];
    return new Response(body ?? "Not found", { status: body === undefined ? 404 : 200 });
  });
  const folder = join(home.root, "my bin");
  const env = {
    PATH: `${join(home.root, "tools")}:${Deno.env.get("PATH")}`,
    SCURI_RELEASE_URL: `http://127.0.0.1:${server.addr.port}/`,
    SCURI_INSTALL_DIR: folder,
    no_proxy: "127.0.0.1",
  };
  const run = await runProcess("sh", [join(REPOSITORY, "install.sh")], { cwd: home.root, env });
  assert.deepEqual(readdirSync(folder), ["scuri"]);
  return { ...run, installed: readText(folder, "scuri") };
}

Deno.test("install.sh installs the binary of each system", { ignore }, async () => {
  const workflow = readText(REPOSITORY, ".github/workflows/release.yml");
  for (
    const [system, cpu, target] of [
      ["Darwin", "arm64", "aarch64-apple-darwin"],
      ["Darwin", "x86_64", "x86_64-apple-darwin"],
      ["Linux", "aarch64", "aarch64-unknown-linux-gnu"],
      ["Linux", "x86_64", "x86_64-unknown-linux-gnu"],
    ]
  ) {
    assert.ok(workflow.includes(`target: ${target},`), target);
    const name = `scuri-${target}`;
    const SHA256SUMS = sumOf("other", `${name}.exe`) + sumOf(PROGRAM, name);
    const { code, output, installed } = await install({ [name]: PROGRAM, SHA256SUMS }, [
      system,
      cpu,
    ]);
    assert.deepEqual([code, installed], [0, PROGRAM], output);
  }
});

const BROKEN = "#!/bin/sh\nexit 1\n";
const REFUSALS: [string, Record<string, string>, RegExp, string[]?][] = [
  ["a wrong checksum", { [NAME]: `${PROGRAM}#`, SHA256SUMS: sumOf(PROGRAM) }, /does not match/],
  ["an unlisted binary", { [NAME]: PROGRAM, SHA256SUMS: sumOf(PROGRAM, "x") }, /does not list/],
  ["a release with no checksums", { [NAME]: PROGRAM }, /SHA256SUMS: The download failed/],
  ["a binary that does not run", { [NAME]: BROKEN, SHA256SUMS: sumOf(BROKEN) }, /does not run/],
  ["an unknown processor", {}, /no binary for riscv64/, ["Linux", "riscv64"]],
];

for (const [name, release, message, machine] of REFUSALS) {
  Deno.test(`install.sh refuses ${name}, and keeps what was there`, { ignore }, async () => {
    const { code, output, installed } = await install(release, machine);
    assert.deepEqual([code, installed], [1, "older"]);
    assert.match(output, /^ERROR .*\n$/);
    assert.match(output, message);
  });
}
