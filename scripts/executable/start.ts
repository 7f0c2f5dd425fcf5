/** The entry of the executable that is built on Node. */
import { Buffer } from "node:buffer";
import process from "node:process";
import type { confinedMain } from "../../lib/terminal/confined_main.ts";
import { EmbeddedPackage } from "./embedded_package.ts";

/** Deno, which checks this file, has no `node:sea`. */
interface SingleExecutable {
  getAssetKeys(): string[];
  getRawAsset(name: string): ArrayBuffer;
}

const sea = process.getBuiltinModule("node:sea") as unknown as SingleExecutable;
const names = new Set(sea.getAssetKeys());
const embedded = new EmbeddedPackage((name) =>
  names.has(name) ? Buffer.from(sea.getRawAsset(name)) : undefined
);
const entry = embedded.require("./confined_main.js") as { confinedMain: typeof confinedMain };
const permission = process.permission as unknown as { drop(scope: "child"): void };

// Node hands these on to the processes that it starts, and a project's runner needs more.
process.execArgv = [];
// It stays so if the run waits for something that never comes.
process.exitCode = 1;
entry.confinedMain(process.argv.slice(2), () => permission.drop("child")).then((code) => {
  process.exitCode = code;
});
