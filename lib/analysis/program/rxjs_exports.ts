import ts from "typescript";

export function isRxjsIndex(path: string): boolean {
  return /\/node_modules\/rxjs\/(dist\/types\/)?(operators\/)?index\.d\.ts$/.test(path);
}

/**
 * RxJS declares each of its 150 functions in a file of its own, and nearly every source reaches its
 * index. This tells which of those files a program can do without: the ones that export only
 * functions that nothing imports.
 */
export class RxjsExports {
  readonly #wanted = new Set<string>();
  readonly #leftOut = new Set<string>();
  #wantsAll = false;

  /** Whether a specifier is that of an index's `export { map } from "…"`, which nothing wants. */
  leavesOut(file: ts.SourceFile, specifier: ts.StringLiteralLike): boolean {
    if (this.#wantsAll || !isRxjsIndex(file.fileName)) return false;
    const names = namesAt(specifier, "name");
    if (!names?.every((name) => /^[a-z]/.test(name) && !this.#wanted.has(name))) return false;
    for (const name of names) this.#leftOut.add(name);
    return true;
  }

  /** Takes note of an import, which may be of an index. */
  note(file: ts.SourceFile, specifier: ts.StringLiteralLike, target: string | undefined): void {
    if (target === undefined || !isRxjsIndex(target)) return;
    const names = namesAt(specifier, "propertyName");
    for (const name of names ?? []) this.#wanted.add(name);
    if (names === undefined && !takesOnlyTypes(file, specifier)) this.#wantsAll = true;
  }

  /** Whether something that was left out has been imported since. Then the load must be repeated. */
  leftOutTooMuch(): boolean {
    const missed = [...this.#leftOut].some((name) => this.#wantsAll || this.#wanted.has(name));
    this.#leftOut.clear();
    return missed;
  }
}

/** The names in the braces of the import or export that a specifier belongs to. */
function namesAt(
  { parent }: ts.StringLiteralLike,
  side: "name" | "propertyName",
): string[] | undefined {
  if (ts.isImportDeclaration(parent) && !parent.importClause) return [];
  const braces = ts.isImportDeclaration(parent)
    ? parent.importClause?.namedBindings
    : ts.isExportDeclaration(parent) && parent.exportClause;
  if (!braces || !("elements" in braces)) return undefined;
  return braces.elements.map((element) => (element[side] ?? element.name).text);
}

/** In a declaration file, `import * as rxjs` and `import("rxjs")` reach a function only by `typeof`. */
function takesOnlyTypes(file: ts.SourceFile, { parent }: ts.StringLiteralLike): boolean {
  if (ts.isLiteralTypeNode(parent)) return !(parent.parent as ts.ImportTypeNode).isTypeOf;
  const bindings = ts.isImportDeclaration(parent) && parent.importClause?.namedBindings;
  if (!file.isDeclarationFile || !bindings || !ts.isNamespaceImport(bindings)) return false;
  const alias = bindings.name.text;
  return ![`typeof ${alias}`, ` ${alias},`, ` ${alias} }`, ` ${alias};`, ` ${alias} as `]
    .some((use) => file.text.includes(use));
}
