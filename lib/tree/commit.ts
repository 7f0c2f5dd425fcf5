import * as fs from "node:fs";
import { checkWritable, planCommit, type PlannedAction, writeFailure } from "./commit_plan.ts";
import { FolderLocks } from "./folder_locks.ts";
import { listenForSignals } from "./interrupts.ts";
import { resolve } from "./path.ts";
import { type Disk, Transaction } from "./transaction.ts";
import type { Tree } from "./tree.ts";
import { DiskError, FileChangedError } from "./tree_errors.ts";

const LOCK_RETRY_MS = 20;

/** How to commit a tree. */
export interface CommitOptions {
  /** The folder, or folders, that no write may leave. */
  readonly root: string | readonly string[];
  /** Make every check and write nothing. */
  readonly dryRun?: boolean;
}

/**
 * Writes a tree's actions to disk: all of them, or none. It refuses a path that leads out of `root`
 * and a file that changed after the tree read it. A failed write or a signal undoes the rest.
 * The tree is spent afterwards; make a new one to go on.
 *
 * @example
 * ```ts
 * import { strictEqual } from "node:assert";
 * import { mkdtempSync, readFileSync, rmSync } from "node:fs";
 * import { tmpdir } from "node:os";
 * import { commit, diskTree } from "@scuri/cli";
 *
 * const root = mkdtempSync(`${tmpdir()}/example-`);
 * const tree = diskTree(root);
 * tree.create("src/a.txt", "text");
 * await commit(tree, { root });
 * strictEqual(readFileSync(`${root}/src/a.txt`, "utf8"), "text");
 * rmSync(root, { recursive: true });
 * ```
 */
export function commit(tree: Tree, options: CommitOptions): Promise<void> {
  return commitThrough(fs, tree, options);
}

/** `commit`, with every change made through `disk`. */
export async function commitThrough(disk: Disk, tree: Tree, options: CommitOptions): Promise<void> {
  const roots = [options.root].flat().map((root) => resolve(tree.root, root));
  const draft = planCommit(tree, roots);
  if (options.dryRun) return checkWritable(draft);
  if (draft.length === 0) return;

  const id = crypto.randomUUID();
  const locks = new FolderLocks(disk, id);
  const transaction = new Transaction(disk, id);
  const signals = listenForSignals();
  let current = draft[0].action.path;
  const forEach = async (plan: PlannedAction[], step: "prepare" | "apply"): Promise<void> => {
    for (const planned of plan) {
      current = planned.action.path;
      locks.renew();
      transaction[step](planned);
      await signals.checkNowAndThen();
    }
    await signals.checkAfter(1);
  };

  try {
    for (const [folder, path] of foldersToLock(draft)) {
      current = path;
      while (!locks.tryLock(folder)) {
        locks.renew();
        await signals.checkAfter(LOCK_RETRY_MS);
      }
    }
    await forEach(draft, "prepare");
    // An editor takes no lock, and another run may have gone first: look again, as late as we can.
    locks.checkHeld();
    checkSamePlaces(draft, planCommit(tree, roots));
    await forEach(draft, "apply");
  } catch (error) {
    throw rollBack(transaction, error) ?? writeFailure(error, current);
  } finally {
    transaction.cleanUp();
    locks.release();
    signals.stop();
  }
}

/** Each folder with a file that needs it. Every run locks in the same order, so none deadlock. */
function foldersToLock(plan: readonly PlannedAction[]): [string, string][] {
  const folders = new Map<string, string>();
  for (const { action, folder, toFolder } of plan) {
    folders.set(folder, action.path).set(toFolder, action.to ?? action.path);
  }
  return [...folders].sort(([a], [b]) => a < b ? -1 : 1);
}

function checkSamePlaces(before: readonly PlannedAction[], now: readonly PlannedAction[]): void {
  const moved = before.find(({ path, to }, i) => path !== now[i]?.path || to !== now[i]?.to);
  if (moved) throw new FileChangedError(moved.action.path);
}

/** Undoes the transaction. Returns an error only if some of it could not be undone. */
function rollBack(transaction: Transaction, cause: unknown): DiskError | undefined {
  const failed = transaction.rollBack();
  if (failed.length === 0) return undefined;
  const list = failed.map(({ path, backup }) =>
    backup ? `${path} (the old one is ${backup})` : path
  );
  const message = `Writing stopped, and these could not be put back: ${list.join(", ")}.`;
  return new DiskError(message, { path: failed[0].path }, { cause });
}
