import { join, relative } from "node:path";
import type ts from "typescript";
import { findSuite } from "./runners/suite.ts";
import {
  type Compiler,
  compilerOf,
  nearestTsconfig,
  optionsKey,
  readTsconfig,
} from "./tsconfigs.ts";

export interface TypeProblem {
  /** The spec that does not compile. */
  readonly spec: string;
  /** Where the error is: in that spec, or in a file that was generated for it. */
  readonly file: string;
  readonly line: number;
  readonly message: string;
}

/**
 * Checks specs with the workspace's compiler, each under its own test tsconfig. An error in one of
 * the `shared` files, such as the helper, counts against every spec that is compiled with it.
 */
export function typeCheck(
  root: string,
  specs: readonly string[],
  shared: readonly string[],
): TypeProblem[] {
  const compiler = compilerOf(root);
  const hosts = new Map<string, ts.CompilerHost>();
  const groups = Map.groupBy(specs, (spec) => {
    const suite = findSuite(root, spec);
    return (suite && "tsconfig" in suite && suite.tsconfig) || nearestTsconfig(root, spec);
  });
  return [...groups].flatMap(([tsconfig, group]) => {
    if (tsconfig === undefined) {
      return group.map((spec) => ({ spec, file: spec, line: 1, message: "no tsconfig covers it" }));
    }
    const { options, fileNames } = readTsconfig(compiler, join(root, tsconfig));
    const host = hosts.get(optionsKey(options)) ?? cachingHost(compiler, root, options);
    hosts.set(optionsKey(options), host);
    const rootNames = [...fileNames, ...group.map((spec) => join(root, spec))];
    const program = compiler.createProgram({ rootNames, options, host });
    const common = shared.flatMap((file) => problemsIn(compiler, program, root, file));
    return group.flatMap((spec) =>
      [...problemsIn(compiler, program, root, spec), ...common].map((each) => ({ spec, ...each }))
    );
  });
}

function problemsIn(
  compiler: Compiler,
  program: ts.Program,
  root: string,
  file: string,
): Omit<TypeProblem, "spec">[] {
  const source = program.getSourceFile(join(root, file));
  if (source === undefined) return [];
  return [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)]
    .map(({ start, code, messageText }) => ({
      file: relative(root, source.fileName).replaceAll("\\", "/"),
      line: source.getLineAndCharacterOfPosition(start ?? 0).line + 1,
      message: `TS${code}: ${compiler.flattenDiagnosticMessageText(messageText, "\n")}`,
    }));
}

/** A monorepo has a program for each library; they share the files that they have parsed. */
function cachingHost(
  compiler: Compiler,
  root: string,
  options: ts.CompilerOptions,
): ts.CompilerHost {
  const host = compiler.createCompilerHost(options);
  const parsed = new Map<string, ts.SourceFile | undefined>();
  return {
    ...host,
    getCurrentDirectory: () => root,
    getSourceFile: (name, version) => {
      if (!parsed.has(name)) parsed.set(name, host.getSourceFile(name, version));
      return parsed.get(name);
    },
  };
}
