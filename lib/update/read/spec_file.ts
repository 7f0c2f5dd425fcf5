import ts from "typescript";
import type { Reference } from "../../analysis/reference.ts";
import { FileError } from "../../errors.ts";
import { importOf, type Origin, type Origins, parse } from "./origins.ts";
import { Suites } from "./suites.ts";
import { lastName, nodesOf } from "./syntax.ts";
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

  constructor(readonly path: string, readonly text: string, readonly origins: Origins) {
    this.file = parse(path, text);
    this.nodes = nodesOf(this.file);
    this.suites = new Suites(this.file);
    this.imports = declarationsIn(this.file).flatMap((declaration) => {
      const imported = importOf(declaration);
      const typeOnly = ts.isTypeOnlyImportDeclaration(declaration);
      return imported ? [{ ...imported, declaration, typeOnly }] : [];
    });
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
    const declaration = declarationOf(node);
    const imported = declaration && importOf(declaration);
    const name = imported?.exported ??
      (ts.isQualifiedName(node) ? node.right.text : lastName(node));
    const wanted = this.origin(reference);
    const isAlike = [reference.exported, reference.name, wanted.name].includes(name ?? "");
    if (!isAlike && name !== "default") return false;
    const found = this.origins.of(node);
    // An alias that only the runner's config knows leads nowhere, so the name has to do.
    const isLost = found?.library !== undefined && found.library.file === undefined;
    return found?.key === wanted.key || (isLost && isAlike && !wanted.library);
  }

  /** Whether an identifier or a string anywhere in the spec is this very word. */
  hasWord(word: string): boolean {
    return this.nodes.some((node) =>
      (ts.isIdentifier(node) || ts.isStringLiteralLike(node)) && node.text === word
    );
  }
}

const CONFLICT_MARKER = 1185;
