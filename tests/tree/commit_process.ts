// A commit in a process of its own, for the faults that only a process can have.
import process from "node:process";
import { commit, commitThrough } from "../../lib/tree/commit.ts";
import { diskTree } from "../../lib/tree/disk_host.ts";
import { FileChangedError } from "../../lib/tree/tree_errors.ts";
import { everyKindOfAction, watchedDisk } from "./faulty_disk.ts";

const NOBODY = 65534;
const [root, task, argument] = Deno.args;

async function append(line: string) {
  for (;;) {
    const tree = diskTree(root);
    tree.overwrite("log", `${tree.readText("log")}${line}\n`);
    try {
      return await commit(tree, { root });
    } catch (error) {
      if (!(error instanceof FileChangedError)) throw error;
    }
  }
}

try {
  if (task === "append") {
    for (let count = 0; count < 15; count++) await append(`${argument}${count}`);
  } else if (task === "unprivileged") {
    if (process.getuid!() === 0) process.setuid!(NOBODY);
    await commit(everyKindOfAction(root), { root, dryRun: argument === "dry" });
  } else if (task === "signal-afterwards") {
    await commit(everyKindOfAction(root), { root });
    process.kill(process.pid, "SIGINT");
    await new Promise((done) => setTimeout(done, 5000));
  } else {
    const disk = watchedDisk((step) => {
      if (step !== Number(argument)) return;
      process.kill(process.pid, task);
      // The runtime takes signals on another thread, which a busy machine may keep waiting.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 200);
    });
    await commitThrough(disk, everyKindOfAction(root), { root });
  }
} catch (error) {
  console.log((error as Error).message);
}
