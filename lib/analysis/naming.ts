import ts from "typescript";
import { isInside } from "../tree/path.ts";
import type { Reference } from "./reference.ts";
import {
  importedBy,
  isProjectFile,
  moduleFile,
  packageOf,
  resolveAlias,
  symbolAt,
} from "./symbol_origins.ts";

/** How many of the project's files are searched for an import that names a symbol. */
const SEARCH_LIMIT = 150;

/** Finds how the spec of one source file can import a name. */
export class Naming {
  readonly checker: ts.TypeChecker;
  /** The globals that were named and that a package of types declares, with that package. */
  readonly ambient = new Map<string, string>();
  readonly #source: ts.SourceFile;
  readonly #root: string;
  readonly #known = new Map<ts.Symbol, Reference | undefined>();

  constructor(checker: ts.TypeChecker, source: ts.SourceFile, root: string) {
    this.checker = checker;
    this.#source = source;
    this.#root = root;
  }

  /** The export that a name in the code stands for, even if its module cannot be resolved. */
  ofName(node: ts.Node): Reference | undefined {
    const symbol = symbolAt(this.checker, node);
    const target = symbol && resolveAlias(this.checker, symbol);
    // A spec's compiler options may not let it import JSON.
    if (importedBy(symbol?.declarations?.[0])?.specifier.text.endsWith(".json")) return undefined;
    const found = target?.declarations?.length ? this.ofSymbol(target) : undefined;
    if (found) return found;
    const imported = importedBy(symbol?.declarations?.[0]);
    if (!symbol || !imported) return undefined;
    const { exported, specifier: { text } } = imported;
    const name = exported === "default" || exported === "*" ? symbol.name : exported;
    if (!text.startsWith(".")) return { name, exported, module: { specifier: text } };
    const base = `file:///${encodeURI(node.getSourceFile().fileName.replace(/^\//, ""))}`;
    const path = decodeURI(new URL(encodeURI(text), base).pathname).replace(/\.js$/, "");
    return { name, exported, module: { path: `${path.replace(/^\/(?=\w:)/, "")}.ts` } };
  }

  /** The same for a class, which may be a member of an exported namespace. */
  ofClass(node: ts.Node): Reference | undefined {
    if (!ts.isPropertyAccessExpression(node)) return this.ofName(node);
    const { specifier, exported } =
      importedBy(symbolAt(this.checker, node.expression)?.declarations?.[0]) ?? {};
    const owner = specifier && exported !== "*" && this.ofName(node.expression);
    return owner ? { ...owner, member: node.name.text } : this.ofName(node);
  }

  ofSymbol(symbol: ts.Symbol): Reference | undefined {
    if (!this.#known.has(symbol)) this.#known.set(symbol, this.#find(symbol));
    return this.#known.get(symbol);
  }

  /** The dotted name of a symbol that needs no import. */
  globalName(symbol: ts.Symbol): string | undefined {
    const name = this.#dottedName(symbol);
    const from = name && packageOf(symbol.declarations![0].getSourceFile());
    if (from && from.startsWith("@types/")) this.ambient.set(name, from.slice("@types/".length));
    return name;
  }

  #dottedName(symbol: ts.Symbol): string | undefined {
    const names = [symbol.name];
    for (let node = symbol.declarations?.[0]?.parent; node; node = node.parent) {
      if (ts.isSourceFile(node)) return ts.isExternalModule(node) ? undefined : names.join(".");
      if (ts.isFunctionLike(node)) return undefined;
      if (!ts.isModuleDeclaration(node)) continue;
      if (node.flags & ts.NodeFlags.GlobalAugmentation) return names.join(".");
      if (ts.isStringLiteral(node.name)) return undefined;
      names.unshift(node.name.text);
    }
    return undefined;
  }

  #find(symbol: ts.Symbol): Reference | undefined {
    const declaration = symbol.declarations?.[0];
    if (!declaration || this.globalName(symbol)) return undefined;
    const file = declaration.getSourceFile();
    const own = file.fileName.includes("/node_modules/") ? undefined : this.#exportOf(file, symbol);
    if (file === this.#source) return own;
    // The source's own imports come first, so that a spec follows its aliases and barrels.
    const files = new Set([this.#source]);
    for (const importer of files) {
      for (const { moduleSpecifier } of importer.statements.filter(isModuleStatement)) {
        if (!moduleSpecifier || !ts.isStringLiteral(moduleSpecifier)) continue;
        const target = moduleFile(this.checker, moduleSpecifier);
        if (target && isProjectFile(target) && files.size < SEARCH_LIMIT) files.add(target);
        const relative = moduleSpecifier.text.startsWith(".");
        if (relative && (importer !== this.#source || !target)) continue;
        const exported = this.#exportedAs(moduleSpecifier, symbol);
        if (!exported) continue;
        const module = relative ? { path: target!.fileName } : { specifier: moduleSpecifier.text };
        return { name: preferredName(symbol, exported), exported, module };
      }
      if (own && isInside(this.#root, file.fileName)) return own;
    }
    return own;
  }

  #exportedAs(specifier: ts.Expression, symbol: ts.Symbol): string | undefined {
    const module = this.checker.getSymbolAtLocation(specifier);
    // Bundled declaration files number the names that clash.
    return module &&
      [symbol.name.replace(/(\$|_)\d+$/, ""), symbol.name, "default"].find((name) => {
        const member = this.checker.tryGetMemberInModuleExports(name, module);
        return member && resolveAlias(this.checker, member) === symbol;
      });
  }

  #exportOf(file: ts.SourceFile, symbol: ts.Symbol): Reference | undefined {
    const module = this.checker.getSymbolAtLocation(file);
    const exported = module && this.checker.getExportsOfModule(module)
      .find((member) => resolveAlias(this.checker, member) === symbol)?.name;
    if (!exported) return undefined;
    return { name: preferredName(symbol, exported), exported, module: { path: file.fileName } };
  }
}

function isModuleStatement(node: ts.Node): node is ts.ImportDeclaration | ts.ExportDeclaration {
  return ts.isImportDeclaration(node) || ts.isExportDeclaration(node);
}

function preferredName(symbol: ts.Symbol, exported: string): string {
  if (exported !== "default") return exported;
  const declaration = symbol.declarations![0];
  const name = ts.getNameOfDeclaration(declaration);
  if (name && ts.isIdentifier(name)) return name.text;
  const file = declaration.getSourceFile().fileName.replace(/.*\/|\.\w+$/g, "");
  const camel = file.replace(/[^\p{L}\d]+(.?)/gu, (_, next: string) => next.toUpperCase());
  const usable = /^\p{L}/u.test(camel) ? camel : `subject${camel}`;
  return ts.isClassLike(declaration) ? usable[0].toUpperCase() + usable.slice(1) : usable;
}
