/** Runs one spec in a trial, as a process that a test can kill. */
import { Suite } from "../../bench/field/suite_run.ts";

const [root, node, spec] = Deno.args;
await using suite = await Suite.open({ root, node });
await suite.run([spec]);
