/**
 * V8 compiles a function when it is first called, and Deno keeps a module's code from before it
 * ran. So each run would compile most of TypeScript again. This keeps its code from after a run,
 * as Node does for the npm command. The npm bundle leaves this file out.
 */
import { Buffer, isAscii } from "node:buffer";
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import Module, { createRequire } from "node:module";
import { dirname, isAbsolute, join } from "node:path";
import { Script } from "node:vm";

const COMPILER = /[\\/]lib[\\/]typescript\.js$/;
const CHECKSUM_BYTES = 32;

interface Compiler {
  getSymbolId(symbol: object): number;
}

type Loader = (module: { exports: unknown }, path: string) => void;

/** Where the code is kept, if the user has a cache folder and the run may use it unasked. */
function cacheFile(): string | undefined {
  const may = (request: Deno.PermissionDescriptor): boolean =>
    Deno.permissions.querySync(request).state === "granted";
  if (!may({ name: "env" }) || Deno.env.get("NODE_DISABLE_COMPILE_CACHE")) return undefined;
  const home = Deno.env.get("HOME");
  const folder = Deno.env.get("XDG_CACHE_HOME") || Deno.env.get("LOCALAPPDATA") ||
    (home && join(home, Deno.build.os === "darwin" ? "Library/Caches" : ".cache"));
  const path = folder && isAbsolute(folder) && join(folder, "scuri");
  return path && may({ name: "read", path }) && may({ name: "write", path })
    ? join(path, "compiler.code")
    : undefined;
}

function load(module: { exports: unknown }, path: string, file: string): void {
  const bytes = fs.readFileSync(path);
  // Latin-1 is the quickest to decode.
  const text = bytes.toString(isAscii(bytes) ? "latin1" : "utf8");
  // V8 checks only its own version and the text's length, and would crash on damaged code.
  const stamp = `${path} ${fs.statSync(path).mtimeMs}`;
  const checksum = (code: Buffer): Buffer =>
    createHash("sha256").update(stamp).update(code).digest();
  const kept = unlessItFails(() => fs.readFileSync(file)) ?? Buffer.alloc(0);
  const code = kept.subarray(CHECKSUM_BYTES);
  const cachedData = checksum(code).equals(kept.subarray(0, CHECKSUM_BYTES)) ? code : undefined;
  const script = new Script(
    `(function (module, exports, require, __filename, __dirname) {${text}\n})`,
    { filename: path, cachedData },
  );
  script.runInThisContext()(module, module.exports, createRequire(path), path, dirname(path));
  if (cachedData && !script.cachedDataRejected) return;

  addEventListener("unload", () =>
    unlessItFails(() => {
      // A checker numbers the symbols that it meets. A run without one has compiled too little.
      if ((module.exports as Compiler).getSymbolId({}) === 1) return;
      const fresh = script.createCachedData();
      fs.mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
      // Whatever a kill or a second run leaves half written fails the checksum.
      fs.writeFileSync(file, Buffer.concat([checksum(fresh), fresh]));
    }));
}

/** A run does not depend on its cache. */
function unlessItFails<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

const loaders = (Module as unknown as { _extensions: Record<string, Loader> })._extensions;
const usual = loaders[".js"];
loaders[".js"] = (module, path): void => {
  const file = COMPILER.test(path) ? cacheFile() : undefined;
  if (file === undefined) return usual(module, path);
  // A project's own compiler, which `--verify` loads later, is left alone.
  loaders[".js"] = usual;
  load(module, path, file);
};
