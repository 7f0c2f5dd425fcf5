import type { Tree } from "../../tree/tree.ts";
import { walk } from "../../workspace/walk.ts";

/** Enough specs to tell a project's habit. */
const SAMPLE = 200;

/** Whether more of the specs under a folder set their subject up in `beforeEach` than in a builder. */
export function prefersHooks(tree: Tree, folder: string): boolean {
  let lead = 0;
  let seen = 0;
  for (const path of walk(tree, folder, { enter: (inner) => !/\/(dist|coverage)$/.test(inner) })) {
    if (!/\.(spec|test)\.[cm]?ts$/.test(path)) continue;
    const text = tree.readText(path) ?? "";
    if (/\bsetup\w*\(\)\s*\.default\(\)/.test(text)) lead--;
    else if (/\bbeforeEach\(/.test(text)) lead++;
    if (++seen === SAMPLE) break;
  }
  return lead > 0;
}
