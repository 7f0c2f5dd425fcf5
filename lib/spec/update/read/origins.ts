import ts from "typescript";
import type { Reference } from "../../../analysis/reference.ts";
import { dirname, resolve } from "../../../tree/path.ts";
import { bare, keyOf, stringOf } from "./syntax.ts";
import { declarationOf, lookUp } from "./variables.ts";

/** How the updater sees the project. */
export interface ModuleHost {
  readText(path: string): string | undefined;
  /** The names of the files in a folder. */
  list(folder: string): readonly string[];
  resolve(specifier: string, from: string): string | undefined;
  /** The files that prepare every test of the project, and may provide for it. */
  setupFiles(): readonly string[];
}

/** What a name stands for, whichever alias, path or barrel it came through. */
export interface Origin {
  /** Equal for the same thing. */
  readonly key: string;
  readonly name: string;
  /** Present when the project declares it. */
  readonly declaration?: ts.Node;
  /** Present when it comes from a package. */
  readonly library?: { readonly specifier: string; readonly file?: string };
}

export function packageOf(specifier: string): string {
  return specifier.split("/").slice(0, specifier.startsWith("@") ? 2 : 1).join("/");
}

export function parse(path: string, text: string): ts.SourceFile {
  const languageVersion = ts.ScriptTarget.Latest;
  const jsDocParsingMode = ts.JSDocParsingMode.ParseNone;
  return ts.createSourceFile(path, text, { languageVersion, jsDocParsingMode }, true);
}

/** The module and the export that a declaration imports. */
export function importOf(node: ts.Node): { specifier: string; exported: string } | undefined {
  const exported = ts.isImportSpecifier(node)
    ? (node.propertyName ?? node.name).text
    : ts.isImportClause(node)
    ? "default"
    : ts.isNamespaceImport(node) && "*";
  const specifier = stringOf(ts.findAncestor(node, ts.isImportDeclaration)?.moduleSpecifier);
  return exported && specifier !== undefined ? { specifier, exported } : undefined;
}

/** Follows imports by syntax alone. It parses only the project's files that a question leads to. */
export class Origins {
  readonly host: ModuleHost;
  /** The code of each package that has been searched, by its folder. */
  readonly bundles = new Map<string, readonly string[]>();
  /** Whether each token that has been asked about is provided in root, by its key. */
  readonly roots = new Map<string, boolean | undefined>();
  readonly #parsed: Map<string, ts.SourceFile>;
  readonly #files = new Map<string, ts.SourceFile | undefined>();
  readonly #paths = new Map<string, string | undefined>();
  readonly #exports = new Map<string, Origin | undefined>();

  /** `parsed` holds files by path, and may be shared with other projects. */
  constructor(host: ModuleHost, parsed: Map<string, ts.SourceFile> = new Map()) {
    this.host = host;
    this.#parsed = parsed;
  }

  file(path: string): ts.SourceFile | undefined {
    if (!this.#files.has(path)) {
      const text = this.host.readText(path);
      const isStale = text !== undefined && this.#parsed.get(path)?.text !== text;
      if (isStale) this.#parsed.set(path, parse(path, text));
      this.#files.set(path, text === undefined ? undefined : this.#parsed.get(path));
    }
    return this.#files.get(path);
  }

  pathOf(specifier: string, from: string): string | undefined {
    const key = specifier.startsWith(".") ? resolve(dirname(from), specifier) : specifier;
    if (!this.#paths.has(key)) this.#paths.set(key, this.host.resolve(specifier, from));
    return this.#paths.get(key);
  }

  /** For `X` and `namespace.X`, as a value or as a type. */
  of(expression: ts.Node): Origin | undefined {
    const node = bare(expression);
    if (ts.isPropertyAccessExpression(node) || ts.isQualifiedName(node)) {
      const [left, right] = ts.isQualifiedName(node)
        ? [node.left, node.right]
        : [node.expression, node.name];
      const declaration = declarationOf(left);
      const whole = declaration && importOf(declaration);
      return whole?.exported === "*"
        ? this.#imported(whole.specifier, right.text, node.getSourceFile().fileName)
        : undefined;
    }
    const declaration = declarationOf(node);
    return declaration && this.ofDeclaration(declaration);
  }

  ofDeclaration(declaration: ts.Node): Origin {
    const path = declaration.getSourceFile().fileName;
    const imported = importOf(declaration);
    if (imported) return this.#imported(imported.specifier, imported.exported, path);
    const name = keyOf(declaration as ts.NamedDeclaration) ?? "default";
    return { key: `${path}#${name}`, name, declaration };
  }

  ofReference({ module, exported }: Reference, from: string): Origin {
    if ("specifier" in module) return this.#imported(module.specifier, exported, from);
    return this.#exported(module.path, exported) ??
      { key: `${module.path}#${exported}`, name: exported };
  }

  #imported(specifier: string, name: string, from: string): Origin {
    const file = this.pathOf(specifier, from);
    const isRelative = specifier.startsWith(".");
    if (!isRelative && (file === undefined || file.includes("/node_modules/"))) {
      return { key: `${packageOf(specifier)}#${name}`, name, library: { specifier, file } };
    }
    const path = file ?? resolve(dirname(from), specifier);
    return (file && this.#exported(file, name)) || { key: `${path}#${name}`, name };
  }

  #exported(path: string, name: string): Origin | undefined {
    const key = `${path}#${name}`;
    if (!this.#exports.has(key)) {
      // Barrels may import each other.
      this.#exports.set(key, undefined);
      const file = this.file(path);
      this.#exports.set(key, file && this.#search(file, name));
    }
    return this.#exports.get(key);
  }

  #search(file: ts.SourceFile, name: string): Origin | undefined {
    const stars: string[] = [];
    for (const statement of file.statements) {
      if (name === "default" && ts.isExportAssignment(statement)) {
        return this.of(statement.expression) ?? this.ofDeclaration(statement);
      }
      const flags = ts.getCombinedModifierFlags(statement as ts.Node as ts.Declaration);
      if (name === "default" && flags & ts.ModifierFlags.Default) {
        return this.ofDeclaration(statement);
      }
      if (!ts.isExportDeclaration(statement)) continue;
      const { exportClause: clause } = statement;
      const from = stringOf(statement.moduleSpecifier);
      if (!clause && from) stars.push(from);
      const entry = clause && ts.isNamedExports(clause) &&
        clause.elements.find((element) => element.name.text === name);
      if (!entry) continue;
      const inner = entry.propertyName ?? entry.name;
      return from ? this.#imported(from, inner.text, file.fileName) : this.of(inner);
    }
    const own = lookUp(name, file);
    if (own && !importOf(own)) return this.ofDeclaration(own);
    for (const specifier of stars) {
      const path = this.pathOf(specifier, file.fileName);
      const found = path && !path.includes("/node_modules/") && this.#exported(path, name);
      if (found) return found;
    }
    return undefined;
  }
}
