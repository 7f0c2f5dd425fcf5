import { Buffer } from "node:buffer";
import { hostOver, replay } from "../api/layer.ts";
import { diskTree } from "../tree/disk_host.ts";
import { sameBytes } from "../tree/encoding.ts";
import type { Host, Listing } from "../tree/host.ts";
import { isInside, join, relative } from "../tree/path.ts";
import { Tree } from "../tree/tree.ts";
import { OutsideProjectError } from "../tree/tree_errors.ts";
import { foldersUp } from "../workspace/folders_up.ts";
import { memoize } from "../workspace/memoize.ts";
import type { DevkitTree } from "./devkit.ts";

const WORKSPACE_FILE = "/angular.json";

/** The host's tree, seen as one of ours. */
export interface Mount {
  /** Its root is the workspace's folder, or `/` when the host's tree is only in memory. */
  readonly tree: Tree;
  /** The folder that the user is in. */
  readonly cwd: string;
  /** Whether the tree is that of an existing workspace, and the user is somewhere else. */
  readonly borrowed: boolean;
}

/**
 * The host's tree ends at the workspace and knows no symlinks. Hoisted packages, pnpm's links and
 * configs further up all shape a spec, so the tree is put in its place on the disk.
 */
export function mount(devkit: DevkitTree, workingDirectory: string): Mount {
  const disk = diskTree(workingDirectory);
  const root = foldersUp(disk.root).find((folder) => mirrors(devkit, disk, folder));
  if (root === undefined) {
    const isNew = devkit.actions.some(({ path, to }) => (to ?? path) === WORKSPACE_FILE);
    const borrowed = devkit.exists(WORKSPACE_FILE) && !isNew;
    return { tree: new Tree(devkitHost(devkit, "/")), cwd: "/", borrowed };
  }
  return {
    tree: new Tree(inPlace(devkitHost(devkit, root), hostOver(disk))),
    cwd: disk.root,
    borrowed: false,
  };
}

/** Stages the actions of a mounted tree in the host's, which is left to write them. */
export function stageInHost(tree: Tree, devkit: DevkitTree): void {
  const { actions, root } = tree;
  for (const path of actions.flatMap(({ path, to }) => to === undefined ? [path] : [path, to])) {
    if (!isInside(root, path)) throw new OutsideProjectError(path, tree.realPath(path));
  }
  replay(actions, {
    create: (path, content) => devkit.create(inHost(root, path), Buffer.from(content)),
    overwrite: (path, content) => devkit.overwrite(inHost(root, path), Buffer.from(content)),
    rename: (from, to) => devkit.rename(inHost(root, from), inHost(root, to)),
    delete: (path) => devkit.delete(inHost(root, path)),
  });
}

function inHost(root: string, path: string): string {
  return `/${relative(root, path)}`;
}

/** Whether a folder is the one under the host's tree, going by the files at its top. */
function mirrors(devkit: DevkitTree, disk: Tree, folder: string): boolean {
  const staged = new Map(devkit.actions.map(({ kind, path, to }) => [to ?? path, kind]));
  const original = devkit.getDir("/").subfiles.map((name) => `/${name}`)
    .filter((path) => !staged.has(path) || staged.get(path) === "o");
  return original.length > 0 && original.every((path) => disk.exists(join(folder, path))) &&
    original.every((path) =>
      staged.has(path) || sameBytes(devkit.read(path) ?? undefined, disk.read(join(folder, path)))
    );
}

function devkitHost(devkit: DevkitTree, root: string): Host {
  const isFile = memoize((path: string) => devkit.exists(inHost(root, path)));
  const list = memoize((folder: string): Listing => {
    if (isFile(folder)) return { files: [], folders: [] };
    const { subfiles, subdirs } = devkit.getDir(inHost(root, folder));
    return { files: [...subfiles], folders: [...subdirs] };
  });
  return {
    root,
    kind(path: string): "file" | "folder" | undefined {
      if (isFile(path)) return "file";
      const { files, folders } = list(path);
      return path === root || files.length + folders.length > 0 ? "folder" : undefined;
    },
    read: (path) => isFile(path) ? devkit.read(inHost(root, path)) ?? undefined : undefined,
    list,
    realPath: (path) => path,
  };
}

/** No schematic stages a package, and the disk reads them many times faster. */
function inPlace(workspace: Host, disk: Host): Host {
  const { root } = workspace;
  const hostOf = (path: string): Host =>
    isInside(root, path) && !`${inHost(root, path)}/`.includes("/node_modules/") ? workspace : disk;
  return {
    root,
    // The host's tree cannot tell an empty folder from none.
    kind: (path) => disk.kind(path) === "folder" ? "folder" : hostOf(path).kind(path),
    read: (path) => hostOf(path).read(path),
    list: (folder) => hostOf(folder).list(folder),
    realPath: disk.realPath,
  };
}
