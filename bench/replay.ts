/** The replay benchmark: how generated specs fare when their sources change, as they really did. */
import { existsSync, mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { makeWorkCopy } from "./field/work_copy.ts";
import { building } from "./replay/building.ts";
import { changesInHistory } from "./replay/history.ts";
import { fillOwnSuite } from "./replay/own_suite.ts";
import { refactorings } from "./replay/refactoring.ts";
import { replay } from "./replay/replay_changes.ts";
import { scoreOf } from "./replay/score.ts";

const USAGE = `Usage: deno task replay <workspace> <folder of sources> [flags]

Takes changes from the Git history of an installed workspace. For each it generates a spec from the
old source, adds a test, puts in the new source, and checks, updates and runs the spec.

  --count <number>  how many changes to try (30)
  --seed <text>     picks them (1)
  --style <name>    the style of the specs (each in turn)
  --refactor        no history: rename each private member, and move each constructor to inject()
  --own             no history: run --update --verify on the workspace's own specs
  --work <folder>   keep the copy here
  --node <path>     the Node that runs the workspace's runner`;

async function main(): Promise<void> {
  const text = { type: "string" } as const;
  const { values, positionals: [path, folder, ...rest] } = parseArgs({
    args: Deno.args,
    allowPositionals: true,
    options: {
      count: { ...text, default: "30" },
      seed: { ...text, default: "1" },
      style: text,
      refactor: { type: "boolean", default: false },
      own: { type: "boolean", default: false },
      work: text,
      node: { ...text, default: "node" },
    },
  });
  if (!folder || rest.length > 0 || !/^[1-9]\d*$/.test(values.count)) throw new Error(USAGE);
  // `deno task` moves to the project's root, and says where it was started.
  const cwd = Deno.env.get("INIT_CWD") ?? Deno.cwd();
  const workspace = resolve(cwd, path);
  for (const name of ["node_modules", folder, ...values.refactor || values.own ? [] : [".git"]]) {
    if (!existsSync(join(workspace, name))) throw new Error(`${name}: not in ${workspace}.`);
  }
  const work = values.work
    ? resolve(cwd, values.work)
    : mkdtempSync(join(tmpdir(), "scuri-replay-"));
  try {
    const root = realpathSync(makeWorkCopy(workspace, work, values.own));
    if (values.own) return console.log(await fillOwnSuite({ root, node: values.node }, folder));
    const changes = values.refactor
      ? refactorings(root, folder)
      : await changesInHistory(workspace, folder, values.seed);
    const context = { root, node: values.node };
    const count = values.refactor ? undefined : Number(values.count);
    const usable = (await building(changes, context)).slice(0, count);
    const styles = values.style ? [values.style] : ["builder", "before-each"];
    const terms = { ...context, styles, accepts: !values.refactor };
    console.log(scoreOf(await replay(usable, terms)));
  } finally {
    if (!values.work) rmSync(work, { recursive: true });
  }
}

try {
  await main();
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  Deno.exit(1);
}
