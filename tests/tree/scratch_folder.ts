import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, normalize } from "../../lib/tree/path.ts";
import type { Tree } from "../../lib/tree/tree.ts";

/** A real folder with these files, removed at the end of the `using` scope. */
export function scratchFolder(files: Record<string, string | Uint8Array> = {}) {
  const root = normalize(fs.realpathSync(fs.mkdtempSync(`${tmpdir()}/scuri-tree-`)));
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(dirname(`${root}/${name}`), { recursive: true });
    fs.writeFileSync(`${root}/${name}`, content);
  }
  return { root, [Symbol.dispose]: () => fs.rmSync(root, { recursive: true }) };
}

/** Everything under a real folder: a file's text, or `null` for an empty folder. */
export function onDisk(root: string, prefix = ""): Record<string, string | null> {
  const found: Record<string, string | null> = {};
  for (const entry of fs.readdirSync(root, { withFileTypes: true })) {
    const [path, name] = [`${root}/${entry.name}`, prefix + entry.name];
    if (!entry.isDirectory()) found[name] = fs.readFileSync(path, "utf8");
    else if (fs.readdirSync(path).length === 0) found[name] = null;
    else Object.assign(found, onDisk(path, `${name}/`));
  }
  return found;
}

/** The text of every file in a tree. */
export function inTree(tree: Tree) {
  const found: Record<string, string | undefined> = {};
  tree.visit((path) => found[path] = tree.readText(path));
  return found;
}

/** A tree's actions, one line each. */
export function actionsOf(tree: Tree) {
  return tree.actions.map(({ kind, path, to, content }) =>
    `${kind} ${path} ${to ?? new TextDecoder().decode(content)}`.trim()
  );
}
