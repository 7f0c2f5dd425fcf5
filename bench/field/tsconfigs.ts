import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { join, posix } from "node:path";
import bundled from "typescript";
import { foldersAbove } from "./files.ts";

export type Compiler = typeof bundled;

const NAMES = ["tsconfig.spec.json", "tsconfig.test.json", "tsconfig.json"];

/** The workspace's own TypeScript, or ours where it has none with the classic API. */
export function compilerOf(root: string): Compiler {
  const entry = join(root, "node_modules/typescript/lib/typescript.js");
  return existsSync(entry) ? createRequire(import.meta.url)(entry) : bundled;
}

/** The test tsconfig nearest to a file. */
export function nearestTsconfig(root: string, file: string): string | undefined {
  return foldersAbove(file).flatMap((folder) => NAMES.map((name) => posix.join(folder, name)))
    .find((path) => existsSync(join(root, path)));
}

export function readTsconfig(ts: Compiler, path: string): bundled.ParsedCommandLine {
  const parsed = ts.getParsedCommandLineOfConfigFile(path, undefined, {
    ...ts.sys,
    onUnRecoverableConfigFileDiagnostic: () => {},
  });
  if (parsed === undefined) throw new Error(`${path}: cannot be read.`);
  return parsed;
}

/** Equal for two tsconfigs that read and check a source file alike, wherever they lie. */
export function optionsKey(options: bundled.CompilerOptions): string {
  const placed = /^(configFilePath|outDir|declarationDir|tsBuildInfoFile)$/;
  return JSON.stringify(Object.entries(options).filter(([name]) => !placed.test(name)).sort());
}
