import { memoryTree } from "../../lib/tree/memory_host.ts";
import type { RunnerName } from "../../lib/workspace/project.ts";
import { Workspace } from "../../lib/workspace/workspace.ts";

/** Files by their path in a project. An object stands for its JSON. */
export type Files = Record<string, string | Uint8Array | object>;

export function contentOf(value: Files[string]) {
  return typeof value === "string" || value instanceof Uint8Array ? value : JSON.stringify(value);
}

export function treeOf(files: Files, root = "/app") {
  const entries = Object.entries(files).map(([path, value]) => [path, contentOf(value)]);
  return memoryTree(Object.fromEntries(entries), root);
}

export function workspaceOf(files: Files, runner?: RunnerName, root = "/app") {
  const warnings: string[] = [];
  const tree = treeOf(files, root);
  const workspace = new Workspace(tree, (message) => warnings.push(message), () => runner);
  return { workspace, warnings, tree };
}

export function utf16(text: string) {
  const units = [0xfeff, ...text.split("").map((unit) => unit.charCodeAt(0))];
  return new Uint8Array(units.flatMap((unit) => [unit & 0xff, unit >> 8]));
}
