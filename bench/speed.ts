/**
 * Times `scuri spec`, from source and as the executable, beside SCuri 1.4 and ngentest, and exits 1
 * when a target is missed. Arguments pick parts: `file`, `prisma`, `app`, `scale` and `verify`.
 * `--quick` takes fewer rounds, and `--cpu` compares CPU time, for a machine that is busy.
 */
import { cpus, totalmem } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { compileWithNode } from "../scripts/executable/with_node.ts";
import { ScratchWorkspace } from "../tests/runners/scratch_workspace.ts";
import { isSpec, specOf } from "./field/files.ts";
import { Contenders, FROM_SOURCE } from "./speed/contenders.ts";
import { generatedApp, holdsClass } from "./speed/generated_app.ts";
import { extrapolate, hasGnuTime, measure, medians, type Work } from "./speed/measure.ts";
import { addPrismaApp } from "./speed/prisma_app.ts";
import { Scoreboard } from "./speed/scoreboard.ts";

const { values: { quick, cpu }, positionals } = parseArgs({
  options: { quick: { type: "boolean" }, cpu: { type: "boolean" } },
  allowPositionals: true,
});

const SHORT_ROUNDS = quick ? 3 : 9;
const LONG_ROUNDS = quick ? 1 : 3;
/** The peers take one file a run, so they are timed on two files of each kind. */
const PEER_SAMPLE = 10;

const SHOP = "src/app/shop";
const COMPONENT = `${SHOP}/checkout.ts`;

interface Bench {
  readonly workspace: ScratchWorkspace;
  /** With SCuri from source, and with its executable. */
  readonly tools: Contenders;
  readonly built: Contenders;
  readonly board: Scoreboard;
}

/** Times the works in turns, and records each under its name. */
function timed(board: Scoreboard, rounds: number, works: Record<string, Work>): number[] {
  const names = Object.keys(works);
  return medians(Object.values(works), rounds).map((each, at) => board.record(names[at], each));
}

function oneFile({ workspace, tools, built, board }: Bench): void {
  measure(tools.ours(SHOP, []));
  const specs = workspace.specs(SHOP);
  const sources = workspace.files(SHOP).filter((p) => !isSpec(p) && specs.includes(specOf(p)));
  const [executable, ours, old, ngentest, all] = timed(board, SHORT_ROUNDS, {
    "One component, executable": built.ours(COMPONENT, [COMPONENT]),
    "One component": tools.ours(COMPONENT, [COMPONENT]),
    "One component, SCuri 1.4": tools.scuri1(COMPONENT),
    "One component, ngentest": tools.ngentest(COMPONENT),
    [`Its folder, ${sources.length} specs`]: tools.ours(SHOP, sources),
  });
  board.compare("One component, executable ÷ SCuri 1.4", executable / old, { atMost: 0.33 });
  board.compare("One component ÷ SCuri 1.4", ours / old, { atMost: 0.45 });
  board.compare("One component, executable ÷ ngentest", executable / ngentest);
  board.compare("Its folder ÷ one component", all / ours, { atMost: 2 });
}

async function prisma({ tools, board }: Bench): Promise<void> {
  using workspace = await ScratchWorkspace.create("nest-jest");
  const nest = new Contenders(workspace, FROM_SOURCE);
  const { sources, package: packaged } = await addPrismaApp(workspace);
  const [fromSources, fromPackage] = [sources[0], packaged[0]].map((p) => nest.ours(p, [p]));
  measure(fromSources);
  const [component, ...services] = timed(board, SHORT_ROUNDS, {
    "One component, beside Prisma": tools.ours(COMPONENT, [COMPONENT]),
    "One Prisma service, client as sources": fromSources,
    "One Prisma service, client as a package": fromPackage,
  });
  timed(board, LONG_ROUNDS, {
    [`${sources.length} Prisma services, client as sources`]: nest.ours("src/sources", sources),
  });
  const slower = Math.max(...services);
  board.compare("One Prisma service ÷ one component", slower / component, { atMost: 2 });
}

function application({ workspace, tools, built, board }: Bench): void {
  const { folder, sources } = addApp(workspace, 100);
  const sample = sources.slice(0, PEER_SAMPLE);
  const [executable, ours] = timed(board, 3, {
    "100 classes, executable": built.ours(folder, sources),
    "100 classes": tools.ours(folder, sources),
  });
  const scaled = (name: string, work: (file: string) => Work): number =>
    board.record(
      `100 classes, ${name}, from a sample`,
      extrapolate(sample.map((file) => measure(work(file))), 100),
    );
  const old = scaled("SCuri 1.4", (file) => tools.scuri1(file));
  const ngentest = scaled("ngentest", (file) => tools.ngentest(file));
  board.compare("100 classes: SCuri 1.4 ÷ executable", old / executable, { atLeast: 75 });
  board.compare("100 classes: SCuri 1.4 ÷ ours", old / ours, { atLeast: 75 });
  board.compare("100 classes: ngentest ÷ ours", ngentest / ours, { atLeast: 4 });
  workspace.remove(folder);
}

function scale({ workspace, tools, board }: Bench): void {
  const [few, many] = [150, 1500].map((classes) => addApp(workspace, classes));
  const measured = medians([
    tools.ours(few.folder, few.sources),
    tools.ours(many.folder, many.sources),
    tools.check(many.folder),
  ], LONG_ROUNDS);
  const [small, large, check] = ["150 classes", "1,500 classes", "1,500 classes, `--check`"]
    .map((name, at) => board.record(name, measured[at]));
  const { megabytes } = measured[1];
  board.compare("1,500 ÷ 150 classes", large / small, { atMost: 12 });
  if (megabytes) board.compare("1,500 classes, GB", megabytes / 1000, { atMost: 1.5 });
  board.compare("`--check` ÷ generating", check / large, { atMost: 1 });
  for (const { folder } of [few, many]) workspace.remove(folder);
}

function verifying({ workspace, tools, board }: Bench): void {
  const { folder, sources } = addApp(workspace, 100);
  // Only elapsed time is sure to count all of a runner's processes.
  const measured = medians([
    tools.ours(folder, sources),
    tools.ours(folder, sources, "--verify"),
    tools.runner(folder),
  ], LONG_ROUNDS).map(({ seconds }) => ({ seconds }));
  ["100 classes", "100 classes, `--verify`", "100 classes, `ng test` of their specs"]
    .forEach((name, at) => board.record(name, measured[at]));
  const [generating, verified, run] = measured.map(({ seconds }) => seconds);
  const runs = (verified - generating) / run;
  board.compare("`--verify`, less generating, ÷ `ng test`", runs, { atMost: 4 });
  workspace.remove(folder);
}

function addApp(
  workspace: ScratchWorkspace,
  classes: number,
): { folder: string; sources: string[] } {
  const folder = `src/app/of-${classes}`;
  const files = Object.entries(generatedApp(classes))
    .map(([path, text]) => [`${folder}/${path}`, text]);
  workspace.write(Object.fromEntries(files));
  return { folder, sources: files.map(([path]) => path).filter(holdsClass) };
}

const PARTS: Readonly<Record<string, (bench: Bench) => void | Promise<void>>> = {
  file: oneFile,
  prisma,
  app: application,
  scale,
  verify: verifying,
};

async function run(names: readonly string[]): Promise<number> {
  const unknown = names.find((name) => !Object.hasOwn(PARTS, name));
  if (unknown !== undefined) {
    console.error(`There is no part ${unknown}. Pick from ${Object.keys(PARTS).join(", ")}.`);
    return 2;
  }
  if (cpu && !hasGnuTime) {
    console.error("--cpu needs GNU time, as /usr/bin/time.");
    return 2;
  }
  using workspace = await ScratchWorkspace.create("angular-vitest");
  const binary = Deno.env.get("SCURI_BIN") || await compileWithNode(join(workspace.root, ".scuri"));
  const [tools, built] = [FROM_SOURCE, [binary]].map((scuri) => new Contenders(workspace, scuri));
  await tools.installPeers();
  workspace.addCases("shop");
  // This fills each runtime's caches, and writes the autoSpy helper, which a project gets once.
  [tools.scuri1(COMPONENT), tools.ngentest(COMPONENT)].forEach(measure);
  for (const each of [built, tools]) measure(each.ours(COMPONENT, [COMPONENT]));

  const board = new Scoreboard(cpu);
  for (const name of names) {
    console.error(`Timing: ${name}`);
    await PARTS[name]({ workspace, tools, built, board });
  }
  const memory = `${(totalmem() / 2 ** 30).toFixed(0)} GiB`;
  console.log(`${cpus().length} × ${cpus()[0].model}, ${memory}, Deno ${Deno.version.deno}\n`);
  console.log(board.toString());
  return board.missed > 0 ? 1 : 0;
}

Deno.exitCode = await run(positionals.length > 0 ? positionals : Object.keys(PARTS));
