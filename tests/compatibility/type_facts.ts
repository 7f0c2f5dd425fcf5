import { join } from "node:path";
import ts from "typescript";

const OPTIONS: ts.CompilerOptions = {
  strict: true,
  noEmit: true,
  allowImportingTsExtensions: true,
  module: ts.ModuleKind.Preserve,
  target: ts.ScriptTarget.ES2022,
  types: [],
};

/**
 * The public types of a checkout, as a line for each member, parameter and alternative. So a
 * version that only adds to them still has every line.
 */
export function typeFacts(checkout: string): string[] {
  const entry = join(checkout, "mod.ts");
  const program = ts.createProgram([entry], OPTIONS);
  const checker = program.getTypeChecker();
  const exported = checker.getExportsOfModule(
    checker.getSymbolAtLocation(program.getSourceFile(entry)!)!,
  );
  const publicNames = new Map(exported.map((each) => [checker.getAliasedSymbol(each), each.name]));
  const isBuiltIn = (symbol?: ts.Symbol) =>
    symbol?.declarations?.some((node) => program.isSourceFileDefaultLibrary(node.getSourceFile()));

  function describe(path: string, type: ts.Type, open: readonly ts.Type[]): string[] {
    const name = publicNames.get(type.aliasSymbol ?? type.symbol);
    if (name && open.length > 0) return [`${path}: ${name}`];
    if (open.includes(type)) return [`${path}: itself`];
    const inner = (at: string, part: ts.Type) => describe(at, part, [...open, type]);
    if (type.isUnion()) return type.types.flatMap((part) => inner(path, part));
    if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) {
      return [`${path}: ${checker.typeToString(type)}`];
    }
    if (isBuiltIn(type.symbol) && !type.symbol.name.startsWith("__")) {
      const [item] = checker.getTypeArguments(type as ts.TypeReference);
      const holder = type.symbol.name.replace("Readonly", "");
      return item && /^(Array|Promise|Iterable)$/.test(holder)
        ? inner(`${path}<${holder}>`, item)
        : [`${path}: ${holder}`];
    }
    const signatures = [...type.getCallSignatures(), ...type.getConstructSignatures()];
    return [
      ...signatures.flatMap((signature) => [
        ...signature.parameters.flatMap((parameter, index) =>
          inner(`${path}(${index})`, checker.getTypeOfSymbol(parameter))
        ),
        `${path} needs ${signature.parameters.filter(isRequired).length} arguments`,
        ...inner(`${path}()`, signature.getReturnType()),
      ]),
      ...checker.getIndexInfosOfType(type).flatMap((index) => inner(`${path}[key]`, index.type)),
      ...type.getProperties().filter((member) => isPublic(member) && !isBuiltIn(member))
        .flatMap((member) => inner(`${path}.${member.name}`, checker.getTypeOfSymbol(member))),
    ];
  }

  function isRequired({ valueDeclaration }: ts.Symbol): boolean {
    return !checker.isOptionalParameter(valueDeclaration as ts.ParameterDeclaration);
  }

  return [...publicNames].flatMap(([symbol, name]) => [
    ...symbol.flags & ts.SymbolFlags.Value
      ? describe(`value ${name}`, checker.getTypeOfSymbol(symbol), [])
      : [],
    ...symbol.flags & ts.SymbolFlags.Type
      ? describe(`type ${name}`, checker.getDeclaredTypeOfSymbol(symbol), [])
      : [],
  ]);
}

function isPublic({ name, valueDeclaration }: ts.Symbol): boolean {
  if (/^(#|__|prototype$)/.test(name)) return false;
  const flags = valueDeclaration ? ts.getCombinedModifierFlags(valueDeclaration) : 0;
  return !(flags & ts.ModifierFlags.NonPublicAccessibilityModifier);
}
