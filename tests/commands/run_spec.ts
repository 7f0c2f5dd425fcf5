import { deepStrictEqual } from "node:assert";
import ts from "typescript";
import { type CommandOptions, runCommand } from "../../lib/api/run_command.ts";
import { type Files, treeOf } from "../workspace/in_memory.ts";

export const PROJECT: Files = {
  "package.json": { devDependencies: { vitest: "^4.0.0" } },
  "tsconfig.json": { compilerOptions: { strict: true, target: "es2022", lib: ["es2022"] } },
};

/** Runs `scuri spec` on `src` of a project in memory. */
export async function runSpec(files: Files, options: CommandOptions = {}) {
  const tree = treeOf({ ...PROJECT, ...files });
  const result = await runCommand("spec", { tree, paths: ["src"], ...options });
  return { ...result, tree, text: (path: string) => tree.readText(path) ?? "" };
}

/** The syntax tree of a spec, which must have no syntax error. */
export function parsed(text: string, name = "a.spec.ts") {
  const { diagnostics = [] } = ts.transpileModule(text, {
    fileName: name,
    reportDiagnostics: true,
  });
  deepStrictEqual(
    diagnostics.map(({ messageText, start = 0 }) =>
      `${ts.flattenDiagnosticMessageText(messageText, " ")} ${text.slice(start, start + 60)}`
    ),
    [],
  );
  return ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true);
}

export function nodesOf(root: ts.Node): ts.Node[] {
  const nodes = [root];
  for (const node of nodes) ts.forEachChild(node, (child) => void nodes.push(child));
  return nodes;
}
