import ts from "typescript";
import { dirname, resolve } from "../tree/path.ts";
import type { Tree } from "../tree/tree.ts";
import { setsUpAngular } from "./angular_setup.ts";
import { chooseTsconfig } from "./choose_tsconfig.ts";
import { globalTypes, typesFolder } from "./global_types.ts";
import type { JsonObject } from "./json.ts";
import { memoize } from "./memoize.ts";
import { majorOf, packageVersion } from "./packages.ts";
import type { Project, Runner, RunnerName } from "./project.ts";
import { ProjectFiles, type Warn } from "./project_files.ts";
import { findLayout, type Layout } from "./project_layout.ts";
import { testScript } from "./runner/package_script.ts";
import { RunnerConfigs } from "./runner/runner_config.ts";
import type { RunnerSetup } from "./runner/runner_setup.ts";
import { Testing } from "./runner/testing.ts";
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

/** What the sources of one layout, tsconfig and chosen runner share. */
interface Ground {
  readonly layout: Layout;
  readonly tsconfig?: Tsconfig;
  readonly testing: Testing;
  projectOf(specPath: string): Project;
}

/** Says which project each source file belongs to. It reads only through the tree. */
export class Workspace {
  readonly files: ProjectFiles;
  readonly #readTsconfig: (path: string) => Tsconfig;
  readonly #chosenRunner: (sourcePath: string) => RunnerName | undefined;
  readonly #configs: RunnerConfigs;
  readonly #grounds = new Map<string, Ground>();
  readonly #specPaths = new Map<string, string>();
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
    this.#configs = new RunnerConfigs(this.files);
  }

  /** The project around a file, which need not exist. A broken tsconfig is a `UsageError`. */
  readonly project: (sourcePath: string) => Project = memoize((sourcePath: string) => {
    const usual = this.#ground(sourcePath);
    const { testing, layout, tsconfig } = usual;
    const beside = (suffix: string): string => sourcePath.replace(/\.\w+$/, (end) => suffix + end);
    const specPath = this.#specPaths.get(sourcePath) ??
      (testing.isSpec(sourcePath) ? sourcePath : testing.found(beside)[0] ?? beside(".spec"));
    const named = testing.setupOf(specPath).tsconfig?.(specPath);
    if (named === undefined) return usual.projectOf(specPath);
    const own = typeof named === "string" ? this.#readTsconfig(named) : tsconfig;
    const inline = typeof named === "string" ? undefined : named;
    return this.#groundWith(sourcePath, layout, own, inline).projectOf(specPath);
  });

  /** How the specs of a file's project are run. */
  testing(sourcePath: string): Testing {
    return this.#ground(sourcePath).testing;
  }

  /** Says where a source's spec is, which may decide its runner. Call it before `project`. */
  placeSpec(sourcePath: string, specPath: string): void {
    this.#specPaths.set(sourcePath, specPath);
  }

  readonly #ground = memoize((sourcePath: string): Ground => {
    const layout = this.#layout(dirname(sourcePath));
    const tsconfig = chooseTsconfig(this.files, this.#readTsconfig, layout, sourcePath);
    return this.#groundWith(sourcePath, layout, tsconfig);
  });

  /** `inline` are compiler options that a runner's config lays over the tsconfig's. */
  #groundWith(sourcePath: string, layout: Layout, given?: Tsconfig, inline?: JsonObject): Ground {
    const runner = this.#chosenRunner(sourcePath);
    const key = [layout.sourceRoot, given?.path, runner, JSON.stringify(inline)].join("\0");
    const added = inline && ts.convertCompilerOptionsFromJson(inline, layout.root).options;
    const tsconfig = given && added ? { ...given, options: { ...given.options, ...added } } : given;
    const ground = this.#grounds.get(key) ?? groundOf(this.#configs, layout, tsconfig, runner);
    this.#grounds.set(key, ground);
    return ground;
  }
}

function groundOf(
  configs: RunnerConfigs,
  layout: Layout,
  tsconfig: Tsconfig | undefined,
  chosen: RunnerName | undefined,
): Ground {
  const { files } = configs;
  const shared = describe(files, layout, tsconfig);
  const folders = files.foldersAround(resolve(layout.root, "package.json"));
  const script = testScript(files, layout.root);
  const testing = new Testing({ files, configs, layout, project: shared, folders, script }, chosen);
  const projectsOf = memoize((_setup: RunnerSetup) => new Map<boolean, Project>());

  function projectOf(specPath: string): Project {
    const setup = testing.setupOf(specPath);
    const { dom } = setup.runner(specPath);
    const known = projectsOf(setup).get(dom);
    if (known !== undefined) return known;
    let runner: Runner | undefined;
    let setsUp: boolean | undefined;
    const own: Pick<Project, "runner" | "setsUpAngular"> = {
      get runner(): Runner {
        return runner ??= testing.runnerOf(specPath);
      },
      get setsUpAngular(): boolean {
        return setsUp ??= setsUpAngular(files, layout, own.runner, tsconfig, setup.setupFiles);
      },
    };
    // A spread would call the getters, and most runs need only some.
    const project = Object.defineProperties(own, Object.getOwnPropertyDescriptors(shared));
    projectsOf(setup).set(dom, project as Project);
    return project as Project;
  }

  return { layout, tsconfig, testing, projectOf };
}

function describe(
  files: ProjectFiles,
  layout: Layout,
  tsconfig: Tsconfig | undefined,
): Omit<Project, "runner"> {
  const version = memoize((name: string) => packageVersion(files, layout.root, name));
  let declarationFiles: readonly string[] | undefined;
  return {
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
    packageVersion: version,
  };
}

/** Our compiler is strict by default. The project's own, before version 6, is not. */
function withDefaultsOf(
  typescript: number | undefined,
  options: ts.CompilerOptions,
): ts.CompilerOptions {
  return typescript !== undefined && typescript < 6 ? { strict: false, ...options } : options;
}
