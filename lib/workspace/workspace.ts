import ts from "typescript";
import { dirname } from "../tree/path.ts";
import type { Tree } from "../tree/tree.ts";
import { setsUpAngular } from "./angular_setup.ts";
import { chooseTsconfig } from "./choose_tsconfig.ts";
import { globalTypes, typesFolder } from "./global_types.ts";
import { memoize } from "./memoize.ts";
import { majorOf, packageVersion } from "./packages.ts";
import type { Project, Runner, RunnerName } from "./project.ts";
import { ProjectFiles, type Warn } from "./project_files.ts";
import { findLayout, type Layout } from "./project_layout.ts";
import { detectRunner } from "./runner.ts";
import { type Tsconfig, tsconfigReader } from "./tsconfig.ts";

/** For a source that no tsconfig speaks of: what lets the compiler understand the most code. */
const DEFAULT_OPTIONS: ts.CompilerOptions = {
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  jsx: ts.JsxEmit.Preserve,
  experimentalDecorators: true,
  strict: true,
  skipLibCheck: true,
};

/** Says which project each source file belongs to. It reads only through the tree. */
export class Workspace {
  readonly files: ProjectFiles;
  readonly #readTsconfig: (path: string) => Tsconfig;
  readonly #chosenRunner: (sourcePath: string) => RunnerName | undefined;
  readonly #projects = new Map<string, Project>();
  readonly #layout = memoize((folder: string) => findLayout(this.files, `${folder}/index.ts`));

  /** `chosenRunner` gives the runner that a flag or a config sets, which beats detection. */
  constructor(
    tree: Tree,
    warn: Warn,
    chosenRunner: (sourcePath: string) => RunnerName | undefined = () => undefined,
  ) {
    this.files = new ProjectFiles(tree, warn);
    this.#readTsconfig = tsconfigReader(this.files);
    this.#chosenRunner = chosenRunner;
  }

  /** The project around a file, which need not exist. A broken tsconfig is a `UsageError`. */
  readonly project: (sourcePath: string) => Project = memoize((sourcePath: string) => {
    const layout = this.#layout(dirname(sourcePath));
    const tsconfig = chooseTsconfig(this.files, this.#readTsconfig, layout, sourcePath);
    const runner = this.#chosenRunner(sourcePath);
    const key = [layout.sourceRoot, tsconfig?.path, runner].join("\0");
    const project = this.#projects.get(key) ?? describe(this.files, layout, tsconfig, runner);
    this.#projects.set(key, project);
    return project;
  });
}

function describe(
  files: ProjectFiles,
  layout: Layout,
  tsconfig: Tsconfig | undefined,
  chosen: RunnerName | undefined,
): Project {
  const version = memoize((name: string) => packageVersion(files, layout.root, name));
  let declarationFiles: readonly string[] | undefined;
  let runner: Runner | undefined;
  let setsUp: boolean | undefined;
  const project: Project = {
    root: layout.root,
    sourceRoot: layout.sourceRoot,
    tsconfig: tsconfig?.path,
    compilerOptions: tsconfig === undefined
      ? DEFAULT_OPTIONS
      : withDefaultsOf(majorOf(version("typescript")), tsconfig.options),
    get declarationFiles(): readonly string[] {
      return declarationFiles ??= tsconfig?.declarationFiles() ?? [];
    },
    get globalTypes(): readonly string[] {
      const isOlder = (majorOf(version("typescript")) ?? 6) < 6;
      return globalTypes(files, layout.root, isOlder && tsconfig?.options.types === undefined);
    },
    get typesFolder(): string | undefined {
      return typesFolder(files, layout.root);
    },
    get runner(): Runner {
      return runner ??= detectRunner(files, layout, project, chosen);
    },
    get setsUpAngular(): boolean {
      return setsUp ??= setsUpAngular(files, layout, project, tsconfig);
    },
    packageVersion: version,
  };
  return project;
}

/** Our compiler is strict by default. The project's own, before version 6, is not. */
function withDefaultsOf(
  typescript: number | undefined,
  options: ts.CompilerOptions,
): ts.CompilerOptions {
  return typescript !== undefined && typescript < 6 ? { strict: false, ...options } : options;
}
