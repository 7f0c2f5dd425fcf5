import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import bundled from "typescript";
import { UsageError } from "../errors.ts";
import { ancestors, join } from "../tree/path.ts";
import { foldersUp } from "../workspace/folders_up.ts";
import { memoize } from "../workspace/memoize.ts";
import type { Project } from "../workspace/project.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { grouped } from "../grouped.ts";
import type { TypeProblem } from "./spec_outcome.ts";
import { isSpec, type Mirror } from "./stage/mirror.ts";

type Compiler = typeof bundled;

interface Session {
  readonly compiler: Compiler;
  readonly options: bundled.CompilerOptions;
  /** The tsconfig's files that can declare globals. */
  readonly ambient: readonly string[];
  readonly host: bundled.CompilerHost;
  program?: bundled.Program;
  /** How many files had been written then. A new one may mend an import that was not found. */
  written?: number;
}

/** Options that say only where output goes, or that would have a program list all its files. */
const FOR_OUTPUT =
  /^(outDir|rootDir|declaration\w*|tsBuildInfoFile|composite|incremental|emitDeclarationOnly)$/;
const DECLARES_GLOBALS = /^\s*(declare\s+(global|module)\b|\/\/\/\s*<reference|import\s+["'])/m;

/**
 * Checks specs with the project's compiler and test tsconfig. It reads the user's files with the
 * written ones laid over them, and parses a file again only when its text has changed.
 */
export function typeChecker(
  workspace: Workspace,
  mirror: Mirror,
): (specs: readonly string[]) => TypeProblem[] {
  // A monorepo has a program for each library. Those with equal options share what they parse.
  const parsedFor = memoize((_key: string) => new Map<string, bundled.SourceFile | undefined>());
  const sessions = new Map<Project, Session>();

  function open(project: Project): Session {
    const compiler = project.tsconfig === undefined ? bundled : compilerOf(project.root);
    const { options: all, fileNames } = project.tsconfig === undefined
      ? { options: project.compilerOptions, fileNames: [] }
      : readTsconfig(compiler, project.tsconfig);
    const options = Object.fromEntries(
      Object.entries(all).filter(([name]) => !FOR_OUTPUT.test(name)),
    );
    const key = JSON.stringify([compiler.version, { ...options, configFilePath: "" }]);
    const ambient = fileNames.filter((path) =>
      !isSpec(path) && (/\.d\.[cm]?ts$/.test(path) || isAmbient(mirror.read(path) ?? ""))
    );
    const host = overlayHost(compiler, options, mirror, parsedFor(key));
    return { compiler, options: { ...options, noEmit: true }, ambient, host };
  }

  return (specs) => {
    const problems = grouped(specs, (spec) => workspace.project(spec)).flatMap(([project, own]) => {
      const session = sessions.get(project) ?? open(project);
      sessions.set(project, session);
      const { compiler, options, host, ambient } = session;
      const oldProgram = session.written === mirror.written.size ? session.program : undefined;
      session.written = mirror.written.size;
      const rootNames = [...ambient, ...own];
      const program = session.program = compiler.createProgram({
        rootNames,
        options,
        host,
        oldProgram,
      });
      const others = [...mirror.written.keys()].filter((path) => !isSpec(path));
      return [...own, ...others].flatMap((path) => problemsIn(compiler, program, path));
    }).map((problem) => ({ ...problem, message: mirror.tidy(problem.message) }));
    return [...new Map(problems.map((problem) => [JSON.stringify(problem), problem])).values()];
  };
}

function isAmbient(text: string): boolean {
  return DECLARES_GLOBALS.test(text) || !/^\s*(import|export)\b/m.test(text);
}

/** The project's own TypeScript, or ours where it has none with the classic API. */
function compilerOf(folder: string): Compiler {
  const entry = foldersUp(folder).map((above) =>
    join(above, "node_modules/typescript/lib/typescript.js")
  )
    .find((path) => existsSync(path));
  const own: Partial<Compiler> | undefined = entry && createRequire(entry)(entry);
  return own?.createProgram === undefined ? bundled : own as Compiler;
}

function readTsconfig(compiler: Compiler, path: string): bundled.ParsedCommandLine {
  const parsed = compiler.getParsedCommandLineOfConfigFile(path, undefined, {
    ...compiler.sys,
    onUnRecoverableConfigFileDiagnostic: () => {},
  });
  if (parsed === undefined) {
    throw new UsageError("The project's TypeScript cannot read it.", { path });
  }
  return parsed;
}

function overlayHost(
  compiler: Compiler,
  options: bundled.CompilerOptions,
  { written, root }: Mirror,
  parsed: Map<string, bundled.SourceFile | undefined>,
): bundled.CompilerHost {
  const disk = compiler.createCompilerHost(options);
  return {
    ...disk,
    getCurrentDirectory: () => root,
    fileExists: (path) => written.has(path) || disk.fileExists(path),
    readFile: (path) => written.get(path) ?? disk.readFile(path),
    directoryExists: (folder) =>
      compiler.sys.directoryExists(folder) || (!folder.includes("node_modules") &&
        [...written.keys()].some((path) => [...ancestors(path)].includes(folder))),
    getSourceFile(path, version): bundled.SourceFile | undefined {
      const text = written.get(path);
      if (text !== undefined && parsed.get(path)?.text !== text) {
        parsed.set(path, compiler.createSourceFile(path, text, version));
      }
      if (!parsed.has(path)) parsed.set(path, disk.getSourceFile(path, version));
      return parsed.get(path);
    },
  };
}

function problemsIn(compiler: Compiler, program: bundled.Program, path: string): TypeProblem[] {
  const source = program.getSourceFile(path);
  if (source === undefined) return [];
  return [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)]
    .map(({ start, code, messageText }) => {
      const { line, character } = source.getLineAndCharacterOfPosition(start ?? 0);
      const message = `TS${code}: ${compiler.flattenDiagnosticMessageText(messageText, "\n")}`;
      return { path, line: line + 1, column: character + 1, message };
    });
}
