import { join } from "node:path";
import process from "node:process";
import { PERMISSION_FLAGS } from "../../lib/terminal/runtime.ts";
import { BuildError, REPOSITORY } from "../programs.ts";

/** Builds with `deno compile`. The templates are a module, and `lib.*.d.ts` comes with the compiler. */
export async function compileWithDeno(output: string, args: readonly string[]): Promise<void> {
  const child = new Deno.Command(Deno.execPath(), {
    args: [
      "compile",
      "--no-check",
      "--exclude-unused-npm",
      // Without it, a config that starts a process would get a prompt and not a refusal.
      "--no-prompt",
      ...PERMISSION_FLAGS,
      // Deno allows imports from a few public hosts unless told not to.
      "--deny-import",
      `--config=${join(REPOSITORY, "deno.json")}`,
      `--output=${output}`,
      ...args,
      join(REPOSITORY, "deno/standalone.ts"),
    ],
    stderr: "piped",
  }).spawn();
  let printed = "";
  for await (const text of child.stderr.pipeThrough(new TextDecoderStream())) {
    printed += text;
    process.stderr.write(text);
  }
  if ((await child.status).success) return;
  throw new BuildError(
    /^\S*error\b[^]*denort/im.test(printed)
      ? "Deno's runtime for executables, denort, could not be had. " +
        "`deno task compile --runtime node` builds one from npm alone."
      : "deno compile failed.",
  );
}
