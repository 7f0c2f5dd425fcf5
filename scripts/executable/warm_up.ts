/**
 * Runs under Node, in a copy of `warm_up_project.ts`. V8 compiles a function when it is first
 * called, so this does SCuri's usual jobs, and then keeps each module's code in the folder given.
 */
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import type { confinedMain } from "../../lib/terminal/confined_main.ts";
import { CODE_SUFFIX, EmbeddedPackage } from "./embedded_package.ts";

const JOBS = [["spec", "src"], ["spec", "src", "--update"]];

async function warmUp(folder: string): Promise<void> {
  const embedded = new EmbeddedPackage((name) =>
    existsSync(join(folder, name)) ? readFileSync(join(folder, name)) : undefined
  );
  const entry = embedded.require("./confined_main.js") as { confinedMain: typeof confinedMain };
  for (const job of JOBS) {
    if (await entry.confinedMain(job, () => {}) !== 0) throw new Error(`${job.join(" ")} failed.`);
  }
  for (const [name, script] of embedded.scripts) {
    writeFileSync(join(folder, name + CODE_SUFFIX), script.createCachedData());
  }
}

warmUp(process.argv[2]);
