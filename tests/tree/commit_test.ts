import { deepStrictEqual, ok, rejects, strictEqual } from "node:assert";
import * as fs from "node:fs";
import fc from "fast-check";
import { FileError } from "../../lib/errors.ts";
import { commit } from "../../lib/tree/commit.ts";
import { diskTree } from "../../lib/tree/disk_host.ts";
import type { Tree } from "../../lib/tree/tree.ts";
import * as errors from "../../lib/tree/tree_errors.ts";
import { AFTER, BEFORE, everyKindOfAction } from "./faulty_disk.ts";
import { inTree, onDisk, scratchFolder } from "./scratch_folder.ts";

async function refused(tree: Tree, root: string, expected: object) {
  for (const dryRun of [true, false]) await rejects(commit(tree, { root, dryRun }), expected);
}

Deno.test("a dry run writes nothing, and a commit writes every kind of action", async () => {
  using project = scratchFolder(BEFORE);
  const tree = everyKindOfAction(project.root);
  await commit(tree, { root: project.root, dryRun: true });
  deepStrictEqual(onDisk(project.root), BEFORE);
  await commit(tree, project);
  deepStrictEqual(onDisk(project.root), AFTER);
});

Deno.test("after any actions, the disk holds what the tree showed", async () => {
  const path = fc.constantFrom("a", "b", "c", "a/x", "b/y/z", "src/d", "new/e");
  const verb = fc.constantFrom("create", "overwrite", "rename", "rename", "delete");
  const steps = fc.array(fc.tuple(verb, path, path), { maxLength: 30, size: "max" });
  await fc.assert(
    fc.asyncProperty(steps, async (steps) => {
      using project = scratchFolder({ a: "A", b: "B", "src/d": "D" });
      const tree = diskTree(project.root);
      for (const [verb, first, second] of steps) {
        try {
          tree[verb](first, second);
        } catch (error) {
          ok(error instanceof FileError);
        }
      }
      const shown = inTree(tree);
      await commit(tree, project);
      deepStrictEqual(inTree(diskTree(project.root)), shown);
    }),
    { seed: 2, numRuns: 150 },
  );
});

Deno.test(
  "an overwritten file keeps its mode",
  { ignore: Deno.build.os === "windows" },
  async () => {
    for (const mode of [0o755, 0o600, 0o444, 0o666]) {
      using project = scratchFolder({ a: "old" });
      fs.chmodSync(`${project.root}/a`, mode);
      const tree = diskTree(project.root);
      tree.overwrite("a", "new");
      await commit(tree, project);
      deepStrictEqual(onDisk(project.root), { a: "new" });
      strictEqual(fs.statSync(`${project.root}/a`).mode & 0o777, mode);
    }
  },
);

Deno.test("an overwrite through a symlink changes the target and keeps the link", async () => {
  using folder = scratchFolder({ "app/real": "old" });
  fs.symlinkSync("real", `${folder.root}/app/link`);
  fs.symlinkSync("app", `${folder.root}/alias`, "dir");
  const tree = diskTree(`${folder.root}/alias`);
  tree.overwrite("link", "new");
  await commit(tree, { root: "." });
  deepStrictEqual(onDisk(`${folder.root}/app`), { link: "new", real: "new" });
  strictEqual(fs.readlinkSync(`${folder.root}/app/link`), "real");
});

const escapes: Record<string, (tree: Tree) => void> = {
  "..": (tree) => tree.create("../outside/new", ""),
  "a folder whose name starts alike": (tree) => tree.create("../app-2/new", ""),
  "a linked folder": (tree) => tree.create("linked/deep/new", ""),
  "a linked file": (tree) => tree.overwrite("link", ""),
  "a rename": (tree) => tree.rename("a", "linked/a"),
  "a delete": (tree) => tree.delete("linked/file"),
};
for (const [route, change] of Object.entries(escapes)) {
  Deno.test(`no write leaves the project through ${route}`, async () => {
    using folder = scratchFolder({ "app/a": "A", "outside/file": "kept" });
    const root = `${folder.root}/app`;
    fs.symlinkSync("../outside", `${root}/linked`, "dir");
    fs.symlinkSync("../outside/file", `${root}/link`);
    const tree = diskTree(root);
    tree.create("harmless", "");
    change(tree);
    await refused(tree, root, errors.OutsideProjectError);
    deepStrictEqual(onDisk(`${folder.root}/outside`), { file: "kept" });
    deepStrictEqual(fs.readdirSync(root).sort(), ["a", "link", "linked"]);
    await commit(tree, { root: [root, `${folder.root}/outside`, `${folder.root}/app-2`] });
    ok(fs.existsSync(`${root}/harmless`));
  });
}

Deno.test("a broken symlink is neither written through nor replaced", async () => {
  using project = scratchFolder();
  fs.symlinkSync("missing", `${project.root}/link`);
  for (
    const [path, error] of [["link", errors.FileAlreadyExistsError], [
      "link/a",
      errors.PathIsFileError,
    ]] as const
  ) {
    const tree = diskTree(project.root);
    tree.create(path, "");
    await refused(tree, project.root, error);
  }
  deepStrictEqual(fs.readdirSync(project.root), ["link"]);
});

Deno.test("two changes to one file under two names are refused", async () => {
  using project = scratchFolder({ real: "old" });
  fs.symlinkSync("real", `${project.root}/link`);
  const tree = diskTree(project.root);
  tree.overwrite("real", "1");
  tree.overwrite("link", "2");
  await refused(tree, project.root, /same file/);
});

Deno.test("a name that no disk takes is refused", async () => {
  using project = scratchFolder();
  for (const name of ["é".repeat(200), "a\0b"]) {
    const tree = diskTree(project.root);
    tree.create(name, "");
    await refused(tree, project.root, errors.DiskError);
  }
});

for (const path of ["a.ts", "node_modules/a/a.ts"]) {
  Deno.test(`an edit to ${path} after it was read is kept`, async () => {
    using project = scratchFolder({ [path]: "old" });
    const tree = diskTree(project.root);
    tree.overwrite(path, `${tree.readText(path)} and ours`);
    fs.writeFileSync(`${project.root}/${path}`, "theirs");
    await refused(tree, project.root, errors.FileChangedError);
    deepStrictEqual(onDisk(project.root), { [path]: "theirs" });
  });
}

Deno.test("a file that appeared or vanished in the meantime stops the commit", async () => {
  using project = scratchFolder({ a: "A" });
  const [creating, overwriting] = [diskTree(project.root), diskTree(project.root)];
  creating.create("b", "ours");
  overwriting.overwrite("a", "ours");
  fs.renameSync(`${project.root}/a`, `${project.root}/b`);
  await refused(creating, project.root, errors.FileAlreadyExistsError);
  await refused(overwriting, project.root, errors.FileChangedError);
  deepStrictEqual(onDisk(project.root), { b: "A" });
});

Deno.test("of two commits at once to one file, one wins and the other is told", async () => {
  using project = scratchFolder({ a: "old" });
  const results = await Promise.allSettled(["first", "second"].map((text) => {
    const tree = diskTree(project.root);
    tree.overwrite("a", text);
    return commit(tree, project);
  }));
  const names = results.map((result) => result.status === "rejected" ? result.reason.name : "done");
  deepStrictEqual(names, ["done", "FileChangedError"]);
  deepStrictEqual(onDisk(project.root), { a: "first" });
});
