import { stringAt } from "../json.ts";
import type { ProjectFiles } from "../project_files.ts";

const ONLY_RUNS_ANOTHER = /^(?:npm run|(?:pnpm|yarn|bun)(?: run)?) ([\w:.-]+)(?: --)?((?: -\S+)*)$/;

/** The `test` script of a folder's `package.json`, or the one script that it stands for. */
export function testScript(files: ProjectFiles, folder: string): string {
  const script = (name: string): string | undefined =>
    stringAt(files.manifest(folder, "package.json"), "scripts", name);
  const own = script("test") ?? "";
  const [, name, flags] = ONLY_RUNS_ANOTHER.exec(own) ?? [];
  const other = name === undefined ? undefined : script(name);
  return other === undefined ? own : other + flags;
}
