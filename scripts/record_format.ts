/** Records what a checkout of a release writes and offers, in `tests/fixtures/format_1/`. */
import { rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { readText, writeText } from "../bench/field/files.ts";
import { FORMAT_1, STORED_PROJECTS, withSources } from "../tests/compatibility/stored_projects.ts";
import { scuriOf, surfaceOf } from "../tests/compatibility/surface.ts";
import { ScratchWorkspace } from "../tests/runners/scratch_workspace.ts";

if (Deno.args.length !== 1) throw new Error("Name the folder of the release's checkout.");
const release = resolve(Deno.args[0]);

/** Runs commands of the release, and keeps the files that they create. */
async function record(
  { root }: ScratchWorkspace,
  commands: readonly string[],
  folder: string,
  keeps: (path: string) => boolean = () => true,
): Promise<void> {
  rmSync(join(FORMAT_1, folder), { recursive: true, force: true });
  for (const command of commands) {
    const { code, stdout, output } = await scuriOf(release, root, `${command} --json`);
    if (code !== 0) throw new Error(`scuri ${command} exited ${code}:\n${output}`);
    const paths: string[] = JSON.parse(stdout).actions.map(({ path }: { path: string }) => path);
    for (const path of paths.filter(keeps)) {
      writeText(join(FORMAT_1, folder), path, readText(root, path));
    }
  }
}

for (const set of ["templates", "starters"]) {
  using workspace = await ScratchWorkspace.create("plain-vitest");
  await record(workspace, [`init --${set}`], set, (path) => !path.endsWith("auto-spy.ts"));
}
for (const project of STORED_PROJECTS) {
  using workspace = await withSources(project);
  const commands = [...project.setUp, "spec src --exclude src/copied"];
  await record(workspace, commands, `projects/${project.workspace}`);
}
writeText(FORMAT_1, "surface.txt", `${(await surfaceOf(release)).join("\n")}\n`);
