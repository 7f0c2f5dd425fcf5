import { type Command, isDryRun, type Options } from "../commands/command.ts";
import type { Report } from "../report.ts";
import { commit } from "../tree/commit.ts";
import { diskTree } from "../tree/disk_host.ts";
import { decodeText } from "../tree/encoding.ts";
import { normalize } from "../tree/path.ts";
import { callRule } from "../tree/rule.ts";
import type { Action, Tree } from "../tree/tree.ts";
import { heapKeeper } from "./heap_keeper.ts";
import { type Change, shortPath } from "./outcome.ts";
import { progressLine } from "./progress.ts";
import type { Terminal } from "./terminal.ts";

/** Runs a command in the terminal's working directory, and says what it changed. */
export async function runOnDisk(
  command: Command,
  options: Options,
  { cwd, err }: Terminal,
  report: Report,
): Promise<Change[]> {
  const progress = progressLine(err);
  const keepHeap = heapKeeper();
  const rule = (await command.load())(options, {
    cwd: normalize(cwd),
    report,
    progress(done: number, total: number, path: string): void {
      if (done > 0) keepHeap();
      progress.show(done, total, shortPath(cwd, path));
    },
    announce(stage: string): void {
      progress.clear();
      err.write(`${stage}…\n`);
    },
  });
  const tree = await callRule(rule, diskTree(cwd)).finally(progress.clear);
  // A diff needs the old text, which the commit replaces.
  const changes = await Promise.all(tree.actions.map(async (action) => ({
    ...changeOf(tree, action),
    diff: options.diff ? await diffOf(tree, action, shortPath(cwd, action.path)) : undefined,
  })));
  const root = report.roots.size > 0 ? [...report.roots] : cwd;
  await commit(tree, { root, dryRun: isDryRun(options) });
  return changes;
}

function changeOf(tree: Tree, action: Action): Change {
  const { path } = action;
  switch (action.kind) {
    case "create":
      return { kind: "create", path, bytes: action.content.length };
    case "overwrite":
      return { kind: "update", path, bytes: action.content.length };
    case "delete":
      return { kind: "delete", path, bytes: 0 };
    case "rename":
      return {
        kind: "rename",
        path: action.to,
        from: path,
        bytes: tree.read(action.to)?.length ?? 0,
      };
  }
}

async function diffOf(tree: Tree, action: Action, name: string): Promise<string | undefined> {
  if (action.kind === "rename") return undefined;
  const { createTwoFilesPatch, FILE_HEADERS_ONLY } = await import("diff");
  const before = action.kind === "create" ? undefined : tree.readOriginal(action.path);
  return createTwoFilesPatch(
    before === undefined ? "/dev/null" : `a/${name}`,
    action.content === undefined ? "/dev/null" : `b/${name}`,
    before === undefined ? "" : decodeText(before),
    action.content === undefined ? "" : decodeText(action.content),
    undefined,
    undefined,
    { context: 3, headerOptions: FILE_HEADERS_ONLY },
  );
}
