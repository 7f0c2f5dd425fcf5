import { resolve } from "../../tree/path.ts";
import { stringAt } from "../json.ts";
import type { ProjectFiles } from "../project_files.ts";
import type { Layout } from "../project_layout.ts";

const RUNS_ANOTHER =
  /\b(?:(?:npm|pnpm|yarn)(?: run)?|bun run|bun(?! test\b)) ([\w:.-]+)(?: --(?= |$))?/g;

/** One command of a `test` script. */
export interface Command {
  /** The folder of its `package.json`. */
  readonly folder: string;
  /** The words before the program's name, and those after it. */
  readonly before: readonly string[];
  readonly args: readonly string[];
}

/** The `test` script of a folder's `package.json`, with the scripts that it runs written out. */
export function testScript(files: ProjectFiles, folder: string): string {
  const script = (name: string): string | undefined =>
    stringAt(files.manifest(folder, "package.json"), "scripts", name);
  return (script("test") ?? "").replace(RUNS_ANOTHER, (all, name) => script(name) ?? all);
}

/** The first command of a script that starts a program. */
export function commandIn(script: string, folder: string, program: string): Command | undefined {
  const isProgram = (word: string): boolean =>
    new RegExp(`(^|/)${program}(\\.[cm]?js)?$`).test(word);
  const words = script.split(/&&|\|\||;/).map(wordsOf).find((command) => command.some(isProgram));
  if (words === undefined) return undefined;
  const at = words.findIndex(isProgram);
  return { folder, before: words.slice(0, at), args: words.slice(at + 1) };
}

/** The value of the first of these flags that a command gives. */
export function flagValue(command: Command | undefined, ...names: string[]): string | undefined {
  const args = command?.args ?? [];
  const at = args.findIndex((arg) => names.includes(arg.split("=")[0]));
  if (at < 0) return undefined;
  return args[at].includes("=") ? args[at].slice(args[at].indexOf("=") + 1) : args[at + 1];
}

/** The config file that one of the test target's options or the command names, if it exists. */
export function namedConfig(
  { files, layout: { root, testTarget } }: { files: ProjectFiles; layout: Layout },
  command: Command | undefined,
  options: readonly string[],
): string | undefined {
  const flagged = flagValue(command, "--config", "-c");
  return [
    ...options.flatMap((key) => stringAt(testTarget?.options, key) ?? [])
      .flatMap((path) => [resolve(testTarget?.base ?? root, path), resolve(root, path)]),
    ...command && flagged ? [resolve(command.folder, flagged)] : [],
  ].find((path) => files.tree.exists(path));
}

function wordsOf(command: string): string[] {
  return (command.match(/(?:[^\s"']|"[^"]*"|'[^']*')+/g) ?? [])
    .map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
}
