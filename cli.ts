import "./deno/answer_early.ts";
import "./deno/compiler_cache.ts";
import process from "node:process";
import { missingPermission, unsupportedRuntime } from "./lib/terminal/runtime.ts";

const args = process.argv.slice(2);
const refusal = unsupportedRuntime(process.versions) ??
  await missingPermission(args, "Deno" in globalThis ? Deno.permissions : undefined);

if (refusal === undefined) {
  // Loaded only now, as an old runtime could fail on it with a message that says nothing.
  const { main } = await import("./lib/terminal/main.ts");
  process.exitCode = await main(args);
} else {
  console.error(`ERROR ${refusal}`);
  process.exitCode = 2;
}
