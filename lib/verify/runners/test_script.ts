import { resolve } from "../../tree/path.ts";
import { stringAt } from "../../workspace/json.ts";
import { nodeFlagsIn } from "../stage/runner_environment.ts";
import type { SpecPlace } from "./target.ts";

/** What the `test` script of `package.json` gives a runner. The script itself is never run. */
export interface TestScript {
  /** The folder of its `package.json`. */
  readonly folder: string;
  readonly env: Readonly<Record<string, string>>;
  readonly nodeFlags: readonly string[];
  /** The words after the runner's name. */
  readonly args: readonly string[];
}

/** The nearest script that starts a program, also by way of `npm run`. */
export function findTestScript(
  { files, spec }: SpecPlace,
  program: string,
): TestScript | undefined {
  const isProgram = (word: string): boolean =>
    new RegExp(`(^|/)${program}(\\.[cm]?js)?$`).test(word);
  for (const folder of files.foldersAround(spec)) {
    const script = (name: string): string | undefined =>
      stringAt(files.manifest(folder, "package.json"), "scripts", name);
    const text = (script("test") ?? "")
      .replace(/\b(?:npm|pnpm|yarn) (?:run )?([\w:.-]+)/g, (all, name) => script(name) ?? all);
    const words = text.split(/&&|\|\||;/).map(wordsOf).find((command) => command.some(isProgram));
    if (words === undefined) continue;
    const before = words.slice(0, words.findIndex(isProgram));
    const assigned = before.flatMap((word) => {
      const match = /^(\w+)=([^$]*)$/.exec(word);
      return match ? [[match[1], match[2]]] : [];
    });
    return {
      folder,
      env: Object.fromEntries(assigned),
      nodeFlags: nodeFlagsIn(before.join(" ")),
      args: words.slice(before.length + 1),
    };
  }
  return undefined;
}

/** The value of the first of these flags that a script gives. */
export function flagValue(script: TestScript | undefined, ...names: string[]): string | undefined {
  const args = script?.args ?? [];
  const at = args.findIndex((arg) => names.includes(arg.split("=")[0]));
  if (at < 0) return undefined;
  return args[at].includes("=") ? args[at].slice(args[at].indexOf("=") + 1) : args[at + 1];
}

/** Those of these flags that a script gives, each with its value. */
export function flagsGiven(script: TestScript | undefined, names: readonly string[]): string[] {
  return names.flatMap((name) => {
    const value = flagValue(script, name);
    return value === undefined ? [] : [`${name}=${value}`];
  });
}

/** The config file that the test target or the script names, if it exists. */
export function namedConfig(
  { files, layout: { root, testTarget } }: SpecPlace,
  script: TestScript | undefined,
  options: readonly string[],
): string | undefined {
  const flagged = flagValue(script, "--config", "-c");
  return [
    ...options.flatMap((key) => stringAt(testTarget?.options, key) ?? [])
      .flatMap((path) => [resolve(testTarget?.base ?? root, path), resolve(root, path)]),
    ...script && flagged ? [resolve(script.folder, flagged)] : [],
  ].find((path) => files.tree.exists(path));
}

function wordsOf(command: string): string[] {
  return (command.match(/(?:[^\s"']|"[^"]*"|'[^']*')+/g) ?? [])
    .map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
}
