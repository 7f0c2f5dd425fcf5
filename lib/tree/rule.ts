import { Tree } from "./tree.ts";

/** A change to a tree. It stages actions, and may return another tree or a rule to run next. */
export type Rule = (tree: Tree) => Tree | Rule | void | Promise<Tree | Rule | void>;

/**
 * Runs a rule, and the rules that it returns. With `memoryTree`, this tests a rule or a template
 * without touching the disk.
 *
 * @example
 * ```ts
 * import { strictEqual } from "node:assert";
 * import { callRule, memoryTree } from "@scuri/cli";
 *
 * const tree = await callRule((tree) => tree.create("/a.txt", "text"), memoryTree());
 * strictEqual(tree.readText("/a.txt"), "text");
 * ```
 */
export async function callRule(rule: Rule, tree: Tree): Promise<Tree> {
  let result: Tree | Rule | void = rule;
  while (typeof result === "function") result = await result(tree);
  if (result === undefined) return tree;
  if (result instanceof Tree) return result;
  throw new TypeError(`A rule must return a tree, a rule or nothing, not ${String(result)}.`);
}
