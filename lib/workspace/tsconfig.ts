import ts from "typescript";
import { FileError, UsageError } from "../errors.ts";
import { dirname, normalize } from "../tree/path.ts";
import { placeAt } from "./json.ts";
import { memoize } from "./memoize.ts";
import type { ProjectFiles } from "./project_files.ts";
import { tsconfigPattern } from "./tsconfig_patterns.ts";
import { walk } from "./walk.ts";

export interface Tsconfig {
  readonly path: string;
  readonly options: ts.CompilerOptions;
  /** The tsconfig files that its `references` name. */
  readonly references: readonly string[];
  /** Whether `files`, `include` and `exclude` take in a path, which need not exist. */
  includes(path: string): boolean;
  declarationFiles(): string[];
}

const DECLARATION = /\.d\.[cm]?ts$/;

// Codes of the compiler's diagnostics.
const NO_INPUTS = [18002, 18003];
const UNKNOWN_OPTION = [5023, 5025];
const BASE_NOT_FOUND = [5083, 6053];

/** Reads tsconfig files, each once, and without listing the files that they include. */
export function tsconfigReader(files: ProjectFiles): (path: string) => Tsconfig {
  const bases = new Map<string, ts.ExtendedConfigCacheEntry>();
  return memoize((path: string) => read(files, path, bases));
}

function read(
  files: ProjectFiles,
  path: string,
  bases: Map<string, ts.ExtendedConfigCacheEntry>,
): Tsconfig {
  const folder = dirname(path);
  let entries = { include: [] as readonly string[], exclude: [] as readonly string[] };
  const host: ts.ParseConfigHost = {
    useCaseSensitiveFileNames: true,
    fileExists: (file) => files.tree.exists(file),
    readFile: (file) => files.tree.readText(file),
    // The compiler asks for the listing with `extends` and the defaults already applied.
    readDirectory: (_folder, _extensions, exclude, include) => {
      entries = { include, exclude: exclude ?? [] };
      return [];
    },
  };
  const source = ts.parseJsonText(path, textOf(files, path));
  const parsed = ts.parseJsonSourceFileConfigFileContent(
    source,
    host,
    folder,
    undefined,
    path,
    undefined,
    undefined,
    bases,
  );
  for (const diagnostic of ts.getConfigFileParsingDiagnostics(parsed)) {
    judge(files, path, diagnostic);
  }

  const listed = parsed.fileNames.map((file) => normalize(file));
  const include = entries.include.map((entry) => tsconfigPattern(folder, entry, "include"));
  const exclude = entries.exclude.map((entry) => tsconfigPattern(folder, entry, "exclude"));
  const excludes = (file: string): boolean => exclude.some((pattern) => pattern.matches(file));
  const includes = (file: string): boolean =>
    listed.includes(file) || (include.some((pattern) => pattern.matches(file)) && !excludes(file));

  return {
    path,
    options: parsed.options,
    references: (parsed.projectReferences ?? [])
      .map((reference) => normalize(ts.resolveProjectReferencePath(reference))),
    includes,
    declarationFiles(): string[] {
      const roots = include.filter((pattern) => pattern.reachesDeclarations).map((p) => p.base);
      const found = [...new Set(roots)].flatMap((root) =>
        files.tree.isFolder(root)
          ? [...walk(files.tree, root, { enter: (child) => !excludes(child) })]
          : [root]
      );
      return [...new Set([...listed, ...found])]
        .filter((file) => DECLARATION.test(file) && includes(file) && files.tree.exists(file));
    },
  };
}

function textOf(files: ProjectFiles, path: string): string {
  try {
    return files.tree.readText(path) ?? "";
  } catch (error) {
    throw error instanceof FileError ? new UsageError(error.message, error.place) : error;
  }
}

/** Throws for what makes a tsconfig unusable, and warns of what only makes it less exact. */
function judge(files: ProjectFiles, path: string, diagnostic: ts.Diagnostic): void {
  if (NO_INPUTS.includes(diagnostic.code)) return;
  const message = ts.flattenDiagnosticMessageText(diagnostic.messageText, " ");
  const place = diagnostic.file === undefined
    ? { path }
    : placeAt(diagnostic.file.fileName, diagnostic.file.text, diagnostic.start ?? 0);
  if (UNKNOWN_OPTION.includes(diagnostic.code)) {
    files.warn(`${message} It is ignored.`, place);
  } else if (BASE_NOT_FOUND.includes(diagnostic.code) && namesPackage(message)) {
    files.warn(`${message} Install the project's packages, so that its options apply.`, place);
  } else {
    throw new UsageError(`${message} Fix this tsconfig and run again.`, place);
  }
}

/** Whether the file that a message quotes comes from a package, and not from the project. */
function namesPackage(message: string): boolean {
  const quoted = /'(.*)'/.exec(message)?.[1] ?? "";
  return quoted.includes("node_modules/") || !/^(\.|\/|\w:)/.test(quoted);
}
