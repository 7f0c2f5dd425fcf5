import { parse } from "jsonc-parser";
import { diskTree } from "../../lib/tree/disk_host.ts";
import { join, normalize } from "../../lib/tree/path.ts";
import {
  type Conditions,
  openTrial,
  type SpecOutcome,
  type Trial,
} from "../../lib/verify/trial.ts";
import { Workspace } from "../../lib/workspace/workspace.ts";
import type { Miss } from "./causes.ts";
import { listFiles, readText } from "./files.ts";

export interface TestResult {
  /** The spec, relative to the workspace. */
  readonly file: string;
  /** The title of the outermost `describe`. */
  readonly suite: string;
  readonly title: string;
  /** The titles within that `describe`, its own last. */
  readonly place: string;
  /** A skipped test counts as a todo, which is how Jasmine writes one. */
  readonly status: "passed" | "failed" | "todo";
  readonly message: string;
}

export interface RunResults {
  readonly tests: readonly TestResult[];
  /** Failures that no test's status shows: an unhandled error, or a spec that does not load. */
  readonly errors: readonly { readonly file: string; readonly message: string }[];
  /** The connections, processes and writes that the guard stopped. */
  readonly escapes: readonly Miss[];
  readonly records: readonly string[];
}

/** Where and with what a runner is started. */
export interface RunContext {
  readonly root: string;
  /** The Node executable. */
  readonly node: string;
  /** A Jest config that runs every spec, in place of each project's own. */
  readonly jestConfig?: string;
}

/** A trial of a workspace as it is now, with paths relative to it. Declare it with `await using`. */
export class Suite implements AsyncDisposable {
  private constructor(readonly root: string, readonly trial: Trial) {}

  static async open({ root: folder, node, jestConfig }: RunContext): Promise<Suite> {
    const root = normalize(folder);
    const workspace = new Workspace(diskTree(root), () => {});
    const shared = jestConfig && join(root, jestConfig);
    return new Suite(root, await openTrial({ workspace, root, node, jestConfig: shared }));
  }

  write(files: Iterable<readonly [string, string]>): void {
    this.trial.write(new Map([...files].map(([file, text]) => [join(this.root, file), text])));
  }

  async run(specs: readonly string[], conditions?: Conditions): Promise<RunResults> {
    const outcomes = await this.trial.run(specs.map((spec) => join(this.root, spec)), {
      conditions,
    });
    const each = [...new Set(specs)].map((spec) =>
      resultsOf(spec, outcomes.get(join(this.root, spec))!)
    );
    return {
      tests: each.flatMap(({ tests }) => tests),
      errors: each.flatMap(({ errors }) => errors),
      escapes: each.flatMap(({ escapes }) => escapes),
      records: each.flatMap(({ records }) => records),
    };
  }

  /** Runs specs while some sources hold other text, whose types need not suit their users. */
  async runEdited(
    sources: ReadonlyMap<string, string>,
    specs: readonly string[],
  ): Promise<RunResults> {
    const edits = new Map([...unchecked(this.root), ...sources]);
    this.write(edits);
    try {
      return await this.run(specs);
    } finally {
      this.write(
        [...edits.keys()].map((file) => [file, Deno.readTextFileSync(join(this.root, file))]),
      );
    }
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.trial.close();
  }
}

/** The workspace's files, changed so that neither its code nor its views have their types checked. */
function unchecked(root: string): [string, string][] {
  return listFiles(root).flatMap((file): [string, string][] => {
    if (/(?<!\.d)\.ts$/.test(file)) return [[file, `// @ts-nocheck\n${readText(root, file)}`]];
    const config = /(^|\/)tsconfig[\w.-]*\.json$/.test(file) && parse(readText(root, file));
    if (!config?.angularCompilerOptions) return [];
    const { compilerOptions, angularCompilerOptions } = config;
    return [[
      file,
      JSON.stringify({
        ...config,
        compilerOptions: {
          ...compilerOptions,
          strictNullChecks: false,
          strictPropertyInitialization: false,
          exactOptionalPropertyTypes: false,
        },
        angularCompilerOptions: {
          ...angularCompilerOptions,
          strictTemplates: false,
          extendedDiagnostics: undefined,
        },
      }),
    ]];
  });
}

function resultsOf(
  file: string,
  { failure, tests, escapes, unhandled, records }: SpecOutcome,
): RunResults {
  const loose = [...unhandled, ...tests.flatMap((test) => test.unhandled)];
  return {
    tests: tests.map(({ titles, status, error }) => ({
      file,
      suite: titles.length > 1 ? titles[0] : "",
      title: titles[titles.length - 1],
      place: titles.slice(1).join(" > "),
      status: status === "skipped" ? "todo" : status === "passed" ? status : "failed",
      message: error
        ? `${error.name}: ${error.message}${error.line ? `\nat line ${error.line}` : ""}`
        : "",
    })),
    errors: [...failure ? [failure.message] : [], ...loose.map((text) => `unhandled ${text}`)]
      .map((message) => ({ file, message })),
    escapes: [{ titles: ["no test"], escapes }, ...tests].flatMap((test) =>
      test.escapes.map((message) => ({ file, where: test.titles[test.titles.length - 1], message }))
    ),
    records,
  };
}
