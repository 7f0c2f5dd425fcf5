/** `declare global` and `declare module` in a project's sources, which apply without an import. */
import ts from "typescript";
import { FileError } from "../errors.ts";
import type { Tree } from "../tree/tree.ts";
import { memoize } from "../workspace/memoize.ts";
import type { Project } from "../workspace/project.ts";
import { walk } from "../workspace/walk.ts";
import { isProjectFile } from "./symbol_origins.ts";

/** The names that a source uses, and that nothing in its program declares. */
export function undeclaredNames(checker: ts.TypeChecker, source: ts.SourceFile): Set<string> {
  const names = new Set<string>();
  const isMissing = (name: ts.Node): boolean => {
    const symbol = checker.getSymbolAtLocation(name);
    return !symbol?.declarations?.length && !/^(globalThis|const)$/.test(name.getText());
  };
  // Only a type that is written out is asked for, since to infer one takes long.
  const lacks = (owner: ts.Identifier, name: string): boolean => {
    const node = checker.getSymbolAtLocation(owner)?.valueDeclaration;
    const written = node && (ts.isParameter(node) || ts.isVariableDeclaration(node)) && node.type;
    const type = written && checker.getTypeFromTypeNode(written);
    const file = type && (type.isIntersection() ? type.types[0] : type).symbol?.declarations?.[0];
    return !!file && !isProjectFile(file.getSourceFile()) && !checker.getPropertyOfType(type, name);
  };
  const visit = (node: ts.Node): void => {
    if (ts.isTypeReferenceNode(node) && ts.isIdentifier(node.typeName)) {
      if (isMissing(node.typeName)) names.add(node.typeName.text);
    } else if (ts.isPropertyAccessExpression(node) || ts.isCallExpression(node)) {
      const { expression: owner } = node;
      if (ts.isIdentifier(owner) && isMissing(owner)) names.add(owner.text);
      else if (ts.isIdentifier(owner) && "name" in node && lacks(owner, node.name.text)) {
        names.add(node.name.text);
      }
    }
    ts.forEachChild(node, visit);
  };
  visit(source);
  return names;
}

function namesDeclaredIn(path: string, text: string): Set<string> {
  const file = ts.createSourceFile(path, text, ts.ScriptTarget.Latest);
  const names = new Set<string>();
  const visit = (node: ts.Node): void => {
    const { name } = node as ts.NamedDeclaration;
    if (name && ts.isIdentifier(name)) names.add(name.text);
    if (!ts.isTypeElement(node)) ts.forEachChild(node, visit);
  };
  const blocks = file.statements.filter(ts.isModuleDeclaration)
    .filter(({ name, flags }) =>
      ts.isStringLiteral(name) || flags & ts.NodeFlags.GlobalAugmentation
    );
  if (ts.isExternalModule(file)) blocks.forEach(visit);
  return names;
}

/** Finds the sources of a project that declare some names. It reads them once, when first asked. */
export function augmentationsIn(tree: Tree): (project: Project, names: Set<string>) => string[] {
  const declarers = memoize((root: string) =>
    [...walk(tree, root, { enter: () => true })]
      .filter((path) => /(?<!\.(d|spec|test))\.[cm]?ts$/.test(path))
      .flatMap((path) => {
        const text = readable(tree, path);
        return /^declare (global|module)\b/m.test(text)
          ? [{ path, declared: namesDeclaredIn(path, text) }]
          : [];
      })
  );
  return ({ sourceRoot }, names) =>
    (names.size > 0 && tree.isFolder(sourceRoot) ? declarers(sourceRoot) : [])
      .filter(({ declared }) => [...names].some((name) => declared.has(name)))
      .map(({ path }) => path);
}

/** Another file that cannot be read is no fault of the source's. */
function readable(tree: Tree, path: string): string {
  try {
    return tree.readText(path) ?? "";
  } catch (error) {
    if (error instanceof FileError) return "";
    throw error;
  }
}
