import ts from "typescript";
import { FileError } from "../errors.ts";
import { basename } from "../tree/path.ts";
import type { Tree } from "../tree/tree.ts";
import { exampleEnvironment } from "../workspace/example_environment.ts";
import type { Project } from "../workspace/project.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { angularModules } from "./angular_modules.ts";
import { augmentationsIn, undeclaredNames } from "./augmentations.ts";
import { knownClasses } from "./known_classes.ts";
import { isStackOverflow, refuseLargeSubject, tooInvolved } from "./limits.ts";
import { checksEnvironmentOnLoad } from "./load_time.ts";
import { Naming } from "./naming.ts";
import { Programs } from "./program/programs.ts";
import type { SourceFacts, StandIns, Subject } from "./subject.ts";
import { asOptional, type Candidate, type Surroundings } from "./subjects/kind.ts";
import { SUBJECT_KINDS } from "./subjects/kind_list.ts";
import { skipReason } from "./subjects/skip_reason.ts";
import { resolveAlias } from "./symbol_origins.ts";

/** Reads source files with shared compiler programs, and never runs them. */
export class Analyser {
  readonly #tree: Tree;
  readonly #workspace: Workspace;
  readonly #programs: Programs;
  readonly #augmentations: ReturnType<typeof augmentationsIn>;

  /** `paths` are the sources that will be asked for. */
  constructor(tree: Tree, workspace: Workspace, paths: readonly string[]) {
    this.#tree = tree;
    this.#workspace = workspace;
    this.#programs = new Programs(tree);
    this.#augmentations = augmentationsIn(tree);
    for (const path of paths) {
      try {
        refuseLargeSubject(tree, path);
        this.#programs.add(path, workspace.project(path));
      } catch (error) {
        // It is thrown again when the file's turn comes.
        if (!(error instanceof FileError)) throw error;
      }
    }
  }

  async analyse(
    path: string,
    standIns: StandIns,
    verified = false,
    callsOnly = false,
  ): Promise<SourceFacts> {
    refuseLargeSubject(this.#tree, path);
    try {
      return await this.#factsOf(path, standIns, verified, callsOnly);
    } catch (error) {
      if (!isStackOverflow(error)) throw error;
      this.#programs.discard(path);
      throw tooInvolved(path, error);
    } finally {
      this.#programs.release(path);
    }
  }

  /** The program of a source, with the files that declare for it what it does not import. */
  #programOf(path: string, project: Project): { program: ts.Program; augmentations: string[] } {
    const program = this.#programs.of(path, project);
    const source = program.getSourceFile(path);
    const names = source ? undeclaredNames(program.getTypeChecker(), source) : new Set<string>();
    const loaded = (file: string): boolean =>
      program.getSourceFiles().some(({ fileName }) => fileName === file);
    const augmentations = this.#augmentations(project, names).filter((file) => !loaded(file));
    if (augmentations.length === 0) return { program, augmentations };
    this.#programs.release(path);
    const declarationFiles = { value: [...project.declarationFiles, ...augmentations] };
    const wider: Project = Object.create(project, { declarationFiles });
    return { program: this.#programs.of(path, wider), augmentations };
  }

  async #factsOf(
    path: string,
    standIns: StandIns,
    verified: boolean,
    callsOnly: boolean,
  ): Promise<SourceFacts> {
    const project = this.#workspace.project(path);
    const { program, augmentations } = this.#programOf(path, project);
    const source = program.getSourceFile(path);
    if (!source) {
      throw this.#programs.refusal(path) ??
        new FileError("The file cannot be read as TypeScript.", { path });
    }
    refuseSyntaxErrors(program, source);
    const naming = new Naming(program.getTypeChecker(), source, project.root);
    const surroundings: Surroundings = {
      naming,
      standIns,
      callsOnly,
      strictNulls: program.getCompilerOptions().strictNullChecks === true,
      changedState: new Set(),
      project,
      readText: (file) => this.#tree.readText(file),
    };
    const exported = candidatesOf(naming, source);
    const candidates = exported.flatMap((candidate) => {
      const kind = SUBJECT_KINDS.find(({ matches }) => matches(candidate, naming.checker));
      return kind ? [{ candidate, kind }] : [];
    });
    const hasEarlierKind = candidates.some(({ kind }) => !kind.later);
    let subjects: Subject[];
    let known: number;
    // A test that was followed first may count on a module's state, which a later one changes.
    do {
      known = surroundings.changedState.size;
      subjects = [];
      for (const { candidate, kind } of candidates) {
        const subject = await kind.read(candidate, surroundings);
        if (subject) subjects.push(kind.later && hasEarlierKind ? asOptional(subject) : subject);
      }
    } while (surroundings.changedState.size > known);
    return {
      path,
      augmentations,
      importExtensions: needsExtensions(project, source),
      exampleEnvironment: !project.runner.dom && checksEnvironmentOnLoad(naming.checker, source)
        ? exampleEnvironment(this.#workspace.files, path)
        : undefined,
      angularModules: angularModules(this.#workspace.files, project, path, subjects),
      subjects,
      classes: verified ? knownClasses(naming, source) : [],
      skipReason: skipReason(naming.checker, exported, candidates.map(({ kind }) => kind)),
      warnings: importWarnings(naming.checker, source, this.#programs.refusedImports(path)),
    };
  }
}

function refuseSyntaxErrors(program: ts.Program, source: ts.SourceFile): void {
  const [problem] = program.getSyntacticDiagnostics(source);
  if (!problem) return;
  const { line, character } = source.getLineAndCharacterOfPosition(problem.start);
  const cause = ts.flattenDiagnosticMessageText(problem.messageText, " ");
  throw new FileError(`Syntax error: ${cause} Fix it and run again.`, {
    path: source.fileName,
    line: line + 1,
    column: character + 1,
  });
}

/** The values that a file declares and exports, in its order. */
function candidatesOf(naming: Naming, source: ts.SourceFile): Candidate[] {
  const { checker } = naming;
  const module = checker.getSymbolAtLocation(source);
  const symbols = new Set(
    (module ? checker.getExportsOfModule(module) : []).map((each) => resolveAlias(checker, each)),
  );
  return [...symbols].flatMap((symbol): Candidate[] => {
    const node = symbol.valueDeclaration;
    if (
      node?.getSourceFile() !== source ||
      ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Ambient
    ) return [];
    let value: ts.Node | undefined = ts.isVariableDeclaration(node) ? node.initializer : node;
    while (
      value &&
      (ts.isExportAssignment(value) || ts.isAsExpression(value) ||
        ts.isSatisfiesExpression(value) || ts.isParenthesizedExpression(value))
    ) {
      value = value.expression;
    }
    return value ? [{ symbol, reference: naming.ofSymbol(symbol)!, value }] : [];
  }).sort((a, b) => a.symbol.valueDeclaration!.pos - b.symbol.valueDeclaration!.pos);
}

function specifiersOf(source: ts.SourceFile): ts.StringLiteral[] {
  return source.statements.filter(ts.isImportDeclaration).filter(({ importClause }) => importClause)
    .map(({ moduleSpecifier }) => moduleSpecifier).filter(ts.isStringLiteral);
}

function needsExtensions(
  { compilerOptions: { module = 0 } }: Project,
  source: ts.SourceFile,
): boolean {
  const nodeStyle = module >= ts.ModuleKind.Node16 && module <= ts.ModuleKind.NodeNext;
  return /\.[cm]ts$/.test(source.fileName) ||
    (nodeStyle && source.impliedNodeFormat === ts.ModuleKind.ESNext) ||
    specifiersOf(source).some(({ text }) => /^\..*\.js$/.test(text));
}

function importWarnings(
  checker: ts.TypeChecker,
  source: ts.SourceFile,
  refused: readonly FileError[],
): string[] {
  if (refused.length > 0) {
    return refused.map(({ place, message }) =>
      `The spec guesses the types of ${basename(place.path ?? "")}, which was not read. ${message}`
    );
  }
  const missing = specifiersOf(source)
    .filter((specifier) =>
      !checker.getSymbolAtLocation(specifier) && !specifier.text.startsWith("node:")
    )
    .map(({ text }) => text);
  if (missing.length === 0) return [];
  return [
    `The types of ${
      [...new Set(missing)].join(", ")
    } cannot be found, so the spec guesses them. Install the project's packages for a better one.`,
  ];
}
