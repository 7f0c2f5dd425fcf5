import { statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import ts from "typescript";
import { readText } from "../files.ts";
import { parse } from "../syntax.ts";
import { compilerOf, optionsKey, readTsconfig } from "../tsconfigs.ts";
import { cacheFolder, collect, type Reported, runPackage } from "./launch.ts";
import type { RunContext, RunResults } from "./results.ts";

interface JestReport {
  readonly testResults: readonly {
    readonly name: string;
    readonly status: string;
    readonly message: string;
    readonly assertionResults: readonly {
      readonly ancestorTitles: readonly string[];
      readonly title: string;
      readonly status: string;
      readonly failureMessages: readonly string[];
    }[];
  }[];
}

/** Runs the specs of some equivalent configs in one Jest, under the first of them. */
export function runJest(context: RunContext, configs: readonly string[]): Promise<RunResults> {
  const { root, jestConfig } = context;
  const shared = configs.length > 1 ? configs.map((config) => dirname(config)) : [];
  const args = [
    `--config=${configs[0]}`,
    `--cacheDirectory=${join(cacheFolder(root), "jest")}`,
    // One process compiles the framework once; each worker would compile it again.
    ...["--runInBand", "--coverage=false", "--watchman=false", "--forceExit", "--json"],
    ...(jestConfig ? ["."] : shared).map((folder) => `--roots=${join(root, folder)}`),
  ];
  const env = { NODE_OPTIONS: "--max-old-space-size=6144", NX_DAEMON: "false" };
  return collect(
    root,
    (path) => runPackage(context, "jest", [...args, `--outputFile=${path}`], { env }),
    readReport,
  );
}

/**
 * Equal for two configs that differ only in their name and place. A monorepo has dozens, and each
 * costs a compiler of its own when run apart.
 */
export function jestConfigKey(root: string, config: string): string {
  if (config.endsWith(".json")) return config;
  const folder = join(root, dirname(config));
  const tokens = (node: ts.Node): string[] => {
    const name = ts.isPropertyAssignment(node) ? node.name.getText() : "";
    if (name === "displayName" || name === "coverageDirectory") return [];
    if (ts.isStringLiteralLike(node)) return [meaningOf(root, folder, node.text)];
    if (ts.isIdentifier(node) && node.text === "__dirname") return [folder];
    const children: ts.Node[] = [];
    ts.forEachChild(node, (child) => void children.push(child));
    return children.length > 0 ? children.flatMap(tokens) : [node.getText()];
  };
  return JSON.stringify(tokens(parse(config, readText(root, config))));
}

/** A path stands for what its file says, unless that depends on where the file is. */
function meaningOf(root: string, folder: string, text: string): string {
  if (!/^(<rootDir>|\.\.?\/)/.test(text)) return text;
  const path = join(folder, text.replace("<rootDir>", "."));
  if (text.startsWith("..") || !statSync(path, { throwIfNoEntry: false })?.isFile()) return path;
  if (basename(path).startsWith("tsconfig")) {
    const { options, fileNames } = readTsconfig(compilerOf(root), path);
    return optionsKey(options) + fileNames.filter((name) => name.endsWith(".d.ts"));
  }
  const content = readText(dirname(path), basename(path));
  return /['"]\.\.?\//.test(content) ? path : content;
}

function readReport(json: string): Reported {
  const { testResults }: JestReport = JSON.parse(json);
  return {
    tests: testResults.flatMap(({ name, assertionResults }) =>
      assertionResults.map(({ ancestorTitles, title, status, failureMessages }) => ({
        file: name,
        suite: ancestorTitles[0] ?? "",
        title,
        status: status === "passed" || status === "failed" ? status : "todo",
        message: failureMessages.join("\n"),
      }))
    ),
    errors: testResults
      .filter((file) => file.status === "failed")
      .filter((file) => !file.assertionResults.some((test) => test.status === "failed"))
      .map(({ name, message }) => ({ file: name, message: failureOf(message) })),
  };
}

/** Jest opens a syntax error with a page of general advice; the cause follows `Details:`. */
function failureOf(message: string): string {
  const cause = message.replace(/^[^]*?Test suite failed to run\s*/, "");
  const syntax = /Details:\s+([^]*?)\n\s*(SyntaxError: .*)/.exec(cause);
  return syntax ? `${syntax[2]}\n${syntax[1]}` : cause;
}
