import { createHash } from "node:crypto";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { listFiles, readText, writeText } from "../../bench/field/files.ts";
import { runProcess } from "../../bench/field/process.ts";
import { VERSION } from "../../lib/version.ts";
import { assertSucceeded } from "../runners/assertions.ts";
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

/** Publishes the checkout. A Deno that is given `env` finds it. Declare it with `await using`. */
export async function publishOnLoopback() {
  await using resources = new AsyncDisposableStack();
  const store = resources.use(scratchFolder());
  const { port } = resources.use(registry(store.root)).addr;
  const env = { JSR_URL: `http://127.0.0.1:${port}/` };
  const deno = (cwd: string, ...args: string[]) => runProcess(Deno.execPath(), args, { cwd, env });
  // The npm packages come from Deno's shared cache, so only what this registry served is dropped.
  const { modulesCache } = JSON.parse((await deno(store.root, "info", "--json")).stdout);
  const forget = () =>
    rmSync(join(modulesCache, "http", `127.0.0.1_PORT${port}`), { recursive: true, force: true });
  forget();
  resources.defer(forget);

  const flags = ["--token=loopback", "--allow-dirty", "--no-check", "--no-provenance"];
  assertSucceeded(await deno(REPOSITORY, "publish", ...flags));
  const kept = resources.move();
  return {
    env,
    /** Installs the command as `deno install -g` does for a user, and gives its path. */
    async install() {
      const root = join(store.root, ".installed");
      const named = [`--root=${root}`, "--name=scuri", "jsr:@scuri/cli"];
      assertSucceeded(await deno(store.root, "install", "-gA", ...named));
      return join(root, "bin", Deno.build.os === "windows" ? "scuri.cmd" : "scuri");
    },
    files: join(store.root, "@scuri/cli", VERSION),
    [Symbol.asyncDispose]: () => kept.disposeAsync(),
  };
}
