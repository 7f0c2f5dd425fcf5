/**
 * Times a dry run over each folder that is named, such as a public repository with its packages
 * installed, and exits 1 if one crashes or takes 2 GB. `SCURI_BIN` names an executable to time.
 */
import { basename, resolve } from "node:path";
import { FROM_SOURCE } from "./speed/contenders.ts";
import { hasGnuTime, measure } from "./speed/measure.ts";
import { Scoreboard } from "./speed/scoreboard.ts";

if (Deno.args.length === 0 || !hasGnuTime) {
  console.error("Name one or more folders. Peak memory needs GNU time, as /usr/bin/time.");
  Deno.exit(2);
}

const binary = Deno.env.get("SCURI_BIN");
const board = new Scoreboard();
for (const cwd of Deno.args.map((folder) => resolve(folder))) {
  let written = "";
  const measured = measure({
    cwd,
    command: [...binary ? [binary] : FROM_SOURCE, "spec", ".", "--force", "--dry-run"],
    verify(printed: string): void {
      written = /^\d+ specs?, \d+ tests?/m.exec(printed)?.[0] ?? "";
      if (!written) throw new Error(`${cwd} got no spec.`);
    },
  });
  board.record(`${basename(cwd)}: ${written}`, measured);
  board.compare(`${basename(cwd)}, GB`, measured.megabytes! / 1000, { atMost: 2 });
}
console.log(board.toString());
Deno.exitCode = board.missed > 0 ? 1 : 0;
