import {
  type Command,
  commandIn,
  flagValue,
  testScript,
} from "../../workspace/runner/package_script.ts";
import { nodeFlagsIn } from "../stage/runner_environment.ts";
import type { SpecPlace } from "./target.ts";

/** What the `test` script of `package.json` gives a runner. The script itself is never run. */
export interface TestScript extends Command {
  readonly env: Readonly<Record<string, string>>;
  readonly nodeFlags: readonly string[];
}

/** The nearest script that starts a program, also by way of `npm run`. */
export function findTestScript(
  { files, spec }: SpecPlace,
  program: string,
): TestScript | undefined {
  for (const folder of files.foldersAround(spec)) {
    const command = commandIn(testScript(files, folder), folder, program);
    if (command === undefined) continue;
    const { before } = command;
    const assigned = before.flatMap((word) => {
      const match = /^(\w+)=([^$]*)$/.exec(word);
      return match ? [[match[1], match[2]]] : [];
    });
    return {
      ...command,
      env: Object.fromEntries(assigned),
      nodeFlags: nodeFlagsIn(before.join(" ")),
    };
  }
  return undefined;
}

/** Those of these flags that a script gives, each with its value. */
export function flagsGiven(script: TestScript | undefined, names: readonly string[]): string[] {
  return names.flatMap((name) => {
    const value = flagValue(script, name);
    return value === undefined ? [] : [`${name}=${value}`];
  });
}
