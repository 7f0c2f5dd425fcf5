import ts from "typescript";
import { memoize } from "../../workspace/memoize.ts";
import { packageOf } from "../symbol_origins.ts";
import { type Loaded, typesEntry } from "./compiler.ts";
import { LIB_FOLDER } from "./libs.ts";

/** Their few globals (`Symbol.observable`, `ngDevMode`) serve only code that imports them. */
const SELF_CONTAINED = /^(rxjs$|@angular\/(?!localize))/;

// Not public, but it is all that `Program.getTypeChecker` calls.
const { createTypeChecker } = ts as typeof ts & {
  createTypeChecker(program: ts.Program): ts.TypeChecker;
};

/** The files that a project's sources see without importing them. */
export function ambientFiles(
  { program, links }: Loaded,
  types: readonly string[],
  declarationFiles: Iterable<string>,
): Set<string> {
  const named = (program.getCompilerOptions().lib ?? []).map((name) => `${LIB_FOLDER}/${name}`);
  // The default lib, and those that are referred to by another name.
  const unlinked = program.getSourceFiles().map(({ fileName }) => fileName)
    .filter((path) => path.startsWith(`${LIB_FOLDER}/`) && !links.isBroughtIn(path));
  return links.below([...named, ...unlinked, ...types.map(typesEntry), ...declarationFiles]);
}

/**
 * Divides sources by the global declarations and module augmentations that their imports bring in.
 * Sources that agree on those can share a checker, and each is still read as it would be alone.
 */
export function divideByGlobals(
  { program, links }: Loaded,
  sources: Iterable<string>,
  ambient: ReadonlySet<string>,
): string[][] {
  const seen = new Map([...sources].map((path) => [path, ""]));
  if (seen.size === 1) return [[...seen.keys()]];
  const imported = links.below(seen.keys());
  for (const [index, file] of program.getSourceFiles().entries()) {
    const { fileName } = file;
    if (ambient.has(fileName) || !imported.has(fileName) || !declaresForOthers(file)) continue;
    for (const path of links.above(fileName)) {
      if (seen.has(path)) seen.set(path, `${seen.get(path)} ${index}`);
    }
  }
  const parts = new Map<string, string[]>();
  for (const [path, key] of seen) if (!parts.get(key)?.push(path)) parts.set(key, [path]);
  return [...parts.values()];
}

/** A program of only these files and what they bring in, with a checker of its own. */
export function subProgram(
  { program, links, host, libs }: Loaded,
  paths: Iterable<string>,
  checking: ts.CompilerOptions,
): ts.Program {
  const included = links.below(paths);
  const own = program.getSourceFiles().filter(({ fileName }) => included.has(fileName));
  const options = { ...program.getCompilerOptions(), ...checking };
  const language = libs.join(own, options);
  const files = [language, ...own];
  let checker: ts.TypeChecker | undefined;
  let whole: ts.Program | undefined;
  const view: ts.Program = {
    ...program,
    getSourceFiles: () => files,
    getCompilerOptions: () => options,
    getTypeChecker: () => checker ??= remembering(createTypeChecker(view)),
    // Those of `program` would come from its own checker, under its own options.
    getSemanticDiagnostics(file): readonly ts.Diagnostic[] {
      whole ??= ts.createProgram(files.map(({ fileName }) => fileName), options, {
        ...host,
        getSourceFile: (path, parsing) =>
          path === language.fileName ? language : host.getSourceFile(path, parsing),
      });
      return whole.getSemanticDiagnostics(file);
    },
  };
  return view;
}

/** The checker works an expression's type out each time, and every run of a test asks again. */
function remembering(checker: ts.TypeChecker): ts.TypeChecker {
  return Object.assign(checker, { getTypeAtLocation: memoize(checker.getTypeAtLocation) });
}

function declaresForOthers(file: ts.SourceFile): boolean {
  if (file.fileName.startsWith(`${LIB_FOLDER}/`)) return true;
  const declares = ts.isExternalModule(file)
    ? file.statements.some((statement) =>
      ts.isModuleDeclaration(statement) &&
      (ts.isStringLiteral(statement.name) || statement.flags & ts.NodeFlags.GlobalAugmentation)
    )
    : file.statements.length > 0 && !file.fileName.endsWith(".json");
  return declares && !SELF_CONTAINED.test(packageOf(file) ?? "");
}
