import * as fs from "node:fs";
import { isAbsolute, join, relative } from "node:path";
import { holdsTests } from "../../lib/verify/stage/mirror.ts";

const MARKER = ".field-source";
const CACHES = new Set([".git", ".angular", ".nx", ".cache", ".vite", ".vite-temp"]);

/**
 * Makes `<work>/app` a fresh copy of a workspace and returns that path. Its specs are left
 * out, unless `withSpecs` is set.
 * Packages are hard links. They are kept from the last run in this folder.
 */
export function makeWorkCopy(workspace: string, work: string, withSpecs = false): string {
  claim(workspace, work);
  const root = join(work, "app");
  const complete = join(work, ".field-complete");
  if (!fs.existsSync(complete)) fs.rmSync(root, { recursive: true, force: true });
  fs.rmSync(complete, { force: true });
  copySources(workspace, root, withSpecs);
  fs.writeFileSync(complete, "");
  return root;
}

/** The folder's content is replaced, so it must be empty or left by a run on the same workspace. */
function claim(workspace: string, work: string): void {
  const path = relative(workspace, work);
  if (!path.startsWith("..") && !isAbsolute(path)) {
    throw new Error(`${work}: the work folder must be outside the workspace.`);
  }
  fs.mkdirSync(work, { recursive: true });
  const marker = join(work, MARKER);
  const ours = fs.existsSync(marker) && fs.readFileSync(marker, "utf8") === workspace;
  if (!ours && fs.readdirSync(work).length > 0) {
    throw new Error(`${work}: not empty, and not the work folder of ${workspace}. Pick another.`);
  }
  fs.writeFileSync(marker, workspace);
}

function copySources(from: string, to: string, withSpecs: boolean): void {
  fs.mkdirSync(to, { recursive: true });
  for (const name of fs.readdirSync(to)) {
    if (name !== "node_modules") fs.rmSync(join(to, name), { recursive: true });
  }
  for (const entry of fs.readdirSync(from, { withFileTypes: true })) {
    const [source, target] = [join(from, entry.name), join(to, entry.name)];
    if (CACHES.has(entry.name) || (!withSpecs && holdsTests(source))) continue;
    if (entry.name === "node_modules") {
      if (!fs.existsSync(target)) linkPackages(source, target);
    } else if (entry.isSymbolicLink()) fs.symlinkSync(fs.readlinkSync(source), target);
    else if (entry.isDirectory()) copySources(source, target, withSpecs);
    else fs.copyFileSync(source, target);
  }
}

function linkPackages(from: string, to: string): void {
  fs.mkdirSync(to);
  for (const entry of fs.readdirSync(from, { withFileTypes: true })) {
    const [source, target] = [join(from, entry.name), join(to, entry.name)];
    if (CACHES.has(entry.name)) continue;
    if (entry.isSymbolicLink()) fs.symlinkSync(fs.readlinkSync(source), target);
    else if (entry.isDirectory()) linkPackages(source, target);
    else linkOrCopy(source, target);
  }
}

function linkOrCopy(source: string, target: string): void {
  try {
    fs.linkSync(source, target);
  } catch {
    // Hard links do not cross file systems; any other cause fails the copy too.
    fs.copyFileSync(source, target);
  }
}
