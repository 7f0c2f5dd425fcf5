import ts from "typescript";
import { isProjectFile, moduleFile, resolveAlias } from "./symbol_origins.ts";

const READS_ENVIRONMENT = /\bprocess\.env\b(?!\??[.[])/;

export type Search<Found> = (checker: ts.TypeChecker, file: ts.SourceFile) => Found | undefined;

/**
 * Whether importing a file hands `process.env` as a whole to something, which is how projects
 * validate it. Such a file throws on import unless the variables are set.
 */
export const checksEnvironmentOnLoad: Search<boolean> = searchOnLoad((checker, file) =>
  file.statements.some((each) => checks(checker, each))
);

/** Widens a search of one file to the project's files that importing it loads, nearest first. */
export function searchOnLoad<Found>(search: Search<Found>): Search<Found> {
  const verdicts = new WeakMap<ts.SourceFile, Found | undefined>();
  // Through barrels, each source of a monorepo loads most of it.
  const searched = new WeakMap<ts.TypeChecker, Set<ts.SourceFile>>();
  return (checker, source) => {
    const inVain = searched.get(checker) ?? searched.set(checker, new Set()).get(checker)!;
    const files = new Set([source]);
    for (const file of files) {
      if (inVain.has(file)) continue;
      if (!verdicts.has(file)) verdicts.set(file, search(checker, file));
      if (verdicts.get(file)) return verdicts.get(file);
      for (const target of loadedBy(checker, file)) files.add(target);
    }
    for (const file of files) inVain.add(file);
  };
}

function loadedBy(checker: ts.TypeChecker, file: ts.SourceFile): ts.SourceFile[] {
  return file.statements.flatMap((statement) => {
    const imports = ts.isImportDeclaration(statement)
      ? !statement.importClause?.isTypeOnly
      : ts.isExportDeclaration(statement);
    const specifier = imports && (statement as ts.ImportDeclaration).moduleSpecifier;
    const target = specifier && moduleFile(checker, specifier);
    return target && isProjectFile(target) ? [target] : [];
  });
}

/** Searches the code that runs as a module loads, and the functions that it calls directly. */
function checks(checker: ts.TypeChecker, node: ts.Node): boolean {
  if (
    ts.isFunctionLike(node) || ts.isClassLike(node) || ts.isTypeNode(node) ||
    ts.isImportDeclaration(node)
  ) return false;
  if (ts.isCallExpression(node)) {
    if (node.arguments.some((arg) => arg.getText() === "process.env")) return true;
    const symbol = ts.isIdentifier(node.expression)
      ? checker.getSymbolAtLocation(node.expression)
      : undefined;
    const callee = symbol && resolveAlias(checker, symbol).valueDeclaration;
    if (
      callee && isProjectFile(callee.getSourceFile()) && READS_ENVIRONMENT.test(callee.getText())
    ) return true;
  }
  return ts.forEachChild(node, (child) => checks(checker, child)) ?? false;
}
