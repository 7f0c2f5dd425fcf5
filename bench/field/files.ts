import * as fs from "node:fs";
import { dirname, join, posix } from "node:path";

/** Whether a file is a unit test, by its name. */
export function isSpec(path: string): boolean {
  return /\.(spec|test)\.[cm]?[jt]sx?$/.test(path);
}

/** The spec that belongs to a source file. */
export function specOf(source: string): string {
  return source.replace(/\.([cm]?tsx?)$/, ".spec.$1");
}

/** The files under a folder, sorted, relative to the root; packages and dot folders are left out. */
export function listFiles(root: string, folder = "."): string[] {
  return fs.readdirSync(join(root, folder), { withFileTypes: true }).flatMap((entry) => {
    if (entry.name === "node_modules" || entry.name.startsWith(".")) return [];
    const path = posix.join(folder, entry.name);
    return entry.isDirectory() ? listFiles(root, path) : [path];
  }).sort();
}

export function readText(root: string, path: string): string {
  return fs.readFileSync(join(root, path), "utf8");
}

/** Writes a file and the folders above it. */
export function writeText(root: string, path: string, text: string): void {
  fs.mkdirSync(dirname(join(root, path)), { recursive: true });
  fs.writeFileSync(join(root, path), text);
}
