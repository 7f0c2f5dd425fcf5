/**
 * Times `scuri spec` beside SCuri 1.4 and ngentest, as whole processes in an Angular workspace,
 * and exits 1 when a target is missed. Arguments pick parts: `file`, `app`, `scale` and `verify`.
 * `--quick` takes fewer rounds.
 */
import { cpus, totalmem } from "node:os";
import { parseArgs } from "node:util";
import { ScratchWorkspace } from "../tests/runners/scratch_workspace.ts";
import { isSpec, specOf } from "./field/files.ts";
import { Contenders } from "./speed/contenders.ts";
import { generatedApp, holdsClass } from "./speed/generated_app.ts";
import { extrapolate, measure, medians } from "./speed/measure.ts";
import { Scoreboard } from "./speed/scoreboard.ts";

const { values: { quick }, positionals } = parseArgs({
  options: { quick: { type: "boolean" } },
  allowPositionals: true,
});

const SHORT_ROUNDS = quick ? 3 : 9;
const LONG_ROUNDS = quick ? 1 : 3;
/** The peers take one file a run, so they are timed on two files of each kind. */
const PEER_SAMPLE = 10;

interface Bench {
  readonly workspace: ScratchWorkspace;
  readonly tools: Contenders;
  readonly board: Scoreboard;
}

function oneFile({ workspace, tools, board }: Bench): void {
  const folder = "src/app/shop";
  const file = `${folder}/checkout.ts`;
  measure(tools.ours(folder, []));
  const specs = workspace.specs(folder);
  const sources = workspace.files(folder).filter((p) => !isSpec(p) && specs.includes(specOf(p)));
  const [ours, plain, old, ngentest, all] = medians([
    tools.ours(file, [file]),
    tools.ours(file, [file], "--no-format"),
    tools.scuri1(file),
    tools.ngentest(file),
    tools.ours(folder, sources),
  ], SHORT_ROUNDS);
  board.record("One component", ours);
  board.record("One component, `--no-format`", plain);
  board.record("One component, SCuri 1.4", old);
  board.record("One component, ngentest", ngentest);
  board.record(`Its folder, ${sources.length} specs`, all);
  board.compare("One component ÷ SCuri 1.4", ours.seconds / old.seconds, { atMost: 1 / 3 });
  board.compare("`--no-format` ÷ SCuri 1.4", plain.seconds / old.seconds, { atMost: 1 / 4 });
  board.compare("`--no-format` ÷ ngentest", plain.seconds / ngentest.seconds);
  board.compare("Its folder ÷ one component", all.seconds / ours.seconds, { atMost: 2 });
}

function application({ workspace, tools, board }: Bench): void {
  const { folder, sources } = addApp(workspace, 100);
  const sample = sources.slice(0, PEER_SAMPLE);
  const [ours] = medians([tools.ours(folder, sources)], LONG_ROUNDS);
  const old = extrapolate(sample.map((file) => measure(tools.scuri1(file))), 100);
  const ngentest = extrapolate(sample.map((file) => measure(tools.ngentest(file))), 100);
  board.record("100 classes", ours);
  board.record("100 classes, SCuri 1.4, from a sample", old);
  board.record("100 classes, ngentest, from a sample", ngentest);
  board.compare("100 classes: SCuri 1.4 ÷ ours", old.seconds / ours.seconds, { atLeast: 50 });
  board.compare("100 classes: ngentest ÷ ours", ngentest.seconds / ours.seconds, { atLeast: 4 });
  workspace.remove(folder);
}

function scale({ workspace, tools, board }: Bench): void {
  const [few, many] = [150, 1500].map((classes) => addApp(workspace, classes));
  const [small, large, check] = medians([
    tools.ours(few.folder, few.sources),
    tools.ours(many.folder, many.sources),
    tools.check(many.folder),
  ], LONG_ROUNDS);
  board.record("150 classes", small);
  board.record("1,500 classes", large);
  board.record("1,500 classes, `--check`", check);
  board.compare("1,500 ÷ 150 classes", large.seconds / small.seconds, { atMost: 12 });
  if (large.megabytes) board.compare("1,500 classes, GB", large.megabytes / 1000, { atMost: 1.5 });
  board.compare("`--check` ÷ generating", check.seconds / large.seconds, { atMost: 1 });
}

function verifying({ workspace, tools, board }: Bench): void {
  const { folder, sources } = addApp(workspace, 100);
  const [generating, verified, run] = medians([
    tools.ours(folder, sources),
    tools.ours(folder, sources, "--verify"),
    tools.runner(folder),
  ], LONG_ROUNDS);
  board.record("100 classes", generating);
  board.record("100 classes, `--verify`", verified);
  board.record("100 classes, `ng test` of their specs", run);
  const runs = (verified.seconds - generating.seconds) / run.seconds;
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

const PARTS: Readonly<Record<string, (bench: Bench) => void>> = {
  file: oneFile,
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
  using workspace = await ScratchWorkspace.create("angular-vitest");
  const tools = await Contenders.install(workspace);
  // This fills each runtime's caches, and writes the autoSpy helper, which a project gets once.
  const file = `${workspace.addCases("shop")}/checkout.ts`;
  [tools.scuri1(file), tools.ngentest(file), tools.ours(file, [file])].forEach(measure);

  const board = new Scoreboard();
  for (const name of names) {
    console.error(`Timing: ${name}`);
    PARTS[name]({ workspace, tools, board });
  }
  const memory = `${(totalmem() / 2 ** 30).toFixed(0)} GiB`;
  console.log(`${cpus().length} × ${cpus()[0].model}, ${memory}, Deno ${Deno.version.deno}\n`);
  console.log(board.toString());
  return board.missed > 0 ? 1 : 0;
}

Deno.exitCode = await run(positionals.length > 0 ? positionals : Object.keys(PARTS));
