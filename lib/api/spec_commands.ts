import { runCommand, type RunResult } from "./run_command.ts";
import type { Where } from "./where.ts";

/** The flags of `scuri spec`. One that is set beats the config. */
export interface SpecOptions extends Where {
  /** Do everything but change the disk or the tree. */
  readonly dryRun?: boolean;
  /** Run the new tests with the project's runner, keep what passes, and record what it saw. */
  readonly verify?: boolean;
  /** Only the sources that differ from this Git ref, or whose view does. */
  readonly since?: string;
  /** The test runner. Detected by default. */
  readonly framework?: "vitest" | "jest" | "jasmine";
  /** A template file or folder for the specs of classes. */
  readonly classTemplate?: string;
  /** A template file or folder for the specs of functions. */
  readonly functionTemplate?: string;
  /** The autoSpy helper, as a path or a path alias. Found or created by default. */
  readonly autoSpyLocation?: string;
  /** A folder for specs that mirrors the sources. */
  readonly specRoot?: string;
  /** What a spec's name adds to its source's. The default is `.spec`. */
  readonly specSuffix?: string;
  /** Globs to leave out of folders and globs. */
  readonly exclude?: readonly string[];
  /** Whether to format new files, where the project has a Prettier config. On by default. */
  readonly format?: boolean;
  /** The config file. By default, the nearest above each source. */
  readonly config?: string;
}

/**
 * Writes the spec of each source that some files, folders or globs stand for, as `scuri spec` does.
 * An existing spec is kept, unless `force` is set.
 *
 * @example
 * ```ts
 * import { match } from "node:assert";
 * import { generateSpecs, memoryTree } from "@scuri/cli";
 *
 * const tree = memoryTree({ "/src/twice.ts": "export const twice = (n: number) => n * 2;" });
 * await generateSpecs("src", { tree, framework: "vitest" });
 * match(tree.readText("/src/twice.spec.ts") ?? "", /describe\(.twice./);
 * ```
 */
export function generateSpecs(
  paths: string | readonly string[],
  options: SpecOptions & { readonly force?: boolean } = {},
): Promise<RunResult> {
  return runCommand("spec", { ...options, paths: [paths].flat(), update: false });
}

/**
 * Brings existing specs in step with their sources and creates the missing ones, as
 * `scuri spec --update` does. With `check` it changes nothing, and each stale spec is an error.
 * With `existingOnly` it leaves out the sources that have no spec. With `accept` it replaces its own
 * unedited tests whose behaviour has changed, and with `restore` it writes deleted ones again.
 *
 * @example
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * import { memoryTree, updateSpecs } from "@scuri/cli";
 *
 * const tree = memoryTree({ "/src/twice.ts": "export const twice = (n: number) => n * 2;" });
 * const { errors } = await updateSpecs("src", { tree, framework: "vitest", check: true });
 * deepStrictEqual(errors.map(({ path }) => path), ["/src/twice.spec.ts"]);
 * ```
 */
export function updateSpecs(
  paths: string | readonly string[],
  options: SpecOptions & {
    readonly check?: boolean;
    readonly existingOnly?: boolean;
    readonly accept?: boolean;
    readonly restore?: boolean;
  } = {},
): Promise<RunResult> {
  return runCommand("spec", { ...options, paths: [paths].flat(), update: true });
}
