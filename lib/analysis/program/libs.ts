import { readFileSync } from "node:fs";
import ts from "typescript";
import { dirname } from "../../tree/path.ts";
import { unlessRefused } from "../../tree/system_error.ts";
import { lazyDeclarationFile } from "./lazy_declarations.ts";

/** Where the compiler's own `lib.*.d.ts` files are. */
export const LIB_FOLDER: string = dirname(ts.getDefaultLibFilePath({}).replaceAll("\\", "/"));

const LANGUAGE_LIB = /\/lib\.(es|decorators)[^/]*$/;
const REFERENCES = /\/\/\/ <reference .*\n/g;

/**
 * The compiler's own declarations. Each edition of the language adds to the interfaces of those
 * before it, and a checker merges all of them as it starts, which needs them parsed. So it is given
 * the editions as one file, in which they merge only when they are asked for.
 */
export class Libs {
  /** The text of each file that was handed out with only its references. */
  readonly #withheld = new Map<string, string>();
  readonly #joined = new Map<string, ts.SourceFile>();

  /** The text of a lib, or only its references if the rest is to come through `join`. */
  read(path: string): string | undefined {
    if (this.#withheld.has(path)) {
      return this.#withheld.get(path)!.match(REFERENCES)?.join("") ?? "";
    }
    const bytes = unlessRefused(() => readFileSync(path));
    if (bytes === undefined) return undefined;
    const text = new TextDecoder().decode(bytes);
    if (!LANGUAGE_LIB.test(path) || text.includes("\nexport {")) return text;
    this.#withheld.set(path, text);
    return this.read(path);
  }

  /** The file that holds what `read` left out of these. */
  join(files: readonly ts.SourceFile[], options: ts.CompilerOptions): ts.SourceFile {
    const paths = files.map(({ fileName }) => fileName).filter((path) => this.#withheld.has(path));
    const key = paths.join("\n");
    if (!this.#joined.has(key)) {
      const path = `${LIB_FOLDER}/lib.language.d.ts`;
      const text = paths.map((each) => this.#withheld.get(each)).join("\n");
      const parsing = {
        languageVersion: ts.ScriptTarget.Latest,
        jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
      };
      const file = lazyDeclarationFile(path, text, parsing, options) ??
        ts.createSourceFile(path, text, parsing);
      // A program sets these on the files that it loads.
      const place = { path, resolvedPath: path, originalFileName: path };
      const imports = { imports: [], moduleAugmentations: [], ambientModuleNames: [] };
      this.#joined.set(key, Object.assign(file, place, imports));
    }
    return this.#joined.get(key)!;
  }
}
