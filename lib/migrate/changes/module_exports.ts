import ts from "typescript";

/** What a module says of one name that it exports. */
export type Exported =
  | { readonly kind: "class" }
  /** A constant, a function, a type, or something else under an alias. */
  | { readonly kind: "other" }
  | { readonly kind: "passed on"; readonly specifier: string };

export interface ModuleExports {
  readonly named: ReadonlyMap<string, Exported>;
  /** The specifier of each `export * from`. */
  readonly stars: readonly string[];
  /** The specifier that each name is imported from. */
  readonly imported: ReadonlyMap<string, string>;
}

const OTHER: Exported = { kind: "other" };

export function moduleExports({ statements }: ts.SourceFile): ModuleExports {
  const locals = new Map<string, Exported>();
  const named = new Map<string, Exported>();
  const imported = new Map<string, string>();
  const stars: string[] = [];

  for (const statement of statements) {
    const bindings = ts.isImportDeclaration(statement) && statement.importClause?.namedBindings;
    if (bindings && ts.isNamedImports(bindings)) {
      const specifier = specifierOf(statement) ?? "";
      for (const { name, propertyName = name } of bindings.elements) {
        imported.set(propertyName.text, specifier);
        if (propertyName.text === name.text) {
          locals.set(name.text, { kind: "passed on", specifier });
        }
      }
    }
    for (const name of declaredNames(statement)) {
      // A class may be merged with an interface or a namespace of its name.
      const local: Exported = ts.isClassDeclaration(statement)
        ? { kind: "class" }
        : locals.get(name) ?? OTHER;
      locals.set(name, local);
      if (isNamedExport(statement)) named.set(name, local);
    }
  }
  for (const statement of statements.filter(ts.isExportDeclaration)) {
    const { exportClause } = statement;
    const specifier = specifierOf(statement);
    if (exportClause === undefined) stars.push(specifier ?? "");
    else if (ts.isNamespaceExport(exportClause)) named.set(exportClause.name.text, OTHER);
    else {
      for (const { name, propertyName = name } of exportClause.elements) {
        const origin: Exported = specifier === undefined
          ? locals.get(name.text) ?? OTHER
          : { kind: "passed on", specifier };
        named.set(name.text, propertyName.text === name.text ? origin : OTHER);
        if (specifier !== undefined) imported.set(propertyName.text, specifier);
      }
    }
  }
  return { named, stars, imported };
}

export function specifierOf(node: ts.ImportDeclaration | ts.ExportDeclaration): string | undefined {
  const { moduleSpecifier } = node;
  return moduleSpecifier && ts.isStringLiteral(moduleSpecifier) ? moduleSpecifier.text : undefined;
}

function declaredNames(statement: ts.Statement): string[] {
  const declarations = ts.isVariableStatement(statement)
    ? statement.declarationList.declarations
    : ts.isClassDeclaration(statement) || ts.isFunctionDeclaration(statement) ||
        ts.isInterfaceDeclaration(statement) || ts.isTypeAliasDeclaration(statement) ||
        ts.isEnumDeclaration(statement) || ts.isModuleDeclaration(statement)
    ? [statement]
    : [];
  return declarations.flatMap(({ name }) => name && ts.isIdentifier(name) ? [name.text] : []);
}

function isNamedExport(statement: ts.Statement): boolean {
  const kinds = (ts.canHaveModifiers(statement) ? ts.getModifiers(statement) ?? [] : [])
    .map(({ kind }) => kind);
  return kinds.includes(ts.SyntaxKind.ExportKeyword) &&
    !kinds.includes(ts.SyntaxKind.DefaultKeyword);
}
