import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { isSpec, listFiles, readText, writeText } from "../../bench/field/files.ts";
import { type Finished, runPackage, runProcess } from "../../bench/field/process.ts";
import { reportOf, runScuri, type ScuriReport } from "../../bench/field/scuri.ts";
import { type RunResults, Suite } from "../../bench/field/suite_run.ts";
import { scuriInProcess } from "./in_process.ts";
import { installNode, installWorkspace, type WorkspaceName } from "./install.ts";

const CASES = fileURLToPath(new URL("../cases/", import.meta.url));

/**
 * A throwaway copy of one of `tests/workspaces/`, which shares its packages. Paths are relative to
 * its root. Declare it with `using`; set `KEEP_SCRATCH=1` to look at it after the test.
 */
export class ScratchWorkspace implements Disposable {
  private constructor(readonly root: string, readonly node: string) {}

  static async create(name: WorkspaceName): Promise<ScratchWorkspace> {
    const source = await installWorkspace(name);
    const root = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), `scuri-${name}-`)));
    fs.cpSync(source, root, { recursive: true, filter: (p) => basename(p) !== "node_modules" });
    // A link for each package, so that caches and added packages land in the copy.
    fs.mkdirSync(join(root, "node_modules"));
    for (const entry of fs.readdirSync(join(source, "node_modules"))) {
      if (entry.startsWith(".") && entry !== ".bin") continue;
      const path = join("node_modules", entry);
      fs.symlinkSync(join(source, path), join(root, path), "junction");
    }
    return new ScratchWorkspace(root, await installNode());
  }

  read(path: string): string {
    return readText(this.root, path);
  }

  write(files: Readonly<Record<string, string>>): void {
    for (const [path, text] of Object.entries(files)) writeText(this.root, path, text);
  }

  remove(path: string): void {
    fs.rmSync(join(this.root, path), { recursive: true });
  }

  /** Copies `tests/cases/<folder>`, or some of its files, to `src/app/<folder>`, and returns that. */
  addCases(
    folder: string,
    files: readonly string[] = listFiles(join(CASES, folder)),
    suffix = "",
  ): string {
    const target = `src/app/${folder}${suffix}`;
    for (const file of files) {
      writeText(this.root, `${target}/${file}`, readText(join(CASES, folder), file));
    }
    return target;
  }

  files(folder = "src"): string[] {
    return listFiles(this.root, folder);
  }

  specs(folder = "src"): string[] {
    return this.files(folder).filter(isSpec);
  }

  /** Runs the command line, as in `scuri("spec", "src/app", "--update")`. */
  scuri(...args: string[]): Promise<Finished> {
    // Only a process of its own can have the workspace's Node first on its PATH.
    return args.includes("--verify")
      ? runScuri(this.root, args, this.node)
      : scuriInProcess(this.root, args);
  }

  /** Runs `scuri spec … --json`. */
  async generate(...args: string[]): Promise<ScuriReport> {
    return reportOf(await this.scuri("spec", ...args, "--json"));
  }

  /** Runs the workspace's `tsc` on its test tsconfig. */
  typeCheck(): Promise<Finished> {
    const tsconfig = fs.existsSync(join(this.root, "tsconfig.spec.json"))
      ? "tsconfig.spec.json"
      : ".";
    return runPackage(this, "typescript", ["--project", tsconfig, "--noEmit"]);
  }

  /** Runs specs under the workspace's runner, in a trial. */
  async test(specs: readonly string[] = this.specs()): Promise<RunResults> {
    await using suite = await Suite.open(this);
    return await suite.run(specs);
  }

  /** Runs `prisma generate`. Given any executable for its engine, it downloads none. */
  generatePrismaClient(schema: string): Promise<Finished> {
    const cli = join(this.root, "node_modules/prisma/build/index.js");
    const env = { PRISMA_SCHEMA_ENGINE_BINARY: this.node, CHECKPOINT_DISABLE: "1" };
    return runProcess(this.node, [cli, "generate", "--schema", schema], { cwd: this.root, env });
  }

  /** Runs the Angular CLI, as in `ng("build")`. */
  ng(...args: string[]): Promise<Finished> {
    return runPackage(this, "@angular/cli", args);
  }

  [Symbol.dispose](): void {
    if (Deno.env.get("KEEP_SCRATCH")) console.error(`Kept ${this.root}`);
    else fs.rmSync(this.root, { recursive: true });
  }
}
