import * as fs from "node:fs";
import { diskTree } from "../../lib/tree/disk_host.ts";
import type { Disk } from "../../lib/tree/transaction.ts";

export const BEFORE = { edited: "old", gone: "gone", "src/from": "moved", "src/other": "other" };
export const AFTER = {
  edited: "new",
  "deep/er/made": "made",
  "to/to": "moved",
  "src/other": "other",
};

/** A tree that turns `BEFORE` into `AFTER`. */
export function everyKindOfAction(root: string) {
  const tree = diskTree(root);
  tree.overwrite("edited", "new");
  tree.create("deep/er/made", "made");
  tree.rename("src/from", "to/to");
  tree.delete("gone");
  return tree;
}

/** The real disk, with a call to `before` ahead of each change. */
export function watchedDisk(before: (step: number, name: string, args: unknown[]) => void): Disk {
  let step = 0;
  return new Proxy({} as Disk, {
    get: (_, name: keyof Disk) => (...args: unknown[]) => {
      before(step++, name, args);
      return Reflect.apply(fs[name], fs, args);
    },
  });
}

export const systemError = (code: string) => Object.assign(new Error(code), { code });
