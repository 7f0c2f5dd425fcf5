/**
 * Times `--version` and `--help` on each route against a bare start of its runtime, and exits 1
 * when one takes over three times as long. The npm route is built if it is not current.
 */
import { join } from "node:path";
import { publishOnLoopback } from "../tests/distribution/jsr_registry.ts";
import { REPOSITORY, scratchFolder, unpackInto } from "../tests/distribution/npm_package.ts";

const ROUNDS = 31;
const LIMIT = 3;

interface Route {
  readonly name: string;
  readonly bare: readonly string[];
  readonly scuri: readonly string[];
  /** Why the route is shown and not held to the limit. */
  readonly exemption?: string;
}

interface Surroundings {
  readonly cwd: string;
  readonly env: Record<string, string>;
}

async function milliseconds(
  [program, ...args]: readonly string[],
  surroundings: Surroundings,
): Promise<number> {
  const start = performance.now();
  const { success } = await new Deno.Command(program, {
    ...surroundings,
    args,
    stdout: "null",
    stderr: "inherit",
  }).output();
  if (!success) throw new Error(`${program} ${args.join(" ")} failed.`);
  return performance.now() - start;
}

/** The commands take turns, so that a busy moment costs each of them the same. */
async function medians(
  commands: readonly (readonly string[])[],
  surroundings: Surroundings,
): Promise<number[]> {
  const times = commands.map((): number[] => []);
  for (let round = 0; round <= ROUNDS; round++) {
    for (const [i, command] of commands.entries()) {
      times[i].push(await milliseconds(command, surroundings));
    }
  }
  // The first round fills the caches.
  return times.map(([_, ...warm]) => warm.sort((a, b) => a - b)[Math.floor(ROUNDS / 2)]);
}

function routes(installed: string): Route[] {
  const deno = [Deno.execPath(), "run", "-qA"];
  const bare = [...deno, "--no-config", "empty.js"];
  const fromSource = (entry: string): string[] => [
    ...deno,
    `--config=${join(REPOSITORY, "deno.json")}`,
    join(REPOSITORY, entry),
  ];
  const binary = Deno.env.get("SCURI_BIN");
  return [
    {
      name: "npm",
      bare: ["node", "empty.js"],
      scuri: ["node", "node_modules/@scuri/cli/dist/cli.js"],
    },
    { name: "Deno, cli.ts", bare, scuri: fromSource("cli.ts") },
    { name: "Deno, mod.ts", bare, scuri: fromSource("mod.ts") },
    { name: "JSR, installed", bare, scuri: [installed] },
    { name: "JSR, run in a project", bare, scuri: [...deno, "jsr:@scuri/cli"] },
    {
      name: "JSR, run with no lock",
      bare,
      scuri: [...deno, "--no-config", "jsr:@scuri/cli"],
      exemption: "Deno first picks a version of each dependency",
    },
    ...binary ? [{ name: "binary", bare, scuri: [binary] }] : [],
  ];
}

async function measure(): Promise<boolean> {
  using project = scratchFolder({ "empty.js": "", "package.json": "{}" });
  await unpackInto(project.root);
  await using jsr = await publishOnLoopback();
  console.log("| Route | Bare start | `--version` | `--help` |\n| --- | --- | --- | --- |");
  let met = true;
  for (const { name, bare, scuri, exemption } of routes(await jsr.install())) {
    const [base, ...times] = await medians(
      [bare, [...scuri, "--version"], [...scuri, "--help"]],
      { cwd: project.root, env: jsr.env },
    );
    const cells = times.map((time) => `${time.toFixed(0)} ms, ${(time / base).toFixed(1)}×`);
    const label = exemption === undefined ? name : `${name} (no limit: ${exemption})`;
    console.log(`| ${label} | ${base.toFixed(0)} ms | ${cells.join(" | ")} |`);
    met &&= exemption !== undefined || times.every((time) => time / base <= LIMIT);
  }
  return met;
}

if (!await measure()) {
  console.error(`A start took over ${LIMIT} times that of its runtime.`);
  Deno.exitCode = 1;
}
