/** The entry of the executable that `deno compile` builds. */
import "./answer_early.ts";
import { confinedMain } from "../lib/terminal/confined_main.ts";

Deno.exitCode = await confinedMain(Deno.args, () => Deno.permissions.revokeSync({ name: "run" }));
