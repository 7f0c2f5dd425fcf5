import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { PERMISSION_FLAGS } from "../../lib/terminal/runtime.ts";
import { contentOf, type Files } from "../workspace/in_memory.ts";

const inRepository = (name: string) => fileURLToPath(new URL(`../../${name}`, import.meta.url));

/** The command under test: the program in `SCURI_BIN`, else `cli.ts` with no net and no run. */
export function cliCommand(args: string[], options: Deno.CommandOptions = {}) {
  const binary = Deno.env.get("SCURI_BIN");
  const viaDeno = [
    ...["run", "--quiet", "--no-prompt", "--config", inRepository("deno.json")],
    ...PERMISSION_FLAGS,
    inRepository("cli.ts"),
  ];
  return new Deno.Command(binary || Deno.execPath(), {
    args: binary ? args : [...viaDeno, ...args],
    stdin: "null",
    stdout: "piped",
    stderr: "piped",
    ...options,
  });
}

export async function scuri(cwd: string, ...args: string[]) {
  const { code, stdout, stderr } = await cliCommand(args, { cwd }).output();
  const decoder = new TextDecoder();
  return { code, stdout: decoder.decode(stdout), stderr: decoder.decode(stderr) };
}

/** Runs a test in a scratch folder that holds the files, and removes it afterwards. */
export async function inScratch(files: Files, test: (root: string) => Promise<void>) {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), "scuri-")));
  const root = join(scratch, "my [app] $1");
  try {
    mkdirSync(root);
    for (const [path, content] of Object.entries(files)) {
      mkdirSync(dirname(join(root, path)), { recursive: true });
      writeFileSync(join(root, path), contentOf(content));
    }
    await test(root);
  } finally {
    rmSync(scratch, { recursive: true });
  }
}
