import { createHash } from "node:crypto";
import { existsSync, rmSync } from "node:fs";
import { join, relative } from "node:path/posix";
import { readText, writeText } from "../field/files.ts";
import { runProcess } from "../field/process.ts";
import { type RunContext, Suite } from "../field/suite_run.ts";
import { type Change, filesOf } from "./change.ts";

/** Prints the files, among those given, in which Angular's compiler finds an error. */
const ANGULAR_CHECK = `
import { createCompilerHost, NgtscProgram, readConfiguration } from "@angular/compiler-cli";
const { options } = readConfiguration("tsconfig.json", { noEmit: true });
const program = new NgtscProgram(process.argv.slice(1), options, createCompilerHost({ options }));
for (const { category, file } of program.getNgSemanticDiagnostics()) {
  if (category === 1 && file) console.log(file.fileName);
}`;

/**
 * The changes of which both versions build among the workspace's files, as they are today. The
 * answer is kept beside the copy, for the next run on the same changes.
 */
export async function building(all: readonly Change[], context: RunContext): Promise<Change[]> {
  const memo = `../building-${createHash("sha1").update(JSON.stringify(all)).digest("hex")}.json`;
  if (!existsSync(join(context.root, memo))) {
    writeText(context.root, memo, JSON.stringify(await compiled(all, context)));
  }
  return JSON.parse(readText(context.root, memo));
}

async function compiled(all: readonly Change[], context: RunContext): Promise<Change[]> {
  const versions = all.map((change) => ({
    change,
    files: [
      ...filesOf(change.path, change.before),
      ...filesOf(change.path.replace(/\.ts$/, "-after.ts"), change.after),
    ],
  }));
  const without = (broken: readonly string[], list: typeof versions): typeof versions =>
    list.filter(({ files }) => !files.some(([path]) => broken.some((each) => each.includes(path))));
  const filesIn = (list: typeof versions): [string, string][] => list.flatMap(({ files }) => files);
  const typed = without(await typeErrors(filesIn(versions), context), versions);
  const sound = without(await viewErrors(filesIn(typed), context), typed);
  return sound.map(({ change }) => change);
}

async function typeErrors(files: [string, string][], context: RunContext): Promise<string[]> {
  await using suite = await Suite.open(context);
  suite.write(files);
  const problems = await suite.trial.typeCheck(sourcesAmong(files, suite.root));
  return problems.map(({ path }) => relative(suite.root, path));
}

async function viewErrors(
  files: [string, string][],
  { root, node }: RunContext,
): Promise<string[]> {
  if (!existsSync(join(root, "node_modules/@angular/compiler-cli"))) return [];
  for (const file of files) writeText(root, ...file);
  const args = ["--input-type=module", "-e", ANGULAR_CHECK, ...sourcesAmong(files, root)];
  const { code, stdout, output } = await runProcess(node, args, { cwd: root });
  for (const [path] of files) rmSync(join(root, path));
  if (code !== 0) throw new Error(`Angular's compiler cannot check the changes:\n${output}`);
  return stdout.split("\n");
}

function sourcesAmong(files: readonly [string, string][], root: string): string[] {
  return files.flatMap(([path]) => path.endsWith(".ts") ? join(root, path) : []);
}
