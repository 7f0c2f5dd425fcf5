import ts from "typescript";
import type { ClassFacts, ClassMember } from "./class_facts.ts";
import { hasModifier } from "./decorators.ts";
import type { MemberOutline } from "./outline.ts";
import { shapeOf, valueOfFieldTree } from "./shape.ts";
import type { Trigger } from "./subject.ts";

/** The signature by which a test calls a member (its first overload), or sets it. */
export function signatureOf(
  checker: ts.TypeChecker,
  facts: ClassFacts,
  key: string,
): ts.Signature | undefined {
  const member = facts.members.get(key);
  if (member?.setter) return checker.getSignatureFromDeclaration(member.setter);
  return member && typeOf(checker, facts, member)?.getCallSignatures()[0];
}

/** A function's signature: the one it is annotated with, unless that type cannot be resolved. */
export function functionSignature(
  checker: ts.TypeChecker,
  symbol: ts.Symbol,
): ts.Signature | undefined {
  const node = symbol.valueDeclaration;
  const own = node && ts.isVariableDeclaration(node) ? node.initializer : undefined;
  return checker.getTypeOfSymbol(symbol).getCallSignatures()[0] ??
    (own && checker.getTypeAtLocation(own).getCallSignatures()[0]);
}

function typeOf(
  checker: ts.TypeChecker,
  facts: ClassFacts,
  member: ClassMember,
): ts.Type | undefined {
  const owner = member.static ? checker.getTypeOfSymbol(facts.type.symbol) : facts.type;
  const symbol = owner.getProperty(member.name);
  return symbol ? checker.getTypeOfSymbol(symbol) : member.type;
}

export function methodOutline(
  checker: ts.TypeChecker,
  name: string,
  signature: ts.Signature,
): MemberOutline {
  const returned = signature.getReturnType();
  const { variants } = shapeOf(checker, returned);
  return {
    name,
    kind: "method",
    static: false,
    async: variants.length === 1 && variants[0].kind === "promise",
    parameters: signature.parameters.map((parameter) => ({
      name: parameter.name,
      type: (parameter.valueDeclaration as ts.ParameterDeclaration | undefined)?.type?.getText() ??
        checker.typeToString(checker.getTypeOfSymbol(parameter)),
    })),
    returnType: checker.typeToString(returned),
  };
}

/** What a test can do with each member. `usedByView` opens a component's protected ones. */
export function triggersOf(
  checker: ts.TypeChecker,
  facts: ClassFacts,
  usedByView: (name: string) => boolean,
): Trigger[] {
  return [...facts.members.values()].flatMap((member): Trigger[] => {
    const { name, node } = member;
    if (member.private || hasModifier(node, ts.ModifierFlags.Abstract) || ts.isParameter(node)) {
      return [];
    }
    if (member.hidden && (member.static || !usedByView(name))) return [];
    const type = typeOf(checker, facts, member);
    const kind = shapeOf(checker, type).variants[0]?.kind;
    const traits = { static: member.static, hidden: member.hidden };
    // Writing a type out can cost more than all else that is asked of it.
    const property = (): MemberOutline => ({
      name,
      kind: "property",
      async: false,
      parameters: [],
      returnType: type ? checker.typeToString(type) : "unknown",
      ...traits,
    });
    if (ts.isAccessor(node)) {
      const kinds = [
        ...ts.isGetAccessor(node) ? ["read"] as const : [],
        ...member.setter ? ["set"] as const : [],
      ];
      const outline = property();
      return kinds.map((kind) => ({ kind, member: outline }));
    }
    const initializer = ts.isPropertyDeclaration(node) ? node.initializer : undefined;
    if (member.binding || (!initializer && !ts.isMethodDeclaration(node) && !member.featured)) {
      return [];
    }
    const [signature] = type?.getCallSignatures() ?? [];
    if (kind === "function" && signature) {
      // A function that a field merely holds is tested where it is written.
      const held = initializer && !ts.isFunctionLike(initializer) &&
        !ts.isCallExpression(initializer);
      return held || valueOfFieldTree(checker, type)
        ? []
        : [{ kind: "call", member: { ...methodOutline(checker, name, signature), ...traits } }];
    }
    const derived = member.featured || initializer && !ts.isNewExpression(initializer) &&
        !/^signal\b|\.as(Readonly|Observable)\(\)$/.test(initializer.getText());
    return derived && (kind === "stream" || kind === "signal")
      ? [{ kind: "read", member: property() }]
      : [];
  });
}
