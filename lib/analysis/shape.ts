import ts from "typescript";
import { isProjectFile, packageOf } from "./symbol_origins.ts";
import type { Live, Primitive } from "./test_values.ts";

/** One kind of value that a type allows. An absent `type` or `element` means `any`. */
export type Variant =
  & { readonly type?: ts.Type }
  & (
    | { readonly kind: "any" | "object" | "function" | "string" | "number" | "bigint" }
    | { readonly kind: "literal"; readonly value: Primitive; readonly member?: ts.Declaration }
    | { readonly kind: "array" | "promise" | "signal"; readonly element?: ts.Type }
    | { readonly kind: "tuple"; readonly elements: readonly ts.Type[] }
    | {
      readonly kind: "stream";
      readonly form: "observable" | "subject" | "subclass";
      readonly element?: ts.Type;
    }
    | { readonly kind: "built"; readonly class: string }
    | { readonly kind: "live"; readonly by: Live; readonly element?: ts.Type }
  );

/** A type, reduced to what is needed to build a sample of it. */
export interface Shape {
  /** In order of preference, without `null` and `undefined`. */
  readonly variants: readonly Variant[];
  readonly nullish: readonly (null | undefined)[];
}

const ANY: Shape = { variants: [{ kind: "any" }], nullish: [undefined] };

/** Built-in classes whose instances cannot be faked by their properties. */
const BUILT = new Set([
  "Date",
  "RegExp",
  "Map",
  "ReadonlyMap",
  "Set",
  "ReadonlySet",
  "URL",
  "URLSearchParams",
  "Blob",
  "File",
  "FormData",
  "Buffer",
  "Uint8Array",
  "ArrayBuffer",
]);

const PREFERENCE: readonly Variant["kind"][] = [
  "string",
  "number",
  "literal",
  "bigint",
  "array",
  "tuple",
  "object",
  "built",
  "stream",
  "promise",
  "signal",
  "function",
  "any",
];

const shapes = new WeakMap<ts.Type, Shape>();

export function shapeOf(checker: ts.TypeChecker, type: ts.Type | undefined): Shape {
  if (!type) return ANY;
  let shape = shapes.get(type);
  if (!shape) shapes.set(type, shape = classify(checker, type));
  return shape;
}

/** The compiler's own way to drop `null` would turn a type parameter into an object type. */
export function withoutNullish(checker: ts.TypeChecker, type: ts.Type): ts.Type {
  if (!type.isUnion()) return type;
  const rest = type.types.filter(({ flags }) =>
    !(flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined))
  );
  return rest.length === 1 ? rest[0] : checker.getNonNullableType(type);
}

/** The stream that can stand in for a subclass of `Observable`, such as an `EventEmitter`. */
export function asStream(checker: ts.TypeChecker, type: ts.Type | undefined): Variant | undefined {
  const emitter = ["EventEmitter", "ReplaySubject", "AsyncSubject", "OutputEmitterRef"].includes(
    type?.symbol?.name ?? "",
  );
  if (!type || !emitter || !type.getProperty("subscribe")) return undefined;
  return { kind: "stream", type, form: "subclass", element: argumentsOf(checker, type)[0] };
}

/** The promise that can stand in for a library's query, as Prisma's and Mongoose's are awaited. */
export function asPromise(checker: ts.TypeChecker, type: ts.Type | undefined): Variant | undefined {
  const { variants } = shapeOf(checker, type);
  const query = variants.length === 1 && variants[0].kind === "object" && variants[0].type;
  if (!query || !query.getProperty("then")) return undefined;
  const element = checker.getAwaitedType(query);
  return element && element !== query ? { kind: "promise", type: query, element } : undefined;
}

export function isNever(type: ts.Type | undefined): boolean {
  return type !== undefined && (type.flags & ts.TypeFlags.Never) !== 0;
}

/** Whether a variant is only ever an empty list or a silent stream, as `of([])` is typed. */
function isHollow(checker: ts.TypeChecker, variant: Variant, depth = 0): boolean {
  if (!("element" in variant) || !variant.element || depth > 1) return false;
  const inner = libraryVariant(checker, variant.element);
  return isNever(variant.element) || (!!inner && isHollow(checker, inner, depth + 1));
}

/** For a signal form's `FieldTree`: the type of its value. */
export function valueOfFieldTree(checker: ts.TypeChecker, type?: ts.Type): ts.Type | undefined {
  const state = type?.getCallSignatures()[0]?.getReturnType();
  const value = state?.getProperty("errorSummary") && state.getProperty("value");
  return value && checker.getTypeOfSymbol(value).getCallSignatures()[0]?.getReturnType();
}

/** Whether a type says nothing about its values. */
export function isUntyped(checker: ts.TypeChecker, type: ts.Type | undefined): boolean {
  return shapeOf(checker, type).variants[0]?.kind === "any";
}

/** Whether no literal is sure to have a type: it is branded, or its name cannot be resolved here. */
export function isOpaque(type: ts.Type | undefined): boolean {
  if (!type) return false;
  if (type.flags & ts.TypeFlags.Any) return type.aliasSymbol !== undefined;
  return type.isIntersection() &&
    type.types.some((part) =>
      part.getProperties().length > 0 && part.flags & ts.TypeFlags.Object
    ) &&
    type.types.some(({ flags }) => flags & (ts.TypeFlags.StringLike | ts.TypeFlags.NumberLike));
}

/** Whether a variant has room for a primitive. */
export function holds(variant: Variant, value: Primitive): boolean {
  return variant.kind === "literal"
    ? variant.value === value
    : [typeof value, "any"].includes(variant.kind);
}

/** A spec writes a constraint in the place of an `any` argument, so its samples must keep to that. */
export function typeOfProperty(checker: ts.TypeChecker, property: ts.Symbol): ts.Type {
  const type = checker.getTypeOfSymbol(property);
  if (!(type.flags & ts.TypeFlags.Any) || !property.valueDeclaration) return type;
  const declared = checker.getTypeAtLocation(property.valueDeclaration);
  return (declared.isTypeParameter() && checker.getBaseConstraintOfType(declared)) || type;
}

/** Whether a type parameter has no constraint, and its owner speaks of its keys. */
export function isKeyed(type: ts.Type): boolean {
  const node = type.isTypeParameter() ? type.symbol?.declarations?.[0] : undefined;
  if (!node || !ts.isTypeParameterDeclaration(node) || node.constraint) return false;
  const search = (inner: ts.Node): boolean | undefined =>
    (ts.isTypeOperatorNode(inner) && inner.operator === ts.SyntaxKind.KeyOfKeyword &&
      ts.isTypeReferenceNode(inner.type) && ts.isIdentifier(inner.type.typeName) &&
      inner.type.typeName.text === node.name.text) ||
    (!ts.isBlock(inner) && ts.forEachChild(inner, search));
  return isProjectFile(node.getSourceFile()) && !!search(node.parent);
}

/** For `keyof T`, or a type parameter that extends it: a key that a sample of `T` may have. */
function keyShape(checker: ts.TypeChecker, type: ts.Type): Shape | undefined {
  const node = type.isTypeParameter() ? type.symbol?.declarations?.[0] : undefined;
  const bound = node && ts.isTypeParameterDeclaration(node) && node.constraint
    ? checker.getTypeFromTypeNode(node.constraint)
    : type;
  if (!bound.isIndexType()) return undefined;
  const [first] = checker.getBaseConstraintOfType(bound.type)?.getProperties() ?? [];
  const variant: Variant = first ? { kind: "literal", value: first.name } : { kind: "string" };
  return { variants: [variant], nullish: [] };
}

/** For `T[K]`, where `K` is a type parameter: the type under one key, by default `K`'s first. */
export function entryType(
  checker: ts.TypeChecker,
  type: ts.Type,
  key?: Primitive,
): ts.Type | undefined {
  if (!(type.flags & ts.TypeFlags.IndexedAccess)) return undefined;
  const { objectType, indexType } = type as ts.IndexedAccessType;
  const [first] = shapeOf(checker, indexType).variants;
  const name = key ?? (first?.kind === "literal" ? first.value : undefined);
  const property = name !== undefined && checker.getApparentType(objectType).getProperty(`${name}`);
  return property ? checker.getTypeOfSymbol(property) : undefined;
}

function classify(checker: ts.TypeChecker, given: ts.Type): Shape {
  if (isKeyed(given)) return { variants: [{ kind: "object" }], nullish: [] };
  const key = keyShape(checker, given);
  if (key) return key;
  const entry = entryType(checker, given);
  if (entry) return shapeOf(checker, entry);
  const generic = given.flags & ts.TypeFlags.InstantiableNonPrimitive;
  const type = generic ? checker.getBaseConstraintOfType(given) : given;
  if (
    !type || type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.TypeParameter)
  ) {
    return generic ? { ...ANY, nullish: [] } : ANY;
  }
  const variants: Variant[] = [];
  const nullish: (null | undefined)[] = [];
  for (const member of type.isUnion() ? type.types : [type]) {
    if (member.flags & ts.TypeFlags.Null) nullish.unshift(null);
    else if (member.flags & (ts.TypeFlags.VoidLike | ts.TypeFlags.Never)) nullish.push(undefined);
    else if (member.flags & ts.TypeFlags.InstantiableNonPrimitive || member.isIndexType()) {
      variants.push(...shapeOf(checker, member).variants);
    } else variants.push(variantOf(checker, member));
  }
  const rank = (variant: Variant): number =>
    PREFERENCE.indexOf(variant.kind) +
    ((variant.kind === "literal" && !variant.value) || isHollow(checker, variant) ? 0.5 : 0);
  return { variants: variants.sort((a, b) => rank(a) - rank(b)), nullish };
}

function variantOf(checker: ts.TypeChecker, type: ts.Type): Variant {
  const { flags } = type;
  if (type.isStringLiteral() || type.isNumberLiteral()) {
    const member = flags & ts.TypeFlags.EnumLiteral ? type.symbol.valueDeclaration : undefined;
    return { kind: "literal", type, value: type.value, member };
  }
  if (flags & ts.TypeFlags.BooleanLiteral) {
    return { kind: "literal", type, value: checker.typeToString(type) === "true" };
  }
  if (flags & ts.TypeFlags.TemplateLiteral) {
    const { texts, types } = type as ts.TemplateLiteralType;
    const hole = (index: number): string => {
      if (index === types.length) return "";
      return types[index].flags & ts.TypeFlags.StringLike ? "text" : "1";
    };
    return { kind: "literal", type, value: texts.map((text, at) => text + hole(at)).join("") };
  }
  if (flags & ts.TypeFlags.StringLike) return { kind: "string", type };
  if (flags & ts.TypeFlags.NumberLike) return { kind: "number", type };
  if (flags & ts.TypeFlags.BigIntLike) return { kind: "bigint", type };
  if (flags & ts.TypeFlags.ESSymbolLike) return { kind: "built", type, class: "Symbol" };
  if (checker.isTupleType(type)) {
    const { minLength } = (type as ts.TupleTypeReference).target;
    return { kind: "tuple", type, elements: argumentsOf(checker, type).slice(0, minLength) };
  }
  return libraryVariant(checker, type) ?? structuralVariant(checker, type);
}

function argumentsOf(checker: ts.TypeChecker, type: ts.Type): readonly ts.Type[] {
  const reference = (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference;
  return type.flags & ts.TypeFlags.Object && reference
    ? checker.getTypeArguments(type as ts.TypeReference)
    : [];
}

function libraryVariant(checker: ts.TypeChecker, type: ts.Type): Variant | undefined {
  const file = type.symbol?.declarations?.[0]?.getSourceFile();
  if (!file?.isDeclarationFile) return undefined;
  const { name } = type.symbol;
  const from = packageOf(file);
  const [element] = argumentsOf(checker, type);
  if (from === "rxjs") {
    if (name === "Observable") return { kind: "stream", type, form: "observable", element };
    if (name === "Subject" || name === "BehaviorSubject") {
      return { kind: "stream", type, form: "subject", element };
    }
  }
  if (ts.isExternalModule(file) && from !== "@types/node") return undefined;
  if (["Array", "ReadonlyArray", "Iterable", "ArrayLike"].includes(name)) {
    return { kind: "array", type, element };
  }
  if (name === "Promise" || name === "PromiseLike") return { kind: "promise", type, element };
  if (name === "Function") return { kind: "function", type };
  return BUILT.has(name) ? { kind: "built", type, class: name.replace("Readonly", "") } : undefined;
}

/** An interface that adds data to an array, as `TemplateStringsArray` does. */
export function isListWithExtras(checker: ts.TypeChecker, type: ts.Type): boolean {
  const { flags = 0, members } = type.symbol ?? {};
  return (flags & ts.SymbolFlags.Interface) !== 0 && checker.isArrayLikeType(type) &&
    !checker.isArrayType(type) &&
    [...members?.values() ?? []].every((member) => !(member.flags & ts.SymbolFlags.Method));
}

function structuralVariant(checker: ts.TypeChecker, type: ts.Type): Variant {
  const [signature] = type.getCallSignatures();
  if (signature) {
    const isSignal = type.getProperties().some(({ name }) => name.startsWith("__@SIGNAL"));
    return isSignal
      ? { kind: "signal", type, element: signature.getReturnType() }
      : { kind: "function", type };
  }
  if (isListWithExtras(checker, type)) {
    return { kind: "array", type, element: type.getNumberIndexType() };
  }
  if (type.isIntersection()) {
    // A branded primitive, or an Observable with metadata, behaves as its first part.
    const parts = type.types.map((part) => shapeOf(checker, part).variants[0]);
    const part = parts.find((each) => each && !["object", "any"].includes(each.kind));
    if (part) return { ...part, type };
  }
  return { kind: "object", type };
}
