import ts from "typescript";
import { basename, dirname, resolve } from "../../tree/path.ts";
import type { ProjectFiles } from "../../workspace/project_files.ts";
import { tsconfigReader } from "../../workspace/tsconfig.ts";

const PLACED_OPTION = /^(configFilePath|outDir|declarationDir|tsBuildInfoFile)$/;

/**
 * Equal for two configs that differ only in their name and place. A monorepo has dozens, and each
 * costs a compiler of its own when run apart.
 */
export function jestConfigKey(files: ProjectFiles, config: string): string {
  if (config.endsWith(".json")) return config;
  const folder = dirname(config);
  const tokens = (node: ts.Node): string[] => {
    const name = ts.isPropertyAssignment(node) ? node.name.getText() : "";
    if (name === "displayName" || name === "coverageDirectory") return [];
    if (ts.isStringLiteralLike(node)) return [meaningOf(files, folder, node.text)];
    if (ts.isIdentifier(node) && node.text === "__dirname") return [folder];
    const children: ts.Node[] = [];
    ts.forEachChild(node, (child) => void children.push(child));
    return children.length > 0 ? children.flatMap(tokens) : [node.getText()];
  };
  const text = files.tree.readText(config) ?? "";
  return JSON.stringify(tokens(ts.createSourceFile(config, text, ts.ScriptTarget.Latest, true)));
}

/** A path stands for what its file says, unless that depends on where the file is. */
function meaningOf(files: ProjectFiles, folder: string, text: string): string {
  if (!/^(<rootDir>|\.\.?\/)/.test(text)) return text;
  const path = resolve(folder, text.replace("<rootDir>", "."));
  // In a shared config or preset, `<rootDir>` is the folder of each config that uses it.
  const isPlaced = ["", ".js", ".cjs", ".mjs", ".ts", ".json"].some((extension) =>
    files.has(dirname(path), basename(path) + extension) &&
    files.tree.readText(path + extension)?.includes("<rootDir>")
  );
  if (isPlaced) return folder;
  if (text.startsWith("..") || !files.has(dirname(path), basename(path))) return path;
  if (basename(path).startsWith("tsconfig")) {
    const tsconfig = tsconfigReader(files)(path);
    const options = Object.entries(tsconfig.options).filter(([name]) => !PLACED_OPTION.test(name));
    return JSON.stringify([options.sort(), tsconfig.declarationFiles()]);
  }
  const content = files.tree.readText(path) ?? "";
  return /['"]\.\.?\//.test(content) ? path : content;
}
