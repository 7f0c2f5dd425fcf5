import * as fs from "node:fs";
import { join } from "node:path";

/**
 * Replaces a scratch workspace's links to the shared packages with files of its own, so that a real
 * `npm install` can run in it. They are hard links where they can be: npm replaces a package's
 * files, and never writes into them.
 */
export function ownPackages(root: string) {
  const packages = join(root, "node_modules");
  for (const path of fs.readdirSync(packages).map((name) => join(packages, name))) {
    const shared = fs.readlinkSync(path);
    fs.unlinkSync(path);
    clone(shared, path);
  }
}

function clone(from: string, to: string) {
  fs.mkdirSync(to);
  for (const entry of fs.readdirSync(from, { withFileTypes: true })) {
    const [source, target] = [join(from, entry.name), join(to, entry.name)];
    if (entry.isDirectory()) clone(source, target);
    else if (entry.isSymbolicLink()) fs.symlinkSync(fs.readlinkSync(source), target);
    else {
      try {
        fs.linkSync(source, target);
      } catch {
        // The scratch folder is on another disk.
        fs.copyFileSync(source, target);
      }
    }
  }
}
