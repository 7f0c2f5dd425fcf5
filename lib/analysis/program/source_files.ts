import ts from "typescript";
import { FileError } from "../../errors.ts";
import { decodeText, isBinary } from "../../tree/encoding.ts";
import { dirname } from "../../tree/path.ts";
import type { Tree } from "../../tree/tree.ts";
import { NotTextError } from "../../tree/tree_errors.ts";
import { isStackOverflow, refuseDeepNesting, refuseLargeFile, tooDeep } from "../limits.ts";
import { DECLARATION, lazyDeclarationFile } from "./lazy_declarations.ts";
import { LIB_FOLDER, Libs } from "./libs.ts";

/** A file of types that is this long was generated, as a database's or an API's client is. */
const GENERATED_LENGTH = 20_000;

/** The compiler's own declarations never change, so the runs of a process share them. */
const LIBS = new Libs();
const parsedLibs = new Map<string, ts.SourceFile | undefined>();

/** Parses each file once for all programs of a run. A file that is refused is as good as missing. */
export class SourceFiles {
  readonly libs: Libs = LIBS;
  readonly #tree: Tree;
  readonly #parsed = new Map<string, ts.SourceFile | undefined>();
  readonly #refusals = new Map<string, FileError>();

  constructor(tree: Tree) {
    this.#tree = tree;
  }

  get(
    path: string,
    parsing: ts.CreateSourceFileOptions,
    options: ts.CompilerOptions,
  ): ts.SourceFile | undefined {
    const key = `${parsing.impliedNodeFormat}:${path}`;
    const parsed = dirname(path) === LIB_FOLDER ? parsedLibs : this.#parsed;
    if (!parsed.has(key)) parsed.set(key, this.#attempt(path, parsing, options));
    return parsed.get(key);
  }

  /** Why a file that a program asked for was left out. */
  refusal(path: string): FileError | undefined {
    return this.#refusals.get(path);
  }

  #attempt(
    path: string,
    parsing: ts.CreateSourceFileOptions,
    options: ts.CompilerOptions,
  ): ts.SourceFile | undefined {
    try {
      const text = this.#read(path);
      return text === undefined ? undefined : parse(path, text, parsing, options);
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      this.#refusals.set(path, error);
      return undefined;
    }
  }

  #read(path: string): string | undefined {
    if (dirname(path) === LIB_FOLDER) return this.libs.read(path);
    const bytes = this.#tree.read(path);
    if (bytes === undefined) return undefined;
    refuseLargeFile(path, bytes.length);
    if (isBinary(bytes)) throw new NotTextError(path);
    return decodeText(bytes);
  }
}

function parse(
  path: string,
  text: string,
  parsing: ts.CreateSourceFileOptions,
  options: ts.CompilerOptions,
): ts.SourceFile {
  try {
    const isLibrary = path.includes("/node_modules/") || dirname(path) === LIB_FOLDER;
    const mayWait = (isLibrary && DECLARATION.test(path)) ||
      (text.length > GENERATED_LENGTH && path.endsWith(".ts"));
    const lazy = mayWait && lazyDeclarationFile(path, text, parsing, options);
    if (lazy) return lazy;
    const file = ts.createSourceFile(path, text, parsing);
    refuseDeepNesting(file);
    return file;
  } catch (error) {
    if (!isStackOverflow(error)) throw error;
    // Where the stack is nearly used up by a chain of imports, this overflows too, and the file
    // is not blamed. Otherwise it makes the parser drop what it remembered of the file.
    ts.createSourceFile(path, `${"[".repeat(100)}${"]".repeat(100)}`, parsing);
    throw tooDeep(path);
  }
}
