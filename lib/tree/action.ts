import type { Host } from "./host.ts";
import { ancestors } from "./path.ts";

/** A staged change to a file. A tree lists them in an order in which they can be carried out. */
export type Action =
  | {
    readonly kind: "create" | "overwrite";
    readonly path: string;
    readonly content: Uint8Array;
    readonly to?: undefined;
  }
  | {
    readonly kind: "rename";
    readonly path: string;
    readonly to: string;
    readonly content?: undefined;
  }
  | {
    readonly kind: "delete";
    readonly path: string;
    readonly content?: undefined;
    readonly to?: undefined;
  };

/** A file that differs from the host's. */
export interface StagedFile {
  readonly content: Uint8Array;
  /** The host's file that this one is, under its old name or a new one. */
  readonly origin?: string;
  /** False for a file that was only renamed. */
  readonly written: boolean;
}

/** What is now at each path that was touched; `null` where a file of the host is gone. */
export type Staged = ReadonlyMap<string, StagedFile | null>;

/** The fewest actions that lead from the host to the staged files. */
export function foldActions(host: Host, staged: Staged): Action[] {
  const renames = orderedRenames(staged);
  const renamedTo = new Set(renames.values());
  const deletes: Action[] = [];
  const writes: Action[] = [];
  for (const [path, file] of staged) {
    const occupied = host.kind(path) === "file" && !renames.has(path);
    if (occupied && (file === null || renamedTo.has(path))) deletes.push({ kind: "delete", path });
    if (file === null) continue;
    if (renamedTo.has(path) && !file.written) continue;
    const kind = occupied || renamedTo.has(path) ? "overwrite" : "create";
    writes.push({ kind, path, content: file.content });
  }
  const moves = [...renames].map(([path, to]): Action => ({ kind: "rename", path, to }));
  return [...deletes, ...moves, ...writes];
}

/**
 * Old path to new path, each after the renames that clear its way. Those that wait for each other,
 * as in a swap, are left out, and so become plain writes.
 */
function orderedRenames(staged: Staged): Map<string, string> {
  const waiting = new Map<string, string>();
  for (const [path, file] of staged) {
    const origin = file?.origin;
    if (origin === undefined || !staged.has(origin)) continue;
    if (staged.get(origin)?.origin !== origin) waiting.set(origin, path);
  }
  const ordered = new Map<string, string>();
  const isBlocked = (to: string): boolean =>
    [to, ...ancestors(to)].some((path) => waiting.has(path));
  for (let before = -1; before !== ordered.size;) {
    before = ordered.size;
    for (const [from, to] of waiting) {
      if (isBlocked(to)) continue;
      ordered.set(from, to);
      waiting.delete(from);
    }
  }
  return ordered;
}
