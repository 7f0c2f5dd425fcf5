import ts from "typescript";
import { dirname, resolve } from "../tree/path.ts";
import type { ProjectFiles } from "./project_files.ts";

/** What a runner's config file says, as far as it can be read without running it. */
export interface RunnerConfig {
  /** Literal settings by their last key, and by their last two, as in `browser.enabled`. */
  readonly settings: ReadonlyMap<string, string | boolean>;
  /** The modules that it imports, requires or names as its preset. */
  readonly modules: readonly string[];
}

const EXTENSIONS = ["", ".ts", ".mts", ".js", ".mjs", ".cjs", ".json"];

/** Reads config files and the local presets that they build on. The first to set a key wins. */
export function readRunnerConfig(files: ProjectFiles, paths: readonly string[]): RunnerConfig {
  const settings = new Map<string, string | boolean>();
  const modules: string[] = [];
  const queue = new Set(paths);
  for (const path of queue) {
    const text = files.tree.readText(path) ?? "";
    const code = path.endsWith(".json") ? `(${text}\n)` : text;
    const named: string[] = [];
    const visit = (node: ts.Node, parentKey: string): void => {
      const module = moduleNamedBy(node);
      if (module !== undefined) named.push(module);
      if (!ts.isPropertyAssignment(node)) return ts.forEachChild(node, (n) => visit(n, parentKey));
      const key = ts.isIdentifier(node.name) || ts.isStringLiteral(node.name) ? node.name.text : "";
      const value = literalOf(node.initializer);
      if (value === undefined) return visit(node.initializer, key);
      if (key === "preset" && typeof value === "string") named.push(value);
      for (const name of [key, `${parentKey}.${key}`]) {
        if (!settings.has(name)) settings.set(name, value);
      }
    };
    visit(
      ts.createSourceFile("config.ts", code, {
        languageVersion: ts.ScriptTarget.Latest,
        jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
      }),
      "",
    );
    modules.push(...named);
    for (const module of named.filter((name) => /^\..*(config|preset|shared|base)/.test(name))) {
      const local = EXTENSIONS.map((extension) => resolve(dirname(path), module + extension))
        .find((candidate) => files.tree.exists(candidate));
      if (local !== undefined) queue.add(local);
    }
  }
  return { settings, modules };
}

function moduleNamedBy(node: ts.Node): string | undefined {
  const specifier = ts.isImportDeclaration(node)
    ? node.moduleSpecifier
    : ts.isCallExpression(node) && ts.isIdentifier(node.expression) &&
        node.expression.text === "require"
    ? node.arguments[0]
    : undefined;
  return specifier !== undefined && ts.isStringLiteralLike(specifier) ? specifier.text : undefined;
}

function literalOf(node: ts.Expression): string | boolean | undefined {
  if (ts.isAsExpression(node)) return literalOf(node.expression);
  if (ts.isStringLiteralLike(node)) return node.text;
  if (node.kind === ts.SyntaxKind.TrueKeyword) return true;
  return node.kind === ts.SyntaxKind.FalseKeyword ? false : undefined;
}
