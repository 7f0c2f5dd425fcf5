import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { readText, writeText } from "../../bench/field/files.ts";
import { runProcess } from "../../bench/field/process.ts";

/** The folders of `tests/workspaces/` that hold a project. */
export const WORKSPACE_NAMES = [
  "angular-vitest",
  "angular-jest",
  "angular-karma",
  "plain-vitest",
  "nest-jest",
] as const;

export type WorkspaceName = typeof WORKSPACE_NAMES[number];

/** Where Angular's builder runs the specs. It runs none unless all of them type-check. */
export const CHECKED_BY_RUNNING: readonly WorkspaceName[] = ["angular-vitest", "angular-karma"];

const WORKSPACES = fileURLToPath(new URL("../workspaces/", import.meta.url));
const STAMP = "node_modules/.installed";

/** Installs the Node that the workspaces run on, and returns its executable. */
export async function installNode(): Promise<string> {
  const packages = join(await install("node", []), "node_modules");
  const node = readdirSync(packages)
    .flatMap((name) => ["node", "node.exe"].map((file) => join(packages, name, "bin", file)))
    .find((path) => existsSync(path));
  if (!node) throw new Error(`npm has no Node 24 for ${Deno.build.os} on ${Deno.build.arch}.`);
  return node;
}

/** Installs a workspace's locked packages, unless they are current, and returns its folder. */
export async function installWorkspace(name: WorkspaceName): Promise<string> {
  return await install(name, [dirname(await installNode())]);
}

async function install(name: string, leadingPath: readonly string[]): Promise<string> {
  const folder = join(WORKSPACES, name);
  const wanted = createHash("sha256")
    .update(Deno.build.target + readText(folder, "package.json"))
    .update(readText(folder, "package-lock.json")).digest("hex");
  const current = (): boolean =>
    existsSync(join(folder, STAMP)) && readText(folder, STAMP) === wanted;
  if (current()) return folder;

  // The system frees this lock when its process ends, so a killed install blocks nobody.
  const locks = join(WORKSPACES, "node", "locks");
  mkdirSync(locks, { recursive: true });
  using lock = await Deno.open(join(locks, name), { create: true, write: true });
  await lock.lock(true);
  if (current()) return folder;

  console.error(`Installing tests/workspaces/${name}`);
  const { code, output } = await runProcess(
    Deno.build.os === "windows" ? "npm.cmd" : "npm",
    ["ci", "--include=dev", "--ignore-scripts", "--prefer-offline", "--no-audit", "--no-fund"],
    { cwd: folder, env: { PATH: [...leadingPath, Deno.env.get("PATH")].join(delimiter) } },
  );
  if (code !== 0) throw new Error(`npm ci failed in ${folder}:\n${output}`);
  writeText(folder, STAMP, wanted);
  return folder;
}
