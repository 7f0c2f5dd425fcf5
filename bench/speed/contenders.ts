import { existsSync, rmSync, symlinkSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { PERMISSION_FLAGS } from "../../lib/terminal/runtime.ts";
import { npm, REPOSITORY } from "../../scripts/programs.ts";
import type { ScratchWorkspace } from "../../tests/runners/scratch_workspace.ts";
import { specOf, writeText } from "../field/files.ts";
import type { Work } from "./measure.ts";

/** Each is installed apart, since they need different compilers. */
const PEERS = {
  scuri: ["scuri@1.4.0", "typescript@~6.0.3"],
  ngentest: ["ngentest@2.2.4"],
};

/** The command that starts SCuri from its source. */
export const FROM_SOURCE: readonly string[] = [
  Deno.execPath(),
  "run",
  ...PERMISSION_FLAGS,
  `--config=${join(REPOSITORY, "deno.json")}`,
  join(REPOSITORY, "cli.ts"),
];

/** The three tools, as processes in one workspace. Each run writes its specs afresh. */
export class Contenders {
  /** `scuri` is the command that starts ours. */
  constructor(
    private readonly workspace: ScratchWorkspace,
    private readonly scuri: readonly string[],
  ) {}

  async installPeers(): Promise<void> {
    const { workspace } = this;
    for (const [name, packages] of Object.entries(PEERS)) {
      const cwd = join(workspace.root, ".peers", name);
      writeText(cwd, "package.json", "{}");
      await npm(cwd, "install", "--ignore-scripts", ...packages);
      const link = join("node_modules", name);
      symlinkSync(join(cwd, link), join(workspace.root, link), "junction");
    }
    workspace.write({ "ngentest.config.js": "module.exports = { framework: 'jest' };\n" });
  }

  /** `scuri spec <path>`, which must write the spec of each of `sources`. */
  ours(path: string, sources: readonly string[], ...flags: string[]): Work {
    return this.#writing(sources, [...this.scuri, "spec", path, ...flags]);
  }

  /** `scuri spec <path> --check`, which must find nothing stale. */
  check(path: string): Work {
    return { cwd: this.workspace.root, command: [...this.scuri, "spec", path, "--check"] };
  }

  /** One run of the specs in a folder, by the workspace's own runner. */
  runner(folder: string): Work {
    const ng = [this.workspace.node, "node_modules/@angular/cli/bin/ng.js"];
    const command = [...ng, "test", "--watch=false", `--include=${folder}/**/*.spec.ts`];
    return { cwd: this.workspace.root, command };
  }

  scuri1(source: string): Work {
    const ng = [this.workspace.node, "node_modules/@angular/cli/bin/ng.js"];
    return this.#writing([source], [...ng, "generate", "scuri:spec", "--name", source]);
  }

  ngentest(source: string): Work {
    const cli = "node_modules/ngentest/cli.js";
    return this.#writing([source], [this.workspace.node, cli, source, "--spec"]);
  }

  #writing(sources: readonly string[], command: readonly string[]): Work {
    const { root } = this.workspace;
    const specs = sources.map((source) => join(root, specOf(source)));
    return {
      cwd: root,
      command,
      // `--verify` takes the first Node on the PATH.
      env: { PATH: dirname(this.workspace.node) + delimiter + Deno.env.get("PATH") },
      prepare: () => specs.forEach((spec) => rmSync(spec, { force: true })),
      verify(): void {
        const missing = specs.find((spec) => !existsSync(spec));
        if (missing) throw new Error(`${command.join(" ")} did not write ${missing}.`);
      },
    };
  }
}
