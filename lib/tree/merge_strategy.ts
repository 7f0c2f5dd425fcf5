/**
 * Which conflicts a merge settles in favour of the incoming tree. Combine them with `|`.
 *
 * @example
 * ```ts
 * import { strictEqual } from "node:assert";
 * import { memoryTree, MergeStrategy } from "@scuri/cli";
 *
 * const tree = memoryTree({ "/a.txt": "old" });
 * const other = memoryTree();
 * other.create("/a.txt", "new");
 * tree.merge(other, MergeStrategy.Overwrite);
 * strictEqual(tree.readText("/a.txt"), "new");
 * ```
 */
export const MergeStrategy = {
  /** Every conflict is an error. */
  Default: 0,
  /** The same as `Default`. */
  Error: 1,
  /** An incoming overwrite wins over a change or a deletion. */
  AllowOverwriteConflict: 2,
  /** An incoming new file replaces an existing one. */
  AllowCreationConflict: 4,
  /** An incoming deletion wins over a change. */
  AllowDeleteConflict: 8,
  /** The same as `AllowOverwriteConflict`. */
  ContentOnly: 2,
  /** The incoming tree always wins. */
  Overwrite: 14,
} as const;

/** One of the `MergeStrategy` values, or several joined with `|`. */
export type MergeStrategy = number;

/** Whether an incoming change, from `before` to `after`, wins a conflict. */
export function incomingWins(
  strategy: MergeStrategy,
  before: Uint8Array | undefined,
  after: Uint8Array | undefined,
): boolean {
  if (before === undefined) return (strategy & MergeStrategy.AllowCreationConflict) !== 0;
  if (after === undefined) return (strategy & MergeStrategy.AllowDeleteConflict) !== 0;
  return (strategy & MergeStrategy.AllowOverwriteConflict) !== 0;
}
