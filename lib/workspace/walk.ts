import { ScuriError } from "../errors.ts";
import { join } from "../tree/path.ts";
import type { Tree } from "../tree/tree.ts";

export interface WalkOptions {
  /** Whether to go into a folder. `node_modules` and hidden folders are never offered. */
  enter(folder: string): boolean;
  /** Told of each folder that cannot be listed. */
  unreadable?(folder: string, error: ScuriError): void;
}

/**
 * The files under a folder, in a fixed order. A folder that links make reachable in several ways
 * is listed once, under its own name where it has one, so a loop of links ends.
 */
export function* walk(tree: Tree, root: string, options: WalkOptions): Generator<string> {
  const seen = new Set<string>();
  const linked: [folder: string, real: string][] = [[root, tree.realPath(root)]];

  function* visit(folder: string, real: string): Generator<string> {
    if (seen.has(real)) return;
    seen.add(real);
    let entries: ReturnType<Tree["list"]>;
    try {
      entries = tree.list(folder);
    } catch (error) {
      if (!(error instanceof ScuriError)) throw error;
      options.unreadable?.(folder, error);
      return;
    }
    for (const name of [...entries.files].sort()) yield join(folder, name);
    for (const name of [...entries.folders].sort()) {
      const child = join(folder, name);
      if (name === "node_modules" || name.startsWith(".") || !options.enter(child)) continue;
      const realChild = tree.realPath(child);
      if (realChild === join(real, name)) yield* visit(child, realChild);
      else linked.push([child, realChild]);
    }
  }

  for (const [folder, real] of linked) yield* visit(folder, real);
}
