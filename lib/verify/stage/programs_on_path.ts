import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { basename, delimiter, join } from "node:path";
import process from "node:process";
import { promisify } from "node:util";
import { ScuriError } from "../../errors.ts";

const BROWSERS = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
const APPLICATIONS = [
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
];

export interface NodeProgram {
  readonly path: string;
  readonly major: number;
}

/** The Chrome or Chromium that Karma can start: `CHROME_BIN` if it is set, else an installed one. */
export function findBrowser(): string | undefined {
  const chosen = process.env.CHROME_BIN;
  const candidates = chosen
    ? [chosen, ...onPath([chosen])]
    : [...onPath(BROWSERS), ...APPLICATIONS];
  return candidates.find((path) => existsSync(path));
}

/** Node is asked where it is, since a version manager's shim would not work without the user's home. */
export async function findNode(cwd: string, chosen: string | undefined): Promise<NodeProgram> {
  // Under Deno, and in a standalone executable, this process is not one that can run a script.
  const own = basename(process.execPath).startsWith("node") ? process.execPath : "node";
  const program = chosen ?? onPath(["node", "node.exe"]).find((path) => existsSync(path)) ?? own;
  try {
    const { stdout } = await promisify(execFile)(
      program,
      ["-p", "process.versions.node + ' ' + process.execPath"],
      { cwd, env: { ...process.env, NODE_OPTIONS: "" }, timeout: 60_000 },
    );
    const answer = stdout.trim().split("\n").at(-1) ?? "";
    return { path: answer.slice(answer.indexOf(" ") + 1), major: Number.parseInt(answer, 10) };
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message.split("\n")[0] : cause;
    throw new ScuriError(
      `The project's tests need Node, which did not start (${reason}). Put it on the PATH.`,
      {},
      { cause },
    );
  }
}

function onPath(names: readonly string[]): string[] {
  return (process.env.PATH ?? "").split(delimiter).filter((folder) => folder !== "")
    .flatMap((folder) => names.map((name) => join(folder, name)));
}
