import * as fs from "node:fs";
import { tmpdir } from "node:os";
import process from "node:process";
import { ScuriError } from "../../errors.ts";
import { isInside, join, normalize } from "../../tree/path.ts";

const NAME = /^scuri-verify-(\d+)-\w{6}$/;
/** A process id alone does not tell: containers can share a temporary folder. */
const STALE_AFTER_MS = 60 * 60_000;

/** Makes a private folder outside the project, and clears those that dead runs have left. */
export function makeScratchFolder(root: string): string {
  const parent = normalize(fs.realpathSync(tmpdir()));
  if (isInside(normalize(fs.realpathSync(root)), parent)) {
    throw new ScuriError(
      "The temporary folder is inside the project. Set TMPDIR to a folder outside it.",
      { path: parent },
    );
  }
  for (const name of fs.readdirSync(parent)) {
    const owner = NAME.exec(name)?.[1];
    if (owner !== undefined) removeIfStale(join(parent, name), Number(owner));
  }
  return normalize(fs.mkdtempSync(join(parent, `scuri-verify-${process.pid}-`)));
}

function removeIfStale(folder: string, owner: number): void {
  try {
    if (Date.now() - fs.lstatSync(folder).mtimeMs < STALE_AFTER_MS || isAlive(owner)) return;
    fs.rmSync(folder, { recursive: true, force: true });
  } catch {
    // It is another user's, or another run is clearing it.
  }
}

export function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as { code?: string }).code !== "ESRCH";
  }
}
