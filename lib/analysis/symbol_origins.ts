import ts from "typescript";

/** Whether a file's code is there to be read, as opposed to a package's or a declaration's. */
export function isProjectFile(file: ts.SourceFile): boolean {
  return !file.isDeclarationFile && !file.fileName.includes("/node_modules/");
}

/** The package that a file belongs to. */
export function packageOf(file: ts.SourceFile): string | undefined {
  const [, ...inside] = file.fileName.split("/node_modules/");
  return /^(?:@[^/]+\/)?[^/]+/.exec(inside.at(-1) ?? "")?.[0];
}

export function resolveAlias(checker: ts.TypeChecker, symbol: ts.Symbol): ts.Symbol {
  return symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

export interface Imported {
  readonly specifier: ts.StringLiteral;
  /** The exported name, `default` or `*`. */
  readonly exported: string;
}

/** What an import or a re-export names. */
export function importedBy(declaration: ts.Declaration | undefined): Imported | undefined {
  if (!declaration) return undefined;
  const statement = ts.findAncestor(
    declaration,
    (node) => ts.isImportDeclaration(node) || ts.isExportDeclaration(node),
  );
  const specifier = statement?.moduleSpecifier;
  if (!specifier || !ts.isStringLiteral(specifier)) return undefined;
  if (ts.isImportSpecifier(declaration) || ts.isExportSpecifier(declaration)) {
    return { specifier, exported: (declaration.propertyName ?? declaration.name).text };
  }
  return { specifier, exported: ts.isImportClause(declaration) ? "default" : "*" };
}

export function moduleFile(
  checker: ts.TypeChecker,
  specifier: ts.Expression,
): ts.SourceFile | undefined {
  return checker.getSymbolAtLocation(specifier)?.declarations?.find(ts.isSourceFile);
}

/** Every run asks about the same names. Nodes are shared between checkers, and symbols are not. */
function perChecker<Key, Answer>(
  ask: (checker: ts.TypeChecker, key: Key) => Answer,
): (checker: ts.TypeChecker, key: Key) => Answer {
  const caches = new WeakMap<ts.TypeChecker, Map<Key, Answer>>();
  return (checker, key) => {
    const cache = caches.get(checker) ?? caches.set(checker, new Map()).get(checker)!;
    if (!cache.has(key)) cache.set(key, ask(checker, key));
    return cache.get(key)!;
  };
}

/** The symbol that a name stands for, in a shorthand property too. */
export const symbolAt: (checker: ts.TypeChecker, name: ts.Node) => ts.Symbol | undefined =
  perChecker((checker, name) =>
    ts.isShorthandPropertyAssignment(name.parent)
      ? checker.getShorthandAssignmentValueSymbol(name.parent)
      : checker.getSymbolAtLocation(name)
  );

/**
 * Follows an import, through the project's barrels, to the package that it comes from, as
 * `package#name`. It works from the import's text, so the package need not be installed.
 */
export const libraryOfSymbol: typeof followImports = perChecker(followImports);

function followImports(checker: ts.TypeChecker, start: ts.Symbol): string | undefined {
  let symbol: ts.Symbol | undefined = start;
  for (let hops = 0; symbol && symbol.flags & ts.SymbolFlags.Alias && hops < 20; hops++) {
    const imported = importedBy(symbol.declarations?.[0]);
    const file = imported && moduleFile(checker, imported.specifier);
    if (imported && !(file && isProjectFile(file))) {
      const from = imported.specifier.text.replace(/^rxjs\/(?!ajax|fetch|webSocket).*/, "rxjs");
      return `${from}#${imported.exported === "*" ? "" : imported.exported}`;
    }
    symbol = checker.getImmediateAliasedSymbol(symbol);
  }
  // `export *` leaves no alias to follow.
  const file = symbol !== start && symbol?.declarations?.[0]?.getSourceFile();
  return file && packageOf(file) ? `${packageOf(file)}#${symbol?.name}` : undefined;
}

/** `libraryOfSymbol` for a name such as `inject`, `core.inject` or `input.required`. */
export function libraryOf(checker: ts.TypeChecker, node: ts.Node): string | undefined {
  if (ts.isIdentifier(node)) {
    const symbol = symbolAt(checker, node);
    return symbol && libraryOfSymbol(checker, symbol);
  }
  if (!ts.isPropertyAccessExpression(node) && !ts.isQualifiedName(node)) return undefined;
  const [left, right] = ts.isQualifiedName(node)
    ? [node.left, node.right]
    : [node.expression, node.name];
  const owner = libraryOf(checker, left);
  return owner && libraryMember(owner, right.text);
}

export function libraryMember(owner: string, name: string): string {
  return owner.endsWith("#") ? owner + name : `${owner}.${name}`;
}

/** Whether a file declares the globals of the language, the DOM or Node. */
export function describesRuntime(file: ts.SourceFile): boolean {
  return /\/lib\.[\w.]+\.d\.ts$/.test(file.fileName) || packageOf(file) === "@types/node";
}
