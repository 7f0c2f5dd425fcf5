import { deepStrictEqual, rejects } from "node:assert";
import { pathToFileURL } from "node:url";
import { UsageError } from "../../lib/errors.ts";
import { commit } from "../../lib/tree/commit.ts";
import { diskTree } from "../../lib/tree/disk_host.ts";
import { memoryTree } from "../../lib/tree/memory_host.ts";
import { MergeStrategy } from "../../lib/tree/merge_strategy.ts";
import { callRule, type Rule } from "../../lib/tree/rule.ts";
import * as rules from "../../lib/tree/rule_combinators.ts";
import { apply, empty, source, url } from "../../lib/tree/sources.ts";
import { FileAlreadyExistsError, MergeConflictError } from "../../lib/tree/tree_errors.ts";
import { actionsOf, inTree, onDisk, scratchFolder } from "./scratch_folder.ts";

const create = (path: string, text = "new"): Rule => (tree) => tree.create(path, text);

Deno.test("a chain follows returned rules, promises and trees", async () => {
  const rule = rules.chain([
    () => memoryTree({ "/other": "1" }),
    () => Promise.resolve(() => create("/a")),
    rules.noop(),
  ]);
  deepStrictEqual(inTree(await callRule(rule, memoryTree())), { "/a": "new", "/other": "1" });
});

Deno.test("a rule that returns anything else is refused", async () => {
  await rejects(callRule((() => 3) as unknown as Rule, memoryTree()), /not 3/);
});

Deno.test("forEach renames, overwrites and deletes", async () => {
  const rule = rules.forEach((entry) => {
    if (entry.path === "/a") return { ...entry, path: "/m" };
    if (entry.path === "/b") return { path: "/b", content: Uint8Array.of(49) };
    return entry.path === "/c" ? null : { ...entry };
  });
  const tree = await callRule(rule, memoryTree({ a: "A", b: "B", c: "C", d: "D" }));
  deepStrictEqual(actionsOf(tree), ["delete /c", "rename /a /m", "overwrite /b 1"]);
});

Deno.test("forEach stages nothing when two files get one name", async () => {
  const tree = memoryTree({ a: "A", b: "B" });
  const rule = rules.forEach((entry) => ({ ...entry, path: "/same" }));
  await rejects(callRule(rule, tree), FileAlreadyExistsError);
  deepStrictEqual(tree.actions, []);
});

Deno.test("move takes a file, a folder, or everything into one of its own folders", async () => {
  const moved = async (rule: Rule) =>
    inTree(await callRule(rule, memoryTree({ a: "1", "src/a": "2" }, "/app")));
  deepStrictEqual(await moved(rules.move("src")), { "/app/src/a": "1", "/app/src/src/a": "2" });
  deepStrictEqual(await moved(rules.move("src", "lib")), { "/app/a": "1", "/app/lib/a": "2" });
  deepStrictEqual(await moved(rules.move("a", "b")), { "/app/b": "1", "/app/src/a": "2" });
  deepStrictEqual(await moved(rules.move("./")), { "/app/a": "1", "/app/src/a": "2" });
});

Deno.test("filter hides files and their actions, and deletes none", async () => {
  const tree = memoryTree({ "/a.css": "", "/b.ts": "", "/c.ts": "" });
  tree.rename("/b.ts", "/b.css");
  tree.create("/d.ts", "new");
  const kept = await callRule(rules.filter((path) => path.endsWith(".ts")), tree);
  deepStrictEqual(inTree(kept), { "/c.ts": "", "/d.ts": "new" });
  deepStrictEqual(actionsOf(kept), ["create /d.ts new"]);
});

Deno.test("a rule that fails under branchAndMerge stages nothing", async () => {
  const tree = memoryTree();
  const rule = rules.branchAndMerge(rules.chain([create("/a"), create("/a")]));
  await rejects(callRule(rule, tree), FileAlreadyExistsError);
  deepStrictEqual(tree.actions, []);
});

Deno.test("a source can be used twice", async () => {
  const files = source(await callRule(create("/a"), memoryTree()));
  const rule = rules.chain(["x", "y"].map((to) => rules.mergeWith(apply(files, [rules.move(to)]))));
  deepStrictEqual(inTree(await callRule(rule, memoryTree())), { "/x/a": "new", "/y/a": "new" });
});

Deno.test("MergeStrategy.Overwrite replaces a file on disk, and the default refuses", async () => {
  using project = scratchFolder({ "a.txt": "old" });
  const files = apply(empty(), [create("a.txt")]);
  await rejects(callRule(rules.mergeWith(files), diskTree(project.root)), MergeConflictError);
  const rule = rules.mergeWith(files, MergeStrategy.Overwrite);
  await commit(await callRule(rule, diskTree(project.root)), project);
  deepStrictEqual(onDisk(project.root), { "a.txt": "new" });
});

Deno.test("url reads a folder or a file from disk, and refuses what it cannot read", async () => {
  using folder = scratchFolder({ "my files/x/a": "1" });
  const read = async (from: string | URL) => actionsOf(await url(from)(memoryTree({}, "/app")));
  deepStrictEqual(await read(pathToFileURL(`${folder.root}/my files`)), ["create /app/x/a 1"]);
  deepStrictEqual(await read(pathToFileURL(`${folder.root}/my files/x/a`).href), [
    "create /app/a 1",
  ]);
  await rejects(read("missing"), { name: "UsageError", place: { path: "/app/missing" } });
  await rejects(read("other://files"), UsageError);
});
