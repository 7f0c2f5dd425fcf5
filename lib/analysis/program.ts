import ts from "typescript";
import { dirname } from "../tree/path.ts";
import type { Tree } from "../tree/tree.ts";
import type { Project } from "../workspace/project.ts";

/** Runners' own types say nothing about a subject, and are slow to load. */
const RUNNER_TYPES = /^(@types\/)?(jest|jasmine|jasminewd2|mocha|chai|vitest|cypress)(\/|$)/;

/** The options that decide what a name means. Projects that agree on them share a program. */
function analysisOptions(project: Project): ts.CompilerOptions {
  const given = project.compilerOptions;
  // TypeScript 6 turned `strict` on and automatic `types` off by default.
  const older = Number.parseInt(project.packageVersion("typescript") ?? "6") < 6;
  const strict = given.strict ?? !older;
  return {
    target: given.target,
    module: given.module,
    moduleResolution: given.moduleResolution,
    customConditions: given.customConditions,
    lib: given.lib,
    jsx: given.jsx ?? ts.JsxEmit.Preserve,
    baseUrl: given.baseUrl,
    paths: given.paths,
    pathsBasePath: given.pathsBasePath,
    rootDirs: given.rootDirs,
    typeRoots: given.typeRoots,
    types: (given.types ?? (older ? ["node"] : [])).filter((name) => !RUNNER_TYPES.test(name)),
    preserveSymlinks: given.preserveSymlinks,
    resolveJsonModule: given.resolveJsonModule,
    experimentalDecorators: given.experimentalDecorators,
    exactOptionalPropertyTypes: given.exactOptionalPropertyTypes,
    strict,
    strictNullChecks: given.strictNullChecks ?? strict,
    noImplicitAny: given.noImplicitAny ?? strict,
    // Without it, the order of a union's members depends on which files were read first.
    stableTypeOrdering: true,
    noEmit: true,
    skipLibCheck: true,
  };
}

function compilerHost(
  tree: Tree,
  root: string,
  parsed: Map<string, ts.SourceFile>,
): ts.CompilerHost {
  const libFolder = dirname(ts.getDefaultLibFilePath({}).replaceAll("\\", "/"));
  const readFile = (path: string): string | undefined =>
    dirname(path) === libFolder ? ts.sys.readFile(path) : tree.readText(path);
  return {
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
    getSourceFile(path, options): ts.SourceFile | undefined {
      const format = typeof options === "object" ? options.impliedNodeFormat : undefined;
      const key = `${format}:${path}`;
      if (!parsed.has(key)) {
        const text = readFile(path);
        if (text === undefined) return undefined;
        parsed.set(key, ts.createSourceFile(path, text, options));
      }
      return parsed.get(key);
    },
    getDefaultLibLocation: () => libFolder,
    getDefaultLibFileName: (options) => `${libFolder}/${ts.getDefaultLibFileName(options)}`,
    getCurrentDirectory: () => root,
    getCanonicalFileName: (path) => path,
    useCaseSensitiveFileNames: () => true,
    getNewLine: () => "\n",
    fileExists: (path) => tree.exists(path),
    directoryExists: (path) => tree.isFolder(path),
    getDirectories: (path) => [...tree.list(path).folders],
    realpath: (path) => tree.realPath(path),
    readFile,
    writeFile: () => {},
  };
}

interface Group {
  readonly options: ts.CompilerOptions;
  readonly root: string;
  readonly files: Set<string>;
  program?: ts.Program;
}

/** Gives each source its compiler program: one for the run, unless projects' options differ. */
export class Programs {
  readonly #tree: Tree;
  readonly #parsed = new Map<string, ts.SourceFile>();
  readonly #groups = new Map<string, Group>();
  readonly #byProject = new Map<Project, Group>();

  constructor(tree: Tree) {
    this.#tree = tree;
  }

  /** Announces a source, so that the program is built once with all of them. */
  add(path: string, project: Project): void {
    const group = this.#group(project);
    if (!group.files.has(path)) group.program = undefined;
    group.files.add(path);
  }

  of(path: string, project: Project): ts.Program {
    this.add(path, project);
    const group = this.#group(project);
    return group.program ??= ts.createProgram({
      rootNames: [...group.files],
      options: group.options,
      host: compilerHost(this.#tree, group.root, this.#parsed),
    });
  }

  #group(project: Project): Group {
    let group = this.#byProject.get(project);
    if (group) return group;
    const options = analysisOptions(project);
    const key = JSON.stringify([options, project.declarationFiles]);
    group = this.#groups.get(key) ??
      { options, root: project.root, files: new Set(project.declarationFiles) };
    this.#groups.set(key, group);
    this.#byProject.set(project, group);
    return group;
  }
}
