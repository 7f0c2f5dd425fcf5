import ts from "typescript";
import type { ClassFacts, ClassMember } from "./class_facts.ts";
import { isProjectFile } from "./symbol_origins.ts";

/** Whether a type is that of a signal store's instance, or of a `signalState`. */
export function stateSourceIn(type: ts.Type): ts.Symbol | undefined {
  return type.getProperties().find(({ name }) => name.startsWith("__@STATE_SOURCE"));
}

/** The type of each entry of a signal store's state. */
export function stateOf(checker: ts.TypeChecker, store: ts.Type): Map<string, ts.Type | undefined> {
  const valueOf = (signal: ts.Type): ts.Type | undefined =>
    signal.getCallSignatures()[0]?.getReturnType();
  const source = checker.getTypeOfSymbol(stateSourceIn(store)!);
  // Up to version 19, the whole state was one signal.
  const whole = valueOf(source);
  return new Map(
    (whole ?? source).getProperties().map((entry) => {
      const type = checker.getTypeOfSymbol(entry);
      return [entry.name, whole ? type : valueOf(type)];
    }),
  );
}

/** A member that a feature or a library adds has no declaration in a class, so it gets an empty one. */
export function undeclaredMember(
  name: string,
  traits: Partial<ClassMember>,
): [string, ClassMember] {
  const node = ts.factory.createPropertyDeclaration([], name, undefined, undefined, undefined);
  const open = { hidden: false, internal: false, private: false, static: false };
  return [name, { name, node, ...open, readonly: true, signal: false, ...traits }];
}

function membersFrom(
  checker: ts.TypeChecker,
  state: ReadonlyMap<string, ts.Type | undefined>,
  others: readonly ts.Symbol[],
): [string, ClassMember][] {
  const entries = [...state].map(([name, type]) => undeclaredMember(name, { state: { type } }));
  const added = others.filter(({ name }) => !state.has(name)).map((symbol) =>
    undeclaredMember(symbol.name, {
      type: checker.getTypeOfSymbol(symbol),
      featured: symbol.declarations?.some((node) => isProjectFile(node.getSourceFile())),
    })
  );
  return [...entries, ...added].filter(([name]) => !name.startsWith("_"));
}

/** The members that a class has from its features, if it is a signal store. */
export function storeMembers(checker: ts.TypeChecker, type: ts.Type): [string, ClassMember][] {
  if (!stateSourceIn(type)) return [];
  return membersFrom(checker, stateOf(checker, type), type.getProperties());
}

function factsOf(type: ts.Type, members: [string, ClassMember][]): ClassFacts {
  const node = ts.factory.createClassExpression([], undefined, undefined, undefined, []);
  return { node, type, chain: [], role: "service", metadata: new Map(), members: new Map(members) };
}

/** The facts of a store that no class declares. */
export function storeFacts(checker: ts.TypeChecker, instance: ts.Type): ClassFacts {
  return factsOf(instance, storeMembers(checker, instance));
}

/** Those of a store that has one feature alone. Nothing, if that feature needs others. */
export function featureFacts(checker: ts.TypeChecker, feature: ts.Type): ClassFacts | undefined {
  const [input, output] = feature.aliasTypeArguments ?? [];
  if (feature.aliasSymbol?.name !== "SignalStoreFeature" || !output) return undefined;
  const partsOf = (result: ts.Type, ...names: string[]): ts.Symbol[] =>
    names.flatMap((name) => result.getProperty(name) ?? [])
      .flatMap((part) => checker.getTypeOfSymbol(part).getProperties());
  if (partsOf(input, "state", "props", "computed", "methods").length > 0) return undefined;
  const state = partsOf(output, "state")
    .map((entry) => [entry.name, checker.getTypeOfSymbol(entry)] as const);
  const others = partsOf(output, "props", "computed", "methods");
  return factsOf(checker.getAnyType(), membersFrom(checker, new Map(state), others));
}

/** Whether a file hands a store of this type to a function that looks for its real state. */
export function needsRealStore(checker: ts.TypeChecker, type: ts.Type, file: ts.Node): boolean {
  const search = (node: ts.Node): boolean | undefined =>
    (ts.isCallExpression(node) && /\b(patch|get|watch)State$/.test(node.expression.getText()) &&
      node.arguments.length > 0 && checker.getTypeAtLocation(node.arguments[0]) === type) ||
    ts.forEachChild(node, search);
  return !!stateSourceIn(type) && !!search(file);
}
