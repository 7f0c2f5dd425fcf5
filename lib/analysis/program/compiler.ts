import ts from "typescript";
import { FileError } from "../../errors.ts";
import type { Tree } from "../../tree/tree.ts";
import { isStackOverflow } from "../limits.ts";
import { LIB_FOLDER, SourceFiles } from "./source_files.ts";

/** A program, and the files that each of its files brought in. */
export interface Built {
  readonly program: ts.Program;
  readonly links: ReadonlyMap<string, ReadonlySet<string>>;
}

/** Builds the programs of a run, which share parsed files and resolved imports. */
export class Compiler {
  readonly sources: SourceFiles;
  readonly #tree: Tree;
  readonly #resolutions = new Map<string, ts.ModuleResolutionCache>();
  #manifests?: ts.PackageJsonInfoCache;

  constructor(tree: Tree) {
    this.#tree = tree;
    this.sources = new SourceFiles(tree);
  }

  build(rootNames: readonly string[], options: ts.CompilerOptions, root: string): Built {
    // The compiler follows imports by recursion. When a long chain overflows the stack, it starts
    // again from the far end.
    const reached = new Set<string>();
    for (let known = 0;; known = reached.size) {
      const links = new Map<string, Set<string>>();
      try {
        const program = ts.createProgram({
          rootNames: [...[...reached].reverse(), ...rootNames],
          options,
          host: this.#host(options, root, links),
        });
        fixOrder(program);
        return { program, links };
      } catch (error) {
        if (!isStackOverflow(error)) throw error;
        for (const path of links.keys()) reached.add(path);
        if (reached.size > known) continue;
        throw new FileError("Its imports form a cycle too long for the compiler. Break the cycle.");
      }
    }
  }

  #host(
    options: ts.CompilerOptions,
    root: string,
    links: Map<string, Set<string>>,
  ): ts.CompilerHost {
    const tree = this.#tree;
    const cache = this.#cacheFor(options, root);
    const link = (from: string, to: string | undefined): void => {
      if (to !== undefined) links.set(from, (links.get(from) ?? new Set<string>()).add(to));
    };
    const host: ts.CompilerHost = {
      jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
      getSourceFile: (path, parsing) => {
        const given = typeof parsing === "object" ? parsing : { languageVersion: parsing };
        const file = this.sources.get(path, given, options);
        for (const { fileName } of file?.referencedFiles ?? []) {
          link(path, ts.resolveTripleslashReference(fileName, path));
        }
        for (const { fileName } of file?.libReferenceDirectives ?? []) {
          link(path, `${LIB_FOLDER}/lib.${fileName.toLowerCase()}.d.ts`);
        }
        return file;
      },
      resolveModuleNameLiterals: (literals, from, _project, _options, file) =>
        literals.map((literal) => {
          const mode = ts.getModeForUsageLocation(file, literal, options);
          const found = ts.resolveModuleName(
            literal.text,
            from,
            options,
            host,
            cache,
            undefined,
            mode,
          );
          link(file.fileName, found.resolvedModule?.resolvedFileName);
          return found;
        }),
      resolveTypeReferenceDirectiveReferences: (references, from, _project, _options, file) =>
        references.map((reference) => {
          const name = typeof reference === "string" ? reference : reference.fileName;
          const mode = ts.getModeForFileReference(reference, file?.impliedNodeFormat);
          const found = ts.resolveTypeReferenceDirective(
            name,
            from,
            options,
            host,
            undefined,
            undefined,
            mode,
          );
          link(file?.fileName ?? "", found.resolvedTypeReferenceDirective?.resolvedFileName);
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

  #cacheFor(options: ts.CompilerOptions, root: string): ts.ModuleResolutionCache {
    const key = JSON.stringify(RESOLUTION_OPTIONS.map((name) => options[name]));
    const cache = this.#resolutions.get(key) ??
      ts.createModuleResolutionCache(root, (path) => path, options, this.#manifests);
    this.#resolutions.set(key, cache);
    this.#manifests = cache.getPackageJsonInfoCache();
    return cache;
  }
}

const RESOLUTION_OPTIONS = [
  "target",
  "module",
  "moduleResolution",
  "customConditions",
  "baseUrl",
  "paths",
  "pathsBasePath",
  "rootDirs",
  "typeRoots",
  "preserveSymlinks",
  "resolveJsonModule",
];

/**
 * The checker orders inherited members and merges declarations by the order of the files, which
 * would depend on what else the run was asked for. The libs stay first, in their own order.
 */
function fixOrder(program: ts.Program): void {
  const files = program.getSourceFiles() as ts.SourceFile[];
  const keys = new Map(files.map((file) => [file, sortKey(file.fileName)]));
  files.sort((a, b) => Number(keys.get(a)! > keys.get(b)!) - Number(keys.get(a)! < keys.get(b)!));
}

function sortKey(path: string): string {
  if (path.startsWith(`${LIB_FOLDER}/`)) return "";
  const packages = path.lastIndexOf("/node_modules/");
  return packages < 0 ? `2${path}` : `1${path.slice(packages)}\0${path}`;
}
