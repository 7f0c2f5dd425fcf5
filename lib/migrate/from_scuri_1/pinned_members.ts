import ts from "typescript";
import type { Tree } from "../../tree/tree.ts";
import { findAll } from "../changes/parse_source.ts";
import type { Edit } from "../findings.ts";
import type { Flavour } from "./helper_flavour.ts";

/**
 * A 1.x double leaves a field undefined and makes a spy of a getter. Ours cannot tell a field from
 * an arrow-function method, so it does the reverse. These edits write the 1.x value into each
 * `autoSpy(…)` whose field or getter the spec, or the code that it tests, may read.
 */
export function pinnedMembers(
  tree: Tree,
  checker: ts.TypeChecker,
  spec: ts.SourceFile,
  helper: string,
  { runner }: Flavour,
): Edit[] {
  const spy = runner === "jest" ? "jest.fn() as never" : "jasmine.createSpy() as never";
  const readers = readersOf(checker, spec).map((file) => ({
    file,
    template: tree.readText(file.fileName.replace(/\.ts$/, ".html")) ?? "",
  }));

  return findAll(spec, ts.isCallExpression).flatMap((call): Edit[] => {
    const [target, given] = call.arguments;
    if (target === undefined || !callsHelper(tree, checker, call, helper)) return [];
    const overrides = given && ts.isObjectLiteralExpression(given) ? given : undefined;
    const prototype = checker.getTypeAtLocation(target).getProperty("prototype");
    if (prototype === undefined || given !== overrides) return [];
    const type = checker.getTypeOfSymbol(prototype);
    const taken = overrides?.properties.map(({ name }) => name?.getText()) ?? [];

    const pins = type.getProperties().flatMap(({ name, valueDeclaration: member }) => {
      if (member === undefined || taken.includes(name) || !/^[\w$]+$/.test(name)) return [];
      if (ts.getCombinedModifierFlags(member) & ts.ModifierFlags.NonPublicAccessibilityModifier) {
        return [];
      }
      const isOwnGetter = ts.isAccessor(member) && member.parent === type.symbol.valueDeclaration;
      if (!isOwnGetter && !ts.isPropertyDeclaration(member) && !ts.isParameter(member)) return [];
      const read = new RegExp(`(?:\\.|[{,]\\s*|\\[['"])${name.replaceAll("$", "\\$")}(?![\\w$])`);
      const isRead = readers.some(({ file, template }) =>
        read.test(textOutside(file, member)) || read.test(template)
      );
      return isRead ? [`${name}: ${isOwnGetter ? spy : "undefined"}`] : [];
    }).join(", ");
    if (pins === "") return [];
    const start = overrides ? overrides.getStart() + 1 : target.end;
    return [{ start, end: start, text: overrides ? ` ${pins},` : `, { ${pins} }` }];
  });
}

function callsHelper(
  tree: Tree,
  checker: ts.TypeChecker,
  call: ts.CallExpression,
  helper: string,
): boolean {
  const declaration = checker.getResolvedSignature(call)?.declaration;
  // An alias that only the runner's config maps does not resolve here.
  if (declaration === undefined) return call.expression.getText() === "autoSpy";
  return tree.realPath(declaration.getSourceFile().fileName) === tree.realPath(helper);
}

/** A spec and the project's files that it imports, through barrels and base classes too. */
function readersOf(checker: ts.TypeChecker, spec: ts.SourceFile): ts.SourceFile[] {
  const found = new Set([spec]);
  for (const file of found) {
    const names = file === spec
      ? file.statements.filter(ts.isImportDeclaration).flatMap((s) => findAll(s, ts.isIdentifier))
      : file.statements.filter(ts.isClassDeclaration)
        .flatMap(({ heritageClauses }) => heritageClauses?.[0].types ?? [])
        .map(({ expression }) => expression);
    for (const name of names) {
      const symbol = checker.getSymbolAtLocation(name);
      const isAlias = symbol !== undefined && (symbol.flags & ts.SymbolFlags.Alias) !== 0;
      const origin = isAlias ? checker.getAliasedSymbol(symbol).valueDeclaration : undefined;
      const source = origin?.getSourceFile();
      if (source && !source.isDeclarationFile && !/\bfunction autoSpy\b/.test(source.text)) {
        found.add(source);
      }
    }
  }
  return [...found];
}

/** A class's use of its own member does not count, as none of its code runs in a double. */
function textOutside(file: ts.SourceFile, member: ts.Declaration): string {
  const owner = member.getSourceFile() === file && ts.findAncestor(member, ts.isClassLike);
  return owner ? file.text.slice(0, owner.pos) + file.text.slice(owner.end) : file.text;
}
