/**
 * Times `--version` and `--help` on each route against a bare start of its runtime, and exits 1
 * when one takes over three times as long. The npm route is built if it is not current.
 */
import { join } from "node:path";
import { REPOSITORY, scratchFolder, unpackInto } from "../tests/distribution/npm_package.ts";

const ROUNDS = 14;
const LIMIT = 3;
const LAZY = "--unstable-lazy-dynamic-imports";

interface Route {
  readonly name: string;
  readonly bare: readonly string[];
  readonly scuri: readonly string[];
}

function milliseconds([program, ...args]: readonly string[]): number {
  const start = performance.now();
  const { success } = new Deno.Command(program, { args, stdout: "null", stderr: "inherit" })
    .outputSync();
  if (!success) throw new Error(`${program} ${args.join(" ")} failed.`);
  return performance.now() - start;
}

/** The commands take turns, so that a busy moment costs each of them the same. */
function medians(commands: readonly (readonly string[])[]): number[] {
  commands.forEach(milliseconds);
  const rounds = Array.from({ length: ROUNDS }, () => commands.map(milliseconds));
  return commands.map((_, i) => rounds.map((round) => round[i]).sort((a, b) => a - b)[ROUNDS / 2]);
}

function routes(folder: string): Route[] {
  const deno = [Deno.execPath(), "run", "-A"];
  const bare = [...deno, "--no-config", join(folder, "empty.js")];
  const fromSource = (entry: string, ...flags: string[]): string[] => [
    ...deno,
    ...flags,
    `--config=${join(REPOSITORY, "deno.json")}`,
    join(REPOSITORY, entry),
  ];
  const binary = Deno.env.get("SCURI_BIN");
  return [
    {
      name: "npm",
      bare: ["node", join(folder, "empty.js")],
      scuri: ["node", join(folder, "node_modules/@scuri/cli/dist/cli.js")],
    },
    { name: "Deno, cli.ts", bare, scuri: fromSource("cli.ts") },
    { name: "Deno, mod.ts", bare, scuri: fromSource("mod.ts") },
    // Deno reads every module that might be imported before it starts, unless it is told not to.
    { name: "Deno, mod.ts, lazy", bare, scuri: fromSource("mod.ts", LAZY) },
    ...binary ? [{ name: "binary", bare, scuri: [binary] }] : [],
  ];
}

async function measure(): Promise<boolean> {
  using folder = scratchFolder({ "empty.js": "" });
  await unpackInto(folder.root);
  console.log("| Route | Bare start | `--version` | `--help` |\n| --- | --- | --- | --- |");
  const ratios = routes(folder.root).flatMap(({ name, bare, scuri }) => {
    const [base, ...times] = medians([bare, [...scuri, "--version"], [...scuri, "--help"]]);
    const cells = times.map((time) => `${time.toFixed(0)} ms, ${(time / base).toFixed(1)}×`);
    console.log(`| ${name} | ${base.toFixed(0)} ms | ${cells.join(" | ")} |`);
    return times.map((time) => time / base);
  });
  return ratios.every((ratio) => ratio <= LIMIT);
}

if (!await measure()) {
  console.error(`A start took over ${LIMIT} times that of its runtime.`);
  Deno.exitCode = 1;
}
