import { sameBytes } from "./encoding.ts";
import { incomingWins, type MergeStrategy } from "./merge_strategy.ts";
import type { Overlay } from "./overlay.ts";
import { MergeConflictError } from "./tree_errors.ts";

/** A copy of `ours` with the changes that `theirs` has made since it was `start`. */
export function mergeOverlays(
  ours: Overlay,
  theirs: Overlay,
  start: Overlay,
  strategy: MergeStrategy,
): Overlay {
  const merged = ours.copy();
  const arrivals = new Map<string, Uint8Array>();
  for (const path of new Set([...start.staged.keys(), ...theirs.staged.keys()])) {
    if (start.staged.get(path) === theirs.staged.get(path)) continue;
    const [before, after, current] = [start.read(path), theirs.read(path), ours.read(path)];
    if (sameBytes(current, after)) continue;
    if (!sameBytes(current, before) && !incomingWins(strategy, before, after)) {
      throw new MergeConflictError(path);
    }
    if (after === undefined) merged.set(path, null);
    else arrivals.set(path, after);
  }
  // Deletions went first, since one may make room for a folder.
  for (const [path, content] of arrivals) {
    merged.checkRoomForFile(path);
    const file = theirs.staged.get(path) ?? { content, origin: path, written: false };
    merged.set(path, theirs.base === ours.base ? file : { content, written: true });
  }
  return merged;
}
