/** Writes a spec for the bundled example in a scratch project, shows it, and runs it on Vitest. */
import { fileURLToPath } from "node:url";
import { listFiles, readText } from "../bench/field/files.ts";
import { type Finished, runPackage } from "../bench/field/process.ts";
import { runScuri } from "../bench/field/scuri.ts";
import { ScratchWorkspace } from "../tests/runners/scratch_workspace.ts";

const EXAMPLES = fileURLToPath(new URL("../examples/", import.meta.url));

function show(command: string, output: string): void {
  console.log(`%c$ ${command}`, "font-weight: bold");
  console.log(`${output.trimEnd()}\n`);
}

async function step(command: string, running: Promise<Finished>): Promise<boolean> {
  const { code, output } = await running;
  show(command, output);
  return code === 0;
}

async function demo(): Promise<boolean> {
  using project = await ScratchWorkspace.create("plain-vitest");
  for (const file of listFiles(EXAMPLES)) {
    project.write({ [`src/${file}`]: readText(EXAMPLES, file) });
  }
  show("cat src/greeter.ts", project.read("src/greeter.ts"));
  if (
    !await step("scuri spec src/greeter.ts", runScuri(project.root, ["spec", "src/greeter.ts"]))
  ) {
    return false;
  }
  show("cat src/greeter.spec.ts", project.read("src/greeter.spec.ts"));
  return await step("vitest run", runPackage(project, "vitest", ["run", "--reporter=verbose"]));
}

Deno.exit(await demo() ? 0 : 1);
