import ts from "typescript";
import { FileError } from "../../errors.ts";
import type { Tree } from "../../tree/tree.ts";
import { isStackOverflow } from "../limits.ts";
import { fixOrder } from "./file_order.ts";
import { Links } from "./links.ts";
import { LIB_FOLDER, type Libs } from "./libs.ts";
import { RxjsExports } from "./rxjs_exports.ts";
import { SourceFiles } from "./source_files.ts";

/** A program, and how its files came into it. It lacks the joined libs, so check a view of it. */
export interface Loaded {
  readonly program: ts.Program;
  readonly links: Links;
  readonly host: ts.CompilerHost;
  readonly libs: Libs;
}

/** What stands in `Links` for an entry of the `types` option. */
export function typesEntry(name: string): string {
  return `types:${name}`;
}

/** Loads the programs of a run, which share parsed files and package manifests. */
export class Compiler {
  readonly sources: SourceFiles;
  readonly #tree: Tree;
  #manifests?: ts.PackageJsonInfoCache;

  constructor(tree: Tree) {
    this.#tree = tree;
    this.sources = new SourceFiles(tree);
  }

  load(rootNames: readonly string[], options: ts.CompilerOptions, root: string): Loaded {
    const cache = ts.createModuleResolutionCache(root, (path) => path, options, this.#manifests);
    this.#manifests = cache.getPackageJsonInfoCache();
    const rxjs = new RxjsExports();
    // The compiler follows imports by recursion. When a long chain overflows the stack, it starts
    // again from the far end.
    const reached = new Set<string>();
    for (let known = 0;; known = reached.size) {
      const links = new Links();
      const host = this.#host(options, root, cache, links, rxjs);
      try {
        const program = ts.createProgram({
          rootNames: [...[...reached].reverse(), ...rootNames],
          options,
          host,
        });
        if (rxjs.leftOutTooMuch()) continue;
        fixOrder(program, links);
        return { program, links, host, libs: this.sources.libs };
      } catch (error) {
        if (!isStackOverflow(error)) throw error;
        for (const path of links.importers) reached.add(path);
        if (reached.size > known) continue;
        throw new FileError("Its imports form a cycle too long for the compiler. Break the cycle.");
      }
    }
  }

  #host(
    options: ts.CompilerOptions,
    root: string,
    cache: ts.ModuleResolutionCache,
    links: Links,
    rxjs: RxjsExports,
  ): ts.CompilerHost {
    const tree = this.#tree;
    const link = linker(links);
    const host: ts.CompilerHost = {
      jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
      getSourceFile: (path, parsing) => {
        const given = typeof parsing === "object" ? parsing : { languageVersion: parsing };
        const file = this.sources.get(path, given, options);
        for (const { fileName } of file?.referencedFiles ?? []) {
          links.add(path, ts.resolveTripleslashReference(fileName, path));
        }
        for (const { fileName } of file?.libReferenceDirectives ?? []) {
          links.add(path, `${LIB_FOLDER}/lib.${fileName.toLowerCase()}.d.ts`);
        }
        return file;
      },
      resolveModuleNameLiterals: (literals, from, project, _options, file) =>
        literals.map((literal) => {
          if (rxjs.leavesOut(file, literal)) return { resolvedModule: undefined };
          const mode = ts.getModeForUsageLocation(file, literal, options);
          const found = ts
            .resolveModuleName(literal.text, from, options, host, cache, project, mode);
          link(file.fileName, found.resolvedModule);
          rxjs.note(file, literal, found.resolvedModule?.resolvedFileName);
          return found;
        }),
      resolveTypeReferenceDirectiveReferences: (references, from, project, _options, file) =>
        references.map((reference) => {
          const name = typeof reference === "string" ? reference : reference.fileName;
          const mode = ts.getModeForFileReference(reference, file?.impliedNodeFormat);
          const found = ts
            .resolveTypeReferenceDirective(name, from, options, host, project, undefined, mode);
          link(file?.fileName ?? typesEntry(name), found.resolvedTypeReferenceDirective);
          return found;
        }),
      getModuleResolutionCache: () => cache,
      getDefaultLibLocation: () => LIB_FOLDER,
      getDefaultLibFileName: (options) => `${LIB_FOLDER}/${ts.getDefaultLibFileName(options)}`,
      getCurrentDirectory: () => root,
      getCanonicalFileName: (path) => path,
      useCaseSensitiveFileNames: () => true,
      getNewLine: () => "\n",
      fileExists: (path) => tree.exists(path),
      directoryExists: (path) => tree.isFolder(path),
      getDirectories: (path) => [...tree.list(path).folders],
      realpath: (path) => tree.realPath(path),
      readFile: (path) => tree.readText(path),
      writeFile: () => {},
    };
    return host;
  }
}

interface Resolved {
  readonly resolvedFileName?: string;
  readonly packageId?: ts.PackageId;
}

/** The compiler reads one of the copies of a package's file for all, so those are linked too. */
function linker(links: Links): (from: string, to: Resolved | undefined) => void {
  const copies = new Map<string, string>();
  return (from, { resolvedFileName: path, packageId } = {}) => {
    if (path === undefined) return;
    links.add(from, path);
    if (packageId === undefined) return;
    const id = `${packageId.name}@${packageId.version}/${packageId.subModuleName}`;
    const first = copies.get(id) ?? path;
    copies.set(id, first);
    if (first === path) return;
    links.add(first, path);
    links.add(path, first);
  };
}
