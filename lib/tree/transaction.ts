import * as fs from "node:fs";
import type { PlannedAction } from "./commit_plan.ts";
import { ancestors, join } from "./path.ts";
import { systemCode, unlessRefused } from "./system_error.ts";
import { FileAlreadyExistsError } from "./tree_errors.ts";

/** Every call by which a commit changes the disk, so that a test can make each one fail. */
export type Disk = Pick<
  typeof fs,
  | "chmodSync"
  | "chownSync"
  | "copyFileSync"
  | "linkSync"
  | "mkdirSync"
  | "renameSync"
  | "rmdirSync"
  | "unlinkSync"
  | "utimesSync"
  | "writeFileSync"
>;

/** The names of a commit's temporary files. */
export const TEMPORARY_NAME = /^\.scuri-[0-9a-f-]{36}-\d+\.tmp$/;

/**
 * Changes to the disk that can be taken back. All that needs space happens in `prepare`; `apply`
 * only moves names, so that a file is whole at every moment.
 */
export class Transaction {
  readonly #disk: Disk;
  readonly #id: string;
  readonly #temporary: string[] = [];
  readonly #contents = new Map<PlannedAction, string>();
  readonly #undo: { path: string; backup?: string; run: () => void }[] = [];

  constructor(disk: Disk, id: string) {
    this.#disk = disk;
    this.#id = id;
  }

  /** Writes the action's content, if it has any, to a temporary file. */
  prepare(planned: PlannedAction): void {
    const { action, path, folder } = planned;
    if (action.content === undefined) return;
    const temporary = this.#temporaryIn(folder);
    // What replaces a private file must not be readable by others in the meantime.
    const mode = action.kind === "overwrite" ? statOf(path)?.mode : undefined;
    this.#disk.writeFileSync(temporary, action.content, {
      flag: "wx",
      mode: (mode ?? 0o666) & 0o777,
    });
    this.#contents.set(planned, temporary);
  }

  /** Carries out a prepared action. */
  apply(planned: PlannedAction): void {
    const { action, path, to, folder } = planned;
    const content = this.#contents.get(planned);
    if (content === undefined) {
      this.#move(path, action.kind === "rename" ? to : this.#temporaryIn(folder));
    } else if (action.kind === "create") this.#create(path, content);
    else this.#replace(path, content, this.#temporaryIn(folder));
  }

  /** Takes back what was applied. Returns what could not be, and where its old content is kept. */
  rollBack(): { path: string; backup?: string }[] {
    const failed = this.#undo.toReversed().filter(({ run }) => !succeeds(run));
    for (const { backup } of failed) {
      const index = this.#temporary.indexOf(backup ?? "");
      if (index >= 0) this.#temporary.splice(index, 1);
    }
    return failed;
  }

  /** Removes the temporary files. */
  cleanUp(): void {
    for (const path of this.#temporary) unlessRefused(() => this.#disk.unlinkSync(path));
  }

  #create(path: string, content: string): void {
    this.#makeFolders(path);
    // Unlike a rename, a link fails if another program has just taken the name.
    if (!succeeds(() => this.#disk.linkSync(content, path))) {
      if (statOf(path)) throw new FileAlreadyExistsError(path);
      this.#disk.renameSync(content, path);
    }
    this.#undo.push({ path, run: () => this.#disk.unlinkSync(path) });
  }

  #replace(path: string, content: string, backup: string): void {
    const old = fs.statSync(path);
    const fresh = fs.statSync(content);
    if (old.uid !== fresh.uid || old.gid !== fresh.gid) {
      // Only a privileged user can give a file away; anyone else becomes its owner.
      succeeds(() => this.#disk.chownSync(content, old.uid, old.gid));
    }
    if (old.mode !== fresh.mode) this.#disk.chmodSync(content, old.mode & 0o7777);
    if (!succeeds(() => this.#disk.linkSync(path, backup))) this.#disk.copyFileSync(path, backup);
    this.#disk.renameSync(content, path);
    this.#undo.push({ path, backup, run: () => this.#disk.renameSync(backup, path) });
  }

  #move(path: string, to: string): void {
    this.#makeFolders(to);
    this.#disk.renameSync(path, to);
    this.#undo.push({ path, backup: to, run: () => this.#disk.renameSync(to, path) });
  }

  #makeFolders(file: string): void {
    const missing = [...ancestors(file)].filter((folder) => !statOf(folder));
    for (const path of missing.reverse()) {
      this.#disk.mkdirSync(path);
      this.#undo.push({ path, run: () => this.#disk.rmdirSync(path) });
    }
  }

  #temporaryIn(folder: string): string {
    const path = join(folder, `.scuri-${this.#id}-${this.#temporary.length}.tmp`);
    this.#temporary.push(path);
    return path;
  }
}

function statOf(path: string): fs.Stats | undefined {
  return unlessRefused(() => fs.lstatSync(path, { throwIfNoEntry: false }));
}

function succeeds(change: () => void): boolean {
  try {
    change();
    return true;
  } catch (error) {
    if (systemCode(error) === undefined) throw error;
    return false;
  }
}
