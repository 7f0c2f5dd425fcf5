/** The binary's entry. It keeps its permission to start processes only for a run that verifies. */
import "./answer_early.ts";
import { asksToVerify } from "../lib/terminal/runtime.ts";

if (!await asksToVerify(Deno.args)) Deno.permissions.revokeSync({ name: "run" });
await import("../cli.ts");
