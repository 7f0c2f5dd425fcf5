import { deepStrictEqual, strictEqual, throws } from "node:assert";
import { memoryTree } from "../../lib/tree/memory_host.ts";
import { MergeStrategy } from "../../lib/tree/merge_strategy.ts";
import type { Tree } from "../../lib/tree/tree.ts";
import * as errors from "../../lib/tree/tree_errors.ts";
import { actionsOf, inTree } from "./scratch_folder.ts";

const start = () => memoryTree({ "/a": "A", "/b": "B", "/src/c": "C" });

function perform(tree: Tree, script: string) {
  for (const step of script.split("; ")) {
    const [verb, path, argument] = step.split(" ");
    tree[verb as "create" | "overwrite" | "rename" | "delete"](path, argument);
  }
  return tree;
}

const folds: Record<string, string[]> = {
  "create /n 1; overwrite /n 2": ["create /n 2"],
  "create /n 1; delete /n": [],
  "create /n 1; rename /n /m": ["create /m 1"],
  "delete /a; create /a 2": ["overwrite /a 2"],
  "overwrite /a 1; delete /a": ["delete /a"],
  "rename /a /m; rename /m /n": ["rename /a /n"],
  "rename /a /m; rename /m /a": [],
  "rename /a /m; delete /m": ["delete /a"],
  "overwrite /a 1; rename /a /m": ["rename /a /m", "overwrite /m 1"],
  "rename /a /m; create /a 1": ["rename /a /m", "create /a 1"],
  "delete /b; rename /a /b": ["delete /b", "rename /a /b"],
  "rename /a /t; rename /b /m; rename /t /b": ["rename /b /m", "rename /a /b"],
  "rename /a /t; rename /b /a; rename /t /b": ["overwrite /a B", "overwrite /b A"],
  "delete /a; create /a/n 1": ["delete /a", "create /a/n 1"],
};
for (const [script, expected] of Object.entries(folds)) {
  Deno.test(`actions fold: ${script}`, () => {
    deepStrictEqual(actionsOf(perform(start(), script)), expected);
  });
}

const refusals = [
  ["create /a 1", errors.FileAlreadyExistsError, "/a"],
  ["rename /a /b", errors.FileAlreadyExistsError, "/b"],
  ["overwrite /n 1", errors.FileDoesNotExistError, "/n"],
  ["rename /n /m", errors.FileDoesNotExistError, "/n"],
  ["delete /n", errors.FileDoesNotExistError, "/n"],
  ["create /src 1", errors.PathIsFolderError, "/src"],
  ["delete /src", errors.PathIsFolderError, "/src"],
  ["create /a/x/y 1", errors.PathIsFileError, "/a"],
] as const;
for (const [script, { name }, path] of refusals) {
  Deno.test(`${script} is refused with ${name}`, () => {
    const tree = start();
    throws(() => perform(tree, script), { name, place: { path } });
    deepStrictEqual(tree.actions, []);
  });
}

Deno.test("reads and listings see staged changes, and readOriginal does not", () => {
  const tree = perform(
    start(),
    "create src\\new\\n 1; delete /b; overwrite /a 2; rename /src/c /Z",
  );
  deepStrictEqual(inTree(tree), { "/Z": "C", "/a": "2", "/src/new/n": "1" });
  deepStrictEqual(tree.list("/"), { files: ["Z", "a"], folders: ["src"] });
  deepStrictEqual([tree.isFolder("/src/new"), tree.exists("/src/new")], [true, false]);
  deepStrictEqual(tree.readOriginal("/a"), Uint8Array.of(65));
  tree.delete("/src/new/n");
  strictEqual(tree.isFolder("/src/new"), false);
});

Deno.test("changing bytes that were given or read does not change the tree", () => {
  const tree = start();
  const given = Uint8Array.of(49);
  tree.create("/n", given);
  given.fill(0);
  tree.read("/a")!.fill(0);
  deepStrictEqual([tree.readText("/n"), tree.readText("/a")], ["1", "A"]);
});

Deno.test("a branch changes apart, and merging it brings only its own changes", () => {
  const tree = perform(start(), "create /n 1");
  const branch = perform(tree.branch(), "rename /a /m; overwrite /b 2");
  tree.overwrite("/n", "3");
  deepStrictEqual([tree.exists("/m"), branch.readText("/n")], [false, "1"]);
  tree.merge(branch);
  deepStrictEqual(actionsOf(tree), ["rename /a /m", "create /n 3", "overwrite /b 2"]);
});

Deno.test("a branch can undo what its parent staged", () => {
  const tree = perform(start(), "create /n 1; rename /a /m");
  tree.merge(perform(tree.branch().branch(), "delete /n; rename /m /a"));
  deepStrictEqual(tree.actions, []);
});

const conflicts = [
  ["create /n 1", "create /n 2", "/n", MergeStrategy.AllowCreationConflict, "2"],
  ["overwrite /a 1", "overwrite /a 2", "/a", MergeStrategy.AllowOverwriteConflict, "2"],
  ["delete /a", "overwrite /a 2", "/a", MergeStrategy.AllowOverwriteConflict, "2"],
  ["overwrite /a 1", "delete /a", "/a", MergeStrategy.AllowDeleteConflict, undefined],
] as const;
for (const [ours, theirs, path, allowed, expected] of conflicts) {
  Deno.test(`"${ours}" against "${theirs}" merges only with its own strategy`, () => {
    const tree = start();
    const other = perform(tree.branch(), `create /extra 1; ${theirs}`);
    perform(tree, ours);
    throws(() => tree.merge(other), errors.MergeConflictError);
    throws(() => tree.merge(other, MergeStrategy.Overwrite & ~allowed), errors.MergeConflictError);
    strictEqual(tree.exists("/extra"), false);
    tree.merge(other, allowed);
    deepStrictEqual([tree.readText(path), tree.exists("/extra")], [expected, true]);
  });
}

Deno.test("the same change on both sides is no conflict", () => {
  const tree = perform(start(), "create /n 1; delete /a");
  tree.merge(perform(start(), "create /n 1; delete /a"));
  deepStrictEqual(actionsOf(tree), ["delete /a", "create /n 1"]);
});
