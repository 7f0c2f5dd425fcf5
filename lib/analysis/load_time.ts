import ts from "typescript";
import { isProjectFile, moduleFile, resolveAlias } from "./symbol_origins.ts";

const READS_ENVIRONMENT = /\bprocess\.env\b(?!\??[.[])/;

const verdicts = new WeakMap<ts.SourceFile, boolean>();

/**
 * Whether importing a file hands `process.env` as a whole to something, which is how projects
 * validate it. Such a file throws on import unless the variables are set.
 */
export function checksEnvironmentOnLoad(checker: ts.TypeChecker, source: ts.SourceFile): boolean {
  for (const file of loadedWith(checker, source)) {
    if (!verdicts.has(file)) {
      verdicts.set(file, file.statements.some((each) => checks(checker, each)));
    }
    if (verdicts.get(file)) return true;
  }
  return false;
}

/** A source, and the project's files that importing it loads. */
export function* loadedWith(
  checker: ts.TypeChecker,
  source: ts.SourceFile,
): Generator<ts.SourceFile> {
  const files = new Set([source]);
  for (const file of files) {
    yield file;
    for (const statement of file.statements) {
      const imports = ts.isImportDeclaration(statement)
        ? !statement.importClause?.isTypeOnly
        : ts.isExportDeclaration(statement);
      const specifier = imports && (statement as ts.ImportDeclaration).moduleSpecifier;
      const target = specifier && moduleFile(checker, specifier);
      if (target && isProjectFile(target)) files.add(target);
    }
  }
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
