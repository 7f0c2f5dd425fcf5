import { declaredRange } from "../packages.ts";
import { testScript } from "./package_script.ts";
import type { Surroundings } from "./runner_setup.ts";

interface OtherRunner {
  readonly name: string;
  readonly command: RegExp;
  readonly package?: string;
}

const command = (source: string): RegExp => new RegExp(`(^|[\\s/])(${source})(\\.js)?(\\s|$)`);

const OTHERS: readonly OtherRunner[] = [
  { name: "Mocha", command: command("_?mocha|ts-mocha"), package: "mocha" },
  { name: "node:test", command: command("(node|tsx|ts-node)\\s([^&|;]*\\s)?--test") },
  { name: "AVA", command: command("ava"), package: "ava" },
  { name: "tap", command: command("tap"), package: "tap" },
  { name: "Tape", command: command("tape"), package: "tape" },
  { name: "uvu", command: command("uvu"), package: "uvu" },
  { name: "QUnit", command: command("qunit"), package: "qunit" },
  { name: "Bun's test runner", command: command("bun test") },
  { name: "Deno's test runner", command: command("deno test") },
];

/**
 * The runner that a project uses and that SCuri writes no specs for. Its own test script is always
 * believed; other signs count only where no supported runner was found.
 */
export function unsupportedRunner(
  { files, layout, folders }: Surroundings,
  foundNone: boolean,
): string | undefined {
  const scripted = (folder: string): OtherRunner | undefined =>
    OTHERS.find(({ command }) => command.test(testScript(files, folder)));
  if (!foundNone) return scripted(layout.root)?.name;
  const declared = OTHERS.find((other) =>
    other.package !== undefined && declaredRange(files, layout.root, other.package) !== undefined
  );
  return [...folders.map(scripted), declared].find((other) => other !== undefined)?.name;
}
