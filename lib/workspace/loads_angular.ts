import ts from "typescript";
import { ScuriError } from "../errors.ts";
import { dirname, join } from "../tree/path.ts";
import { foldersUp } from "./folders_up.ts";
import { objectAt, valueAt } from "./json.ts";
import { memoize } from "./memoize.ts";
import { resolveModule } from "./module_resolution.ts";
import type { Project } from "./project.ts";
import type { ProjectFiles } from "./project_files.ts";

/** A project file by its path, or a package by its specifier. */
export type Module = { readonly specifier: string } | { readonly path: string };

const importsByProject = new WeakMap<Project, (path: string) => Module[]>();

/** Whether a module, imported from a file, loads Angular at run time, however indirectly. */
export function loadsAngular(
  files: ProjectFiles,
  project: Project,
  from: string,
  start: Module,
): boolean {
  const moduleAt = (specifier: string, importer: string): Module => {
    const path = specifier.startsWith("@angular/")
      ? undefined
      : resolveModule(files, project, specifier, importer);
    return path === undefined || /\.d\.[cm]?ts$/.test(path) ? { specifier } : { path };
  };
  const importsOf = importsByProject.get(project) ??
    memoize((path: string) =>
      runtimeImports(files, project, path).map((specifier) => moduleAt(specifier, path))
    );
  importsByProject.set(project, importsOf);

  const paths = new Set<string>();
  const isAngular = (module: Module): boolean => {
    if ("specifier" in module) return isBuiltOnAngular(files, from, module.specifier);
    paths.add(module.path);
    return false;
  };
  if (isAngular("path" in start ? start : moduleAt(start.specifier, from))) return true;
  for (const path of paths) if (importsOf(path).some(isAngular)) return true;
  return false;
}

function isBuiltOnAngular(files: ProjectFiles, from: string, specifier: string): boolean {
  const name = /^(?:@[^/]+\/)?[^./][^/]*/.exec(specifier)?.[0];
  if (name === undefined) return false;
  if (name.startsWith("@angular/")) return true;
  const manifest = foldersUp(dirname(from)).filter((folder) => files.has(folder, "node_modules/"))
    .map((folder) => files.json(join(folder, "node_modules", name, "package.json")))
    .find((found) => found !== undefined);
  return ["peerDependencies", "dependencies"]
    .flatMap((section) => Object.keys(objectAt(manifest, section)))
    .some((other) =>
      other.startsWith("@angular/") &&
      valueAt(manifest, "peerDependenciesMeta", other, "optional") !== true
    );
}

/** The specifiers that are left once the compiler has dropped the imports of types. */
function runtimeImports(files: ProjectFiles, project: Project, path: string): string[] {
  let text = "";
  try {
    text = files.tree.readText(path) ?? "";
  } catch (error) {
    // The analysis has warned of a file that cannot be read.
    if (!(error instanceof ScuriError)) throw error;
  }
  const source = ts.createSourceFile(path, text, {
    languageVersion: ts.ScriptTarget.Latest,
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
  });
  const values = namesOfValues(source);
  const keepsAll = project.compilerOptions.verbatimModuleSyntax === true;
  return source.statements.flatMap((statement) => {
    const specifier = loadedBy(statement, keepsAll ? undefined : values);
    return specifier && ts.isStringLiteral(specifier) ? [specifier.text] : [];
  });
}

/** Without `values`, only what is marked `type` as a whole is dropped. */
function loadedBy(node: ts.Statement, values?: ReadonlySet<string>): ts.Expression | undefined {
  if (ts.isImportEqualsDeclaration(node) && ts.isExternalModuleReference(node.moduleReference)) {
    const isUsed = !node.isTypeOnly && (values?.has(node.name.text) ?? true);
    return isUsed ? node.moduleReference.expression : undefined;
  }
  if (ts.isExportDeclaration(node) && !node.isTypeOnly) {
    const list = node.exportClause;
    const areTypes = list && ts.isNamedExports(list) && list.elements.every((e) => e.isTypeOnly);
    return values && areTypes ? undefined : node.moduleSpecifier;
  }
  if (!ts.isImportDeclaration(node) || node.importClause?.isTypeOnly) return undefined;
  if (!node.importClause || !values) return node.moduleSpecifier;
  const { name, namedBindings: list } = node.importClause;
  const names = list && ts.isNamedImports(list)
    ? list.elements.filter((each) => !each.isTypeOnly).map((each) => each.name)
    : [list?.name];
  return [name, ...names].some((each) => each && values.has(each.text))
    ? node.moduleSpecifier
    : undefined;
}

/** The names that a file mentions outside its types and imports. */
function namesOfValues(source: ts.SourceFile): Set<string> {
  const names = new Set<string>();
  const nodes: ts.Node[] = [source];
  for (const node of nodes) {
    const isType = (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)) ||
      ts.isInterfaceDeclaration(node) ||
      ((ts.isExportDeclaration(node) || ts.isExportSpecifier(node)) && node.isTypeOnly) ||
      (ts.isHeritageClause(node) && node.token === ts.SyntaxKind.ImplementsKeyword);
    if (isType || ts.isImportDeclaration(node) || ts.isImportEqualsDeclaration(node)) continue;
    if (ts.isIdentifier(node)) names.add(node.text);
    else if (ts.isPropertyAccessExpression(node)) nodes.push(node.expression);
    else ts.forEachChild(node, (child) => void nodes.push(child));
  }
  return names;
}
