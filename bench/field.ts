/** The field benchmark: how well generated specs do on a whole, installed application. */
import { existsSync, mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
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
  readonly verify: boolean;
  readonly style?: string;
  readonly own: boolean;
  readonly varied: number;
}

const USAGE = `Usage: deno task field <workspace> [flags]

Generates specs for a copy of an installed workspace, runs them, and scores them.

  --work <folder>       keep the copy and the full report here
  --until <stage>       stop after it: ${STAGES.join(", ")}
  --only <folder>       keep to this folder or file of the workspace; may be repeated
  --node <path>         the Node that runs the workspace's runner
  --jest-config <file>  run every spec under this one config of the workspace
  --verify              generate with scuri spec --verify
  --style <name>        generate in this style
  --own                 score the workspace's own specs, and generate none
  --varied <count>      run the specs this many times, each with another clock, zone and order
  --sample <count>      how many of StrykerJS's mutants to try, and of the views' (500)
  --seed <text>         picks the sample (1)`;

function parseFlags(args: string[]): [string, Flags] {
  const text = { type: "string" } as const;
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      work: text,
      until: { ...text, default: "mutants" },
      only: { ...text, multiple: true },
      node: { ...text, default: "node" },
      "jest-config": text,
      sample: { ...text, default: "500" },
      seed: { ...text, default: "1" },
      verify: { type: "boolean", default: false },
      style: text,
      own: { type: "boolean", default: false },
      varied: { ...text, default: "0" },
      help: { type: "boolean" },
    },
  });
  const valid = positionals.length === 1 && /^[1-9]\d*$/.test(values.sample) &&
    /^\d+$/.test(values.varied) &&
    STAGES.some((stage) => stage === values.until);
  if (!valid || values.help) throw new Error(USAGE);
  return [positionals[0], {
    ...values,
    jestConfig: values["jest-config"],
    sample: Number(values.sample),
    varied: Number(values.varied),
  }];
}

async function measure(workspace: string, work: string, flags: Flags): Promise<Measure[]> {
  const root = realpathSync(makeWorkCopy(workspace, work, flags.own));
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
    if (STAGES.indexOf(result.stage) >= STAGES.findIndex((stage) => stage === flags.until)) break;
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
  await main(...parseFlags(Deno.args));
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  Deno.exit(1);
}
