import ts from "typescript";
import { resolveModule } from "./module_resolution.ts";
import type { Project, RunnerName } from "./project.ts";
import type { ProjectFiles } from "./project_files.ts";

const NEEDED = [
  "autoSpy",
  "stub",
  "inTurn",
  "collect",
  "collectErrors",
  "settle",
  "implement",
  "stubClass",
];

/** What each runner's helper cannot do without: a global of that name, or an import. */
const SIGNS: Readonly<Record<string, RunnerName>> = {
  vi: "vitest",
  vitest: "vitest",
  jest: "jest",
  "@jest/globals": "jest",
  jasmine: "jasmine",
};

/** Why a project's specs cannot use the helper at a path, or undefined when they can. */
export function helperFault(
  files: ProjectFiles,
  project: Project,
  path: string,
): string | undefined {
  const exported = new Set<string>();
  const runners = new Set<RunnerName>();
  let bringsJest = false;
  const queue = new Set([path]);
  for (const file of queue) {
    const source = ts.createSourceFile(
      file,
      files.tree.readText(file) ?? "",
      { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: ts.JSDocParsingMode.ParseNone },
    );
    for (const statement of source.statements) {
      for (const name of exportedNames(statement)) exported.add(name);
      const specifier = reexported(statement);
      const target = specifier && resolveModule(files, project, specifier, file);
      if (target) queue.add(target);
    }
    collectRunners(source, runners);
    bringsJest ||= /@jest\/globals|import\.meta\.jest/.test(source.text);
  }
  const missing = NEEDED.filter((name) => !exported.has(name));
  if (missing.length > 0) return `does not export ${missing.join(" or ")}`;
  const { name, importsJest } = project.runner;
  if (importsJest && runners.has("jest") && !bringsJest) {
    return "needs a global jest, which ES modules do not have";
  }
  return runners.size === 0 || runners.has(name)
    ? undefined
    : `is for ${[...runners][0]}, not ${name}`;
}

function exportedNames(statement: ts.Statement): string[] {
  if (ts.isExportDeclaration(statement)) {
    const clause = statement.exportClause;
    return clause && ts.isNamedExports(clause) ? clause.elements.map((e) => e.name.text) : [];
  }
  const modifiers = ts.canHaveModifiers(statement) ? ts.getModifiers(statement) ?? [] : [];
  if (!modifiers.some(({ kind }) => kind === ts.SyntaxKind.ExportKeyword)) return [];
  if (ts.isFunctionDeclaration(statement)) return statement.name ? [statement.name.text] : [];
  if (!ts.isVariableStatement(statement)) return [];
  return statement.declarationList.declarations
    .flatMap(({ name }) => ts.isIdentifier(name) ? [name.text] : []);
}

/** The module of an `export … from` that may pass the helper on, as a barrel does. */
function reexported(statement: ts.Statement): string | undefined {
  if (!ts.isExportDeclaration(statement)) return undefined;
  const { moduleSpecifier, exportClause } = statement;
  const relevant = exportClause === undefined || exportedNames(statement).includes("autoSpy");
  return relevant && moduleSpecifier && ts.isStringLiteral(moduleSpecifier)
    ? moduleSpecifier.text
    : undefined;
}

function collectRunners(node: ts.Node, runners: Set<RunnerName>): void {
  if ((ts.isIdentifier(node) || ts.isStringLiteral(node)) && Object.hasOwn(SIGNS, node.text)) {
    runners.add(SIGNS[node.text]);
  }
  ts.forEachChild(node, (child) => collectRunners(child, runners));
}
