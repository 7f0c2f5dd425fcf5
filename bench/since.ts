/** Times `--check --since` with 3 of 1,500 classes changed, beside one file. Exits 1 if it is slow. */
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { ScratchWorkspace } from "../tests/runners/scratch_workspace.ts";
import { specOf } from "./field/files.ts";
import { generatedApp, holdsClass } from "./speed/generated_app.ts";
import { measure, medians, type Work } from "./speed/measure.ts";

const inRepository = (name: string): string =>
  fileURLToPath(new URL(`../${name}`, import.meta.url));
const SCURI = [
  Deno.execPath(),
  "run",
  "-A",
  "--config",
  inRepository("deno.json"),
  inRepository("cli.ts"),
];

using workspace = await ScratchWorkspace.create("angular-vitest");
const { root: cwd } = workspace;
const scuri = (...args: string[]): Work => ({ cwd, command: [...SCURI, "spec", ...args] });
const files = Object.entries(generatedApp(1500)).map(([path, text]) => [`src/app/${path}`, text]);
workspace.write({ ...Object.fromEntries(files), ".gitignore": "node_modules\n" });
const changed = ["/item100.service.ts", "/item200.store.ts", "/item299-list.component.ts"]
  .map((end) => files.find(([path]) => path.endsWith(end))![0]);
// The other specs are never opened, so they only have to exist.
const specs = files.filter(([path]) => holdsClass(path)).map(([path]) => [specOf(path), "\n"]);
workspace.write(Object.fromEntries(specs));
measure(scuri(...changed, "--force"));
const author = ["-c", "user.name=bench", "-c", "user.email=bench@example.com"];
for (const args of [["init"], ["add", "."], [...author, "commit", "-m", "Start"]]) {
  execFileSync("git", args, { cwd, stdio: "pipe" });
}

for (const path of changed) {
  const method = "\n  twice(count: number): number {\n    return count * 2;\n  }\n}\n";
  workspace.write({ [path]: workspace.read(path).replace(/\}\s*$/, method) });
}
measure(scuri("src", "--update", "--since", "HEAD"));

const works = {
  "--check --since": scuri("src", "--check", "--since", "HEAD"),
  "--check of one file": scuri(changed[2], "--check"),
};
const times = medians(Object.values(works), 3);
for (const [index, name] of Object.keys(works).entries()) {
  const { seconds, cpuSeconds } = times[index];
  console.log(`${name}: ${seconds.toFixed(2)} s, CPU ${cpuSeconds?.toFixed(2) ?? "not measured"}`);
}
const ratio = times[0].seconds / times[1].seconds;
console.log(`--check --since ÷ --check of one file: ${ratio.toFixed(2)} (at most 2)`);
if (ratio > 2) Deno.exitCode = 1;
