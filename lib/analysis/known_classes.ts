import ts from "typescript";
import { hasModifier } from "./decorators.ts";
import type { Naming } from "./naming.ts";
import type { KnownClass } from "./subject.ts";
import { isProjectFile, resolveAlias } from "./symbol_origins.ts";

/** The classes that a source declares or imports, and that its spec can import too. */
export function knownClasses(naming: Naming, source: ts.SourceFile): KnownClass[] {
  const { checker } = naming;
  const symbols = checker.getSymbolsInScope(source, ts.SymbolFlags.Alias)
    .concat(
      source.statements.filter(ts.isClassDeclaration)
        .flatMap(({ name }) => name && checker.getSymbolAtLocation(name) || []),
    );
  return symbols.filter((symbol) => symbol.declarations?.[0].getSourceFile() === source)
    .map((symbol) => resolveAlias(checker, symbol)).flatMap((symbol) => {
      const node = symbol.valueDeclaration;
      const reference = node && ts.isClassDeclaration(node) && naming.ofSymbol(symbol);
      if (!node || !reference) return [];
      const isHidden = ({ valueDeclaration: member }: ts.Symbol): boolean =>
        !!member && hasModifier(member, ts.ModifierFlags.NonPublicAccessibilityModifier);
      const hidden = isProjectFile(node.getSourceFile())
        ? checker.getDeclaredTypeOfSymbol(symbol).getProperties().filter(isHidden)
        : undefined;
      const name = (node as ts.ClassDeclaration).name?.text ?? reference.name;
      return [{ name, reference, hidden: hidden?.map((member) => member.name) }];
    });
}
