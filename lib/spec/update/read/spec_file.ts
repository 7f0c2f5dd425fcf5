import ts from "typescript";
import type { Reference } from "../../../analysis/reference.ts";
import { FileError } from "../../../errors.ts";
import { dirname, resolve } from "../../../tree/path.ts";
import { importOf, type Origin, type Origins, parse } from "./origins.ts";
import { Suites } from "./suites.ts";
import { bare, lastName, nodesOf } from "./syntax.ts";
import { type Declaration, declarationOf, declarationsIn } from "./variables.ts";

export interface SpecImport {
  readonly declaration: Declaration;
  readonly specifier: string;
  readonly exported: string;
  readonly typeOnly: boolean;
}

/** One version of a spec's text, parsed. */
export class SpecFile {
  readonly file: ts.SourceFile;
  readonly nodes: readonly ts.Node[];
  readonly suites: Suites;
  readonly imports: readonly SpecImport[];
  readonly #importsByName: ReadonlyMap<string, SpecImport>;
  #words?: ReadonlySet<string>;

  constructor(readonly path: string, readonly text: string, readonly origins: Origins) {
    this.file = parse(path, text);
    this.nodes = nodesOf(this.file);
    this.suites = new Suites(this.file);
    this.imports = declarationsIn(this.file).flatMap((declaration) => {
      const imported = importOf(declaration);
      const typeOnly = ts.isTypeOnlyImportDeclaration(declaration);
      return imported ? [{ ...imported, declaration, typeOnly }] : [];
    });
    this.#importsByName = new Map(this.imports.map((each) => [each.declaration.name.text, each]));
  }

  /** The first thing that keeps the text from parsing, as an error for the user. */
  syntaxError(): FileError | undefined {
    // The public way to these needs a whole program.
    const { parseDiagnostics } = this.file as { parseDiagnostics?: ts.DiagnosticWithLocation[] };
    const marker = parseDiagnostics?.find(({ code }) => code === CONFLICT_MARKER);
    const problem = marker ?? parseDiagnostics?.[0];
    if (!problem) return undefined;
    const { line, character } = this.file.getLineAndCharacterOfPosition(problem.start);
    const cause = marker
      ? "The spec has a merge conflict. Resolve it"
      : `Syntax error: ${ts.flattenDiagnosticMessageText(problem.messageText, " ")} Fix it`;
    return new FileError(`${cause} and run again. The spec is left as it is.`, {
      path: this.path,
      line: line + 1,
      column: character + 1,
    });
  }

  origin(reference: Reference): Origin {
    return this.origins.ofReference(reference, this.path);
  }

  /** Whether an expression or the name of a type stands for a reference. */
  names(node: ts.Node | undefined, reference: Reference | undefined): boolean {
    if (!node || !reference) return false;
    const written = ts.isQualifiedName(node) ? node.right.text : lastName(node);
    if (written === undefined) return false;
    const imported = this.#importsByName.get(written);
    const isImport = imported !== undefined && ts.isIdentifier(bare(node));
    const name = isImport ? imported.exported : written;
    const isAlike = name === reference.exported || name === reference.name;
    if (!isAlike && name !== "default") return false;
    // Most imports are written as ours would be, and need no file to be read.
    if (isImport && name === reference.exported && declarationOf(node) === imported.declaration) {
      const { module } = reference;
      const isSame = "specifier" in module
        ? module.specifier === imported.specifier
        : imported.specifier.startsWith(".") &&
          `${resolve(dirname(this.path), imported.specifier)}.ts` === module.path;
      if (isSame) return true;
    }
    const wanted = this.origin(reference);
    const found = this.origins.of(node);
    // An alias that only the runner's config knows leads nowhere, so the name has to do.
    const isLost = found?.library !== undefined && found.library.file === undefined;
    return found?.key === wanted.key || (isLost && isAlike && !wanted.library);
  }

  /** Whether an identifier or a string anywhere in the spec is this very word. */
  hasWord(word: string): boolean {
    this.#words ??= new Set(
      this.nodes.filter((node) => ts.isIdentifier(node) || ts.isStringLiteralLike(node)).map((
        { text },
      ) => text),
    );
    return this.#words.has(word);
  }
}

const CONFLICT_MARKER = 1185;
