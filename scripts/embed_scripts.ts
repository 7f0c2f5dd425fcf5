/** Copies injected/, the scripts that run inside a project's runner, into a plain module. */
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { embeddingModule } from "./embed_templates.ts";

const FOLDER = new URL("../injected/", import.meta.url);
const MODULE = new URL("../lib/verify/embedded_scripts.ts", import.meta.url);

/** The text of each script, by its name. */
export function readScripts(): Record<string, string> {
  return Object.fromEntries(
    readdirSync(FOLDER).sort().map((name) => [
      name,
      readFileSync(new URL(name, FOLDER), "utf8").replaceAll("\r\n", "\n"),
    ]),
  );
}

if (import.meta.main) writeFileSync(MODULE, embeddingModule("injected/", "SCRIPTS", readScripts()));
