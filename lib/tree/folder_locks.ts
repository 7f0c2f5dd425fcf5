import { lstatSync, readdirSync, readFileSync } from "node:fs";
import { join } from "./path.ts";
import { systemCode, unlessRefused } from "./system_error.ts";
import { type Disk, TEMPORARY_NAME } from "./transaction.ts";
import { DiskError } from "./tree_errors.ts";

const LOCK_NAME = ".scuri-lock";
// A dead run is known by its lock's age, because the binary may not ask about other processes.
const ABANDONED_AFTER_MS = 10_000;
const RENEW_EVERY_MS = 2_000;

/** Keeps other runs out of the folders that a commit writes to. */
export class FolderLocks {
  readonly #disk: Disk;
  readonly #id: string;
  readonly #held = new Set<string>();
  #renewed = Date.now();

  constructor(disk: Disk, id: string) {
    this.#disk = disk;
    this.#id = id;
  }

  /** Takes a folder's lock, unless a live run has it. */
  tryLock(folder: string): boolean {
    const lock = join(folder, LOCK_NAME);
    try {
      this.#disk.writeFileSync(lock, this.#id, { flag: "wx" });
      this.#held.add(lock);
      return true;
    } catch (error) {
      if (systemCode(error) === "EEXIST") {
        this.#clearIfAbandoned(folder, lock);
        return false;
      }
      // A full disk can have room for the file and none for its content.
      const content = unlessRefused(() => readFileSync(lock, "utf8"));
      if (content !== undefined && this.#id.startsWith(content)) this.#disk.unlinkSync(lock);
      throw error;
    }
  }

  /** Shows other runs that this one is alive. Cheap enough to call at every step. */
  renew(): void {
    if (Date.now() - this.#renewed < RENEW_EVERY_MS) return;
    this.checkHeld();
    const now = new Date();
    for (const lock of this.#held) this.#disk.utimesSync(lock, now, now);
    this.#renewed = now.getTime();
  }

  /** Throws if another run took this one for dead. */
  checkHeld(): void {
    for (const path of this.#held) {
      if (!this.#owns(path)) {
        throw new DiskError("Another run took this lock. Run again.", { path });
      }
    }
  }

  /** Gives the folders back. */
  release(): void {
    for (const lock of this.#held) {
      if (this.#owns(lock)) unlessRefused(() => this.#disk.unlinkSync(lock));
    }
  }

  #owns(lock: string): boolean {
    return unlessRefused(() => readFileSync(lock, "utf8")) === this.#id;
  }

  #clearIfAbandoned(folder: string, lock: string): void {
    const isAbandoned = (): boolean => {
      const stats = lstatSync(lock, { throwIfNoEntry: false });
      return stats !== undefined && Math.abs(Date.now() - stats.mtimeMs) > ABANDONED_AFTER_MS;
    };
    if (!isAbandoned()) return;
    const owner = unlessRefused(() => readFileSync(lock, "utf8")) || "no owner";
    for (const name of readdirSync(folder)) {
      if (!TEMPORARY_NAME.test(name) || !name.includes(owner)) continue;
      unlessRefused(() => this.#disk.unlinkSync(join(folder, name)));
    }
    try {
      if (isAbandoned()) this.#disk.unlinkSync(lock);
    } catch (error) {
      if (systemCode(error) !== "ENOENT") throw error;
    }
  }
}
