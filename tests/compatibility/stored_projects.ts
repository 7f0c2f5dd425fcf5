import { readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { readText } from "../../bench/field/files.ts";
import type { WorkspaceName } from "../runners/install.ts";
import { ScratchWorkspace } from "../runners/scratch_workspace.ts";

export const FORMAT_1 = fileURLToPath(new URL("../fixtures/format_1/", import.meta.url));

/** A project as a user of the release left it. */
export interface StoredProject {
  readonly workspace: WorkspaceName;
  /** Folders of `sources/`. */
  readonly sources: readonly string[];
  /** The commands that the release ran before it wrote specs. */
  readonly setUp: readonly string[];
  /** Whether its specs are run, which costs one start of the runner. */
  readonly runs: boolean;
}

export const STORED_PROJECTS: readonly StoredProject[] = [
  { workspace: "angular-vitest", sources: ["angular"], setUp: ["init"], runs: true },
  {
    workspace: "angular-karma",
    sources: ["angular", "plain"],
    setUp: ["init --framework jasmine --path src/testing"],
    runs: true,
  },
  { workspace: "angular-jest", sources: ["angular"], setUp: ["autospy --legacy"], runs: false },
  { workspace: "nest-jest", sources: ["nest", "plain"], setUp: ["init -f jest"], runs: true },
  { workspace: "plain-vitest", sources: ["plain"], setUp: ["autospy --legacy"], runs: true },
];

/**
 * A project's folders in `src`, one for each kind of template, and the fixture of the config and
 * templates in it. The class starter is for Angular alone.
 */
export function templateKindsOf({ workspace }: StoredProject): Record<string, string | undefined> {
  const starters = workspace.startsWith("angular") ? { starters: "starters" } : {};
  return { "built-in": undefined, copied: "templates", ...starters };
}

/** The files under a folder, hidden ones too, by their path from it. */
export function filesIn(folder: string): Record<string, string> {
  const names = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name).slice(join(folder, "/").length));
  return Object.fromEntries(
    names.sort().map((name) => [name.replaceAll("\\", "/"), readText(folder, name)]),
  );
}

export function under(folder: string, files: Record<string, string>): Record<string, string> {
  return Object.fromEntries(
    Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]),
  );
}

export function sourcesOf({ sources }: StoredProject): Record<string, string> {
  return Object.assign({}, ...sources.map((name) => filesIn(join(FORMAT_1, "sources", name))));
}

/** A workspace with the project's sources, and the release's config and templates, for each kind. */
export async function withSources(project: StoredProject): Promise<ScratchWorkspace> {
  const workspace = await ScratchWorkspace.create(project.workspace);
  for (const [kind, set] of Object.entries(templateKindsOf(project))) {
    workspace.write(under(`src/${kind}/stored`, sourcesOf(project)));
    if (set) workspace.write(under(`src/${kind}`, filesIn(join(FORMAT_1, set))));
  }
  return workspace;
}
