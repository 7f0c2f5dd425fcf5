/**
 * Under a `package.json`, Deno looks for a JSR package's npm dependencies in that project's
 * `node_modules`, where ours are not. A command line that starts there starts again without it.
 *
 * Deno refuses a static import of a missing package before any code runs. So `scopes` in `deno.json`
 * routes the two packages that `mod.ts` needs at once through the files beside this one.
 */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { whyProcesses } from "../lib/terminal/runtime.ts";
import { VERSION } from "../lib/version.ts";
import { foldersUp } from "../lib/workspace/folders_up.ts";
import { normalize } from "../lib/tree/path.ts";
import { IS_JSR_COMMAND } from "./is_command.ts";

const RELAUNCHED = "SCURI_RELAUNCHED";

/** Loads a package. A command line that could not start again, and lacks it, ends with advice. */
export async function fromNpm<Module>(load: () => Promise<Module>): Promise<Module> {
  try {
    return await load();
  } catch (error) {
    if (!IS_JSR_COMMAND || !String(error).includes("node_modules")) throw error;
    console.error(
      "ERROR Deno looks for SCuri's packages in this project's node_modules. " +
        "Run it again with deno run --no-config, or with -A.",
    );
    Deno.exit(2);
  }
}

/** With less than this, the second process could do more than the user allowed the first. */
function isTrusted(): boolean {
  return (["run", "read", "write", "env", "sys"] as const)
    .map((name) => Deno.permissions.querySync({ name }))
    .every(({ state, partial }) => state === "granted" && !partial);
}

function isInPackage(): boolean {
  return foldersUp(normalize(Deno.cwd())).some((path) => existsSync(join(path, "package.json")));
}

/** So it is for a command from `deno install`, which brings its own config and lock. */
function usesDenosCache(): boolean {
  try {
    const url = import.meta.resolve("ejs");
    return url.startsWith("file:") && !url.includes("/node_modules/");
  } catch {
    return false;
  }
}

async function relaunch(): Promise<number> {
  const flags = ["--no-config", "--node-modules-dir=none", "-RWES"];
  if (await whyProcesses(Deno.args)) flags.push("--allow-run");
  const child = new Deno.Command(Deno.execPath(), {
    args: ["run", ...flags, `jsr:@scuri/cli@${VERSION}`, ...Deno.args],
    env: { [RELAUNCHED]: "1" },
  }).spawn();
  // The child undoes a half-made write when it is stopped, and this process waits for that.
  const isWindows = Deno.build.os === "windows";
  for (const signal of isWindows ? ["SIGINT"] as const : ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    Deno.addSignalListener(signal, () => isWindows || child.kill(signal));
  }
  return (await child.status).code;
}

const mayRelaunch = IS_JSR_COMMAND && isTrusted() && !Deno.env.has(RELAUNCHED);
if (mayRelaunch && isInPackage() && !usesDenosCache()) Deno.exit(await relaunch());
