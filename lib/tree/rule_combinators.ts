import { sameBytes } from "./encoding.ts";
import type { MergeStrategy } from "./merge_strategy.ts";
import { join, relative, resolve } from "./path.ts";
import { callRule, type Rule } from "./rule.ts";
import type { Source } from "./sources.ts";
import type { FileEntry, Tree } from "./tree.ts";

/** Changes one file: a new path renames it, new content overwrites it, and `null` deletes it. */
export type FileOperator = (entry: FileEntry) => FileEntry | null;

/** A question about one file. */
export type FilePredicate = (path: string, entry: FileEntry) => boolean;

/**
 * A rule that does nothing.
 *
 * @example
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * import { callRule, memoryTree, noop } from "@scuri/cli";
 *
 * const tree = await callRule(noop(), memoryTree());
 * deepStrictEqual(tree.actions, []);
 * ```
 */
export function noop(): Rule {
  return (tree) => tree;
}

/**
 * A rule that runs rules in turn, each on the result of the one before.
 *
 * @example
 * ```ts
 * import { strictEqual } from "node:assert";
 * import { callRule, chain, memoryTree } from "@scuri/cli";
 *
 * const rule = chain([(tree) => tree.create("/a", "text"), (tree) => tree.rename("/a", "/b")]);
 * strictEqual((await callRule(rule, memoryTree())).readText("/b"), "text");
 * ```
 */
export function chain(rules: Iterable<Rule> | AsyncIterable<Rule>): Rule {
  return async (tree) => {
    for await (const rule of rules) tree = await callRule(rule, tree);
    return tree;
  };
}

/**
 * A rule that applies an operator to every file under the tree's root.
 *
 * @example
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * import { callRule, forEach, memoryTree } from "@scuri/cli";
 *
 * const rule = forEach((entry) => ({ ...entry, path: entry.path.replace(".js", ".ts") }));
 * const tree = await callRule(rule, memoryTree({ "/a.js": "text" }));
 * deepStrictEqual(tree.list("/").files, ["a.ts"]);
 * ```
 */
export function forEach(operator: FileOperator): Rule {
  return (tree) => {
    const work = tree.branch();
    const moves = new Map<string, string>();
    tree.visit((path, entry) => {
      const result = operator(entry);
      if (result === entry) return;
      if (result === null) return work.delete(path);
      if (!sameBytes(result.content, tree.read(path))) work.overwrite(path, result.content);
      if (result.path !== path) moves.set(path, result.path);
    });
    renameAll(work, moves);
    tree.merge(work);
  };
}

/**
 * A rule that moves all the files into a folder or, given two paths, moves one file or folder.
 * A relative path starts from the tree's root.
 *
 * @example
 * ```ts
 * import { strictEqual } from "node:assert";
 * import { callRule, memoryTree, move } from "@scuri/cli";
 *
 * const tree = await callRule(move("old", "src/new"), memoryTree({ "/old/a.ts": "text" }));
 * strictEqual(tree.readText("/src/new/a.ts"), "text");
 * ```
 */
export function move(...paths: [to: string] | [from: string, to: string]): Rule {
  return (tree) => {
    const [from, to] = (paths.length === 1 ? [".", ...paths] : paths)
      .map((path) => resolve(tree.root, path));
    const moves = new Map<string, string>(tree.exists(from) ? [[from, to]] : []);
    tree.visit((path) => moves.set(path, join(to, relative(from, path))), from);
    const work = tree.branch();
    renameAll(work, moves);
    tree.merge(work);
  };
}

/**
 * A rule that leaves out the files that fail a test. It deletes nothing from disk.
 *
 * @example
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * import { callRule, filter, memoryTree } from "@scuri/cli";
 *
 * const files = memoryTree({ "/a.ts": "", "/a.css": "" });
 * const tree = await callRule(filter((path) => path.endsWith(".ts")), files);
 * deepStrictEqual(tree.list("/").files, ["a.ts"]);
 * ```
 */
export function filter(predicate: FilePredicate): Rule {
  return (tree) => {
    const failed: string[] = [];
    tree.visit((path, entry) => {
      if (!predicate(path, entry)) failed.push(path);
    });
    return tree.without(failed);
  };
}

/**
 * A rule that takes over another tree's changes.
 *
 * @example
 * ```ts
 * import { strictEqual } from "node:assert";
 * import { callRule, memoryTree, merge } from "@scuri/cli";
 *
 * const other = memoryTree();
 * other.create("/a.txt", "text");
 * strictEqual((await callRule(merge(other), memoryTree())).readText("/a.txt"), "text");
 * ```
 */
export function merge(other: Tree, strategy?: MergeStrategy): Rule {
  return (tree) => tree.merge(other, strategy);
}

/**
 * A rule that adds a source's files. With `MergeStrategy.Overwrite` they replace existing ones.
 *
 * @example
 * ```ts
 * import { strictEqual } from "node:assert";
 * import { apply, callRule, empty, memoryTree, mergeWith } from "@scuri/cli";
 *
 * const files = apply(empty(), [(tree) => tree.create("/a.txt", "text")]);
 * strictEqual((await callRule(mergeWith(files), memoryTree())).readText("/a.txt"), "text");
 * ```
 */
export function mergeWith(source: Source, strategy?: MergeStrategy): Rule {
  return async (tree) => tree.merge(await source(tree), strategy);
}

/**
 * A rule that runs a rule on a branch and merges it back, so that a failure stages nothing.
 *
 * @example
 * ```ts
 * import { strictEqual } from "node:assert";
 * import { branchAndMerge, callRule, memoryTree } from "@scuri/cli";
 *
 * const rule = branchAndMerge((branch) => branch.create("/a.txt", "text"));
 * strictEqual((await callRule(rule, memoryTree())).readText("/a.txt"), "text");
 * ```
 */
export function branchAndMerge(rule: Rule, strategy?: MergeStrategy): Rule {
  return async (tree) => tree.merge(await callRule(rule, tree.branch()), strategy);
}

// One file may be going where another still is, so all step aside first. The renames fold.
function renameAll(tree: Tree, moves: ReadonlyMap<string, string>): void {
  const aside = (index: number): string => join(tree.root, "\0aside", String(index));
  [...moves.keys()].forEach((from, index) => tree.rename(from, aside(index)));
  [...moves.values()].forEach((to, index) => tree.rename(aside(index), to));
}
