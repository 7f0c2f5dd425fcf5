/**
 * Builds the standalone binary as build/scuri. Arguments, such as `--target` and `--output`, go to
 * `deno compile`. The templates are a module, and `lib.*.d.ts` comes with the compiler's package.
 */
import { fileURLToPath } from "node:url";
import { PERMISSION_FLAGS } from "../lib/terminal/runtime.ts";

const inRepository = (path: string): string =>
  fileURLToPath(new URL(`../${path}`, import.meta.url));

const hasOutput = Deno.args.some((argument) => /^(-o|--output)(=|$)/.test(argument));
const { code } = await new Deno.Command(Deno.execPath(), {
  args: [
    "compile",
    "--no-check",
    "--exclude-unused-npm",
    // Without it, a config that starts a process would get a prompt and not a refusal.
    "--no-prompt",
    ...PERMISSION_FLAGS,
    // Deno allows imports from a few public hosts unless told not to.
    "--deny-import",
    `--config=${inRepository("deno.json")}`,
    ...hasOutput ? [] : [`--output=${inRepository("build/scuri")}`],
    ...Deno.args,
    inRepository("deno/standalone.ts"),
  ],
}).spawn().status;
Deno.exit(code);
