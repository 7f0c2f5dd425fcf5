import ts from "typescript";
import type { Naming } from "./naming.ts";
import type { TypeText } from "./reference.ts";
import { isKeyed } from "./shape.ts";

const MAX_DEPTH = 4;
const MAX_MEMBERS = 5;

const KEYWORDS = ts.TypeFlags.String | ts.TypeFlags.Number | ts.TypeFlags.Boolean |
  ts.TypeFlags.BigInt | ts.TypeFlags.Null | ts.TypeFlags.Undefined | ts.TypeFlags.Void |
  ts.TypeFlags.Never | ts.TypeFlags.Unknown | ts.TypeFlags.NonPrimitive | ts.TypeFlags.ESSymbol |
  ts.TypeFlags.BooleanLiteral | ts.TypeFlags.NumberLiteral;

/** A type as a spec can write it, or nothing if it cannot. `any` is written as `unknown`. */
export function typeText(naming: Naming, type: ts.Type, depth = 0): TypeText | undefined {
  if (depth > MAX_DEPTH) return undefined;
  const { checker } = naming;
  const list = (types: readonly ts.Type[], separator: string): TypeText | undefined =>
    joined(types.map((each) => typeText(naming, each, depth + 1)), separator);
  const named = (symbol: ts.Symbol, args: readonly ts.Type[]): TypeText | undefined => {
    const name = naming.globalName(symbol) ?? naming.ofSymbol(symbol);
    if (name === "Object") return ["object"];
    const shown = withoutDefaults(checker, symbol, args);
    if (!name || shown.length === 0) return name ? [name] : undefined;
    const text = list(shown, ", ");
    return text && [name, "<", ...text, ">"];
  };

  // A type that could not be resolved is also `any` here, but not to the project's compiler.
  if (type.flags & ts.TypeFlags.Any) return type.aliasSymbol && depth > 0 ? undefined : ["unknown"];
  if (type.flags & ts.TypeFlags.EnumLike) {
    const base = checker.getBaseTypeOfLiteralType(type);
    const owner = named(base.symbol, []);
    const single = base !== type && /^[a-z_$][\w$]*$/i.test(type.symbol.name);
    return owner && single ? [...owner, `.${type.symbol.name}`] : owner;
  }
  if (type.flags & KEYWORDS) return [checker.typeToString(type)];
  if (type.isStringLiteral()) return /^[\w -]*$/.test(type.value) ? [`'${type.value}'`] : undefined;
  if (isKeyed(type)) return ["Record<string, unknown>"];
  if (type.flags & ts.TypeFlags.TypeParameter) {
    const constraint = checker.getBaseConstraintOfType(type);
    return constraint && constraint !== type
      ? typeText(naming, constraint, depth + 1)
      : ["unknown"];
  }
  const alias = type.aliasSymbol && named(type.aliasSymbol, type.aliasTypeArguments ?? []);
  if (alias) return alias;
  if (type.isUnionOrIntersection()) {
    const members = [...new Set(type.types.map((each) => widenedInUnion(checker, type, each)))]
      .sort((a, b) => lateness(a) - lateness(b));
    if (members.length > MAX_MEMBERS) return undefined;
    return list(members, type.isUnion() ? " | " : " & ");
  }
  if (!(type.flags & ts.TypeFlags.Object)) return undefined;
  const { objectFlags } = type as ts.ObjectType;
  const args = objectFlags & ts.ObjectFlags.Reference
    ? checker.getTypeArguments(type as ts.TypeReference)
    : [];
  if (checker.isTupleType(type)) {
    const plain =
      !((type as ts.TupleTypeReference).target.combinedFlags & ~ts.ElementFlags.Required);
    const items = plain ? list(args, ", ") : undefined;
    return items && ["[", ...items, "]"];
  }
  if (checker.isArrayType(type)) {
    const item = list(args.slice(0, 1), "");
    const compound = item?.some((part) => part === " | " || part === " & ");
    return item && (compound ? ["(", ...item, ")[]"] : [...item, "[]"]);
  }
  if (type.symbol?.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface)) {
    if (objectFlags & ts.ObjectFlags.Anonymous) return undefined;
    const count = (type as ts.TypeReference).target?.typeParameters?.length ?? 0;
    return named(type.symbol, args.slice(0, count));
  }
  return literalText(naming, type, depth);
}

/** `null`, then `undefined`, go at the end of a union. */
function lateness({ flags }: ts.Type): number {
  return flags & ts.TypeFlags.Undefined ? 2 : flags & ts.TypeFlags.Null ? 1 : 0;
}

/** A union holds `boolean` and each enum as their separate members. */
function widenedInUnion(
  checker: ts.TypeChecker,
  union: ts.UnionOrIntersectionType,
  member: ts.Type,
): ts.Type {
  if (!(member.flags & (ts.TypeFlags.BooleanLiteral | ts.TypeFlags.EnumLiteral))) return member;
  const base = checker.getBaseTypeOfLiteralType(member);
  return base.isUnion() && base.types.every((each) => union.types.includes(each)) ? base : member;
}

function withoutDefaults(
  checker: ts.TypeChecker,
  symbol: ts.Symbol,
  args: readonly ts.Type[],
): readonly ts.Type[] {
  const declaration = symbol.declarations?.find((node) => "typeParameters" in node);
  const parameters = (declaration as ts.InterfaceDeclaration | undefined)?.typeParameters ?? [];
  let count = args.length;
  for (; count > 0; count--) {
    const fallback = parameters[count - 1]?.default;
    if (!fallback || checker.getTypeFromTypeNode(fallback) !== args[count - 1]) break;
  }
  // `unknown` cannot replace `any` where the parameter is constrained.
  return args.slice(0, count).map((arg, index) => {
    const constraint = parameters[index]?.constraint;
    return arg.flags & ts.TypeFlags.Any && constraint
      ? checker.getTypeFromTypeNode(constraint)
      : arg;
  });
}

function literalText(naming: Naming, type: ts.Type, depth: number): TypeText | undefined {
  const { checker } = naming;
  const properties = checker.getPropertiesOfType(type);
  if (type.getCallSignatures().length || type.getConstructSignatures().length) return undefined;
  const indexes = checker.getIndexInfosOfType(type);
  if (indexes.length === 1 && properties.length === 0) {
    const { keyType, type: valueType } = indexes[0];
    const parts = joined(
      [keyType, valueType].map((each) => typeText(naming, each, depth + 1)),
      ", ",
    );
    return parts && ["Record<", ...parts, ">"];
  }
  if (indexes.length || properties.length === 0 || properties.length > MAX_MEMBERS) {
    return undefined;
  }
  const members = joined(
    properties.map((property) => {
      const optional = (property.flags & ts.SymbolFlags.Optional) !== 0;
      const declared = checker.getTypeOfSymbol(property);
      const usable = /^[a-z_$][\w$]*$/i.test(property.name) && !(declared.flags & ts.TypeFlags.Any);
      const text = usable ? typeText(naming, declared, depth + 2) : undefined;
      const mark = optional ? "?" : "";
      const parts = optional && text?.at(-1) === "undefined" ? text.slice(0, -2) : text;
      return parts && [`${property.name}${mark}: `, ...parts];
    }),
    "; ",
  );
  return members && ["{ ", ...members, " }"];
}

function joined(parts: readonly (TypeText | undefined)[], separator: string): TypeText | undefined {
  if (parts.includes(undefined)) return undefined;
  return parts.flatMap((part, index) => index ? [separator, ...part!] : part!);
}
