/** The field benchmark: how well generated specs do on a whole, installed application. */
import { Command, InvalidArgumentError, Option } from "commander";
import { existsSync, mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { writeText } from "./field/files.ts";
import type { Measure } from "./field/measures.ts";
import { formatCauses, formatTable } from "./field/report.ts";
import { runStages, STAGES } from "./field/stages.ts";
import { makeWorkCopy } from "./field/work_copy.ts";

interface Flags {
  readonly work?: string;
  readonly until: string;
  readonly only?: string[];
  readonly node: string;
  readonly jestConfig?: string;
  readonly sample: number;
  readonly seed: string;
}

function parseCount(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("It must be a positive integer.");
  return Number(text);
}

async function measure(workspace: string, work: string, flags: Flags): Promise<Measure[]> {
  const root = realpathSync(makeWorkCopy(workspace, work));
  const only = (flags.only ?? []).map((folder) => folder.replaceAll("\\", "/"));
  const measures: Measure[] = [];
  let started = Date.now();
  for await (const result of runStages({ ...flags, root, work, only })) {
    measures.push(...result.measures);
    writeText(work, "report.json", JSON.stringify(measures, null, 2));
    writeText(work, "report.txt", `${formatTable(measures)}\n\n${formatCauses(measures, "full")}`);
    const [{ name, count, total }] = result.measures;
    const seconds = Math.round((Date.now() - started) / 1000);
    console.error(`${result.stage} (${seconds} s): ${count}/${total} ${name}`);
    started = Date.now();
    if (result.stage === flags.until) break;
  }
  return measures;
}

async function main(path: string, flags: Flags): Promise<void> {
  // `deno task` moves to the project's root, and says where it was started.
  const cwd = Deno.env.get("INIT_CWD") ?? Deno.cwd();
  const workspace = resolve(cwd, path);
  if (!existsSync(join(workspace, "node_modules"))) {
    throw new Error(`${workspace}: no node_modules here. Name an installed workspace.`);
  }
  for (const path of [...flags.only ?? [], flags.jestConfig ?? "."]) {
    if (!existsSync(join(workspace, path))) throw new Error(`${path}: not in ${workspace}.`);
  }
  const work = flags.work ? resolve(cwd, flags.work) : mkdtempSync(join(tmpdir(), "scuri-field-"));
  try {
    const measures = await measure(workspace, work, flags);
    console.log(`${formatCauses(measures, "brief")}\n${formatTable(measures)}`);
    if (flags.jestConfig) {
      console.log(`Run under ${flags.jestConfig}, not each project's own set-up.`);
    }
    if (flags.work) console.error(`Every miss in full: ${join(work, "report.txt")}`);
  } finally {
    if (!flags.work) rmSync(work, { recursive: true });
  }
}

try {
  await new Command("deno task field")
    .description("Generates specs for a copy of a workspace, runs them, and scores them.")
    .argument("<workspace>", "a project with its packages installed; it is not changed")
    .option("--work <folder>", "keep the copy, caches and full report here, and reuse them")
    .addOption(new Option("--until <stage>", "stop after it").choices(STAGES).default("mutants"))
    .option("--only <folders...>", "keep to these folders or files of the workspace")
    .option("--node <path>", "the Node that runs the workspace's runner", "node")
    .option("--jest-config <file>", "run every spec under this one config of the workspace")
    .option("--sample <count>", "how many dependency calls to delete", parseCount, 30)
    .option("--seed <text>", "picks the sample", "1")
    .action(main)
    .parseAsync(Deno.args, { from: "user" });
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  Deno.exit(1);
}
