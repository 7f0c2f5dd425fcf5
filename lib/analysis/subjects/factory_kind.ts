import ts from "typescript";
import { type ClassFacts, classFacts, type ClassMember } from "../class_facts.ts";
import { hasModifier } from "../decorators.ts";
import type { Stage } from "../explore/scenario.ts";
import { parametersOf } from "../formal_parameters.ts";
import { get } from "../interpreter/access.ts";
import { apply } from "../interpreter/calls.ts";
import { symbolValue } from "../interpreter/module_values.ts";
import type { Run } from "../interpreter/run.ts";
import {
  native,
  type ObjectValue,
  UNDEFINED,
  UNKNOWN,
  type Value,
  variadic,
} from "../interpreter/value.ts";
import { functionSignature } from "../members.ts";
import { MIXIN } from "../models/libraries/nest_mixins.ts";
import { storeClass } from "../models/libraries/ngrx/signal_store.ts";
import { featureFacts } from "../store_facts.ts";
import type { Subject } from "../subject.ts";
import { libraryOf, symbolAt } from "../symbol_origins.ts";
import { variableName } from "../variable_name.ts";
import { readClass } from "./class_kind.ts";
import { asOptional, type Candidate, type SubjectKind } from "./kind.ts";

/** The class that a function declares and returns, as it is or through Nest's `mixin`. */
function returnedClass(
  checker: ts.TypeChecker,
  node: ts.Node,
): ts.ClassLikeDeclaration | undefined {
  const body = "body" in node ? node.body as ts.ConciseBody | undefined : undefined;
  const last = body && ts.isBlock(body)
    ? body.statements.findLast(ts.isReturnStatement)
    : undefined;
  let given: ts.Node | undefined = last?.expression ?? body;
  while (given) {
    if (ts.isAsExpression(given) || ts.isParenthesizedExpression(given)) given = given.expression;
    else if (ts.isCallExpression(given) && libraryOf(checker, given.expression) === MIXIN) {
      given = given.arguments[0];
    } else break;
  }
  const found = given && ts.isIdentifier(given)
    ? symbolAt(checker, given)?.valueDeclaration
    : given;
  const isInside = found && ts.findAncestor(found, (outer) => outer === node);
  return isInside && ts.isClassLike(found) ? found : undefined;
}

/** The facts of what a factory makes, with the members that its callers can see. */
function madeFacts({ symbol, value }: Candidate, checker: ts.TypeChecker): ClassFacts | undefined {
  const returned = ts.isFunctionLike(value) && functionSignature(checker, symbol)?.getReturnType();
  if (!returned) return undefined;
  const node = returnedClass(checker, value);
  if (!node) return featureFacts(checker, returned);
  const facts = classFacts(checker, node);
  const seen = (returned.isIntersection() ? returned.types : [returned])
    .flatMap((part) => part.getConstructSignatures()).map((each) => each.getReturnType());
  if (seen.length === 0 || hasModifier(node, ts.ModifierFlags.Abstract)) return undefined;
  const isSeen = (name: string): boolean => seen.some((type) => type.getProperty(name));
  const members = [...facts.members].filter(([, member]) => !member.static)
    .map(([name, member]): [string, ClassMember] => [
      name,
      isSeen(name) ? member : { ...member, hidden: true, internal: true, private: true },
    ]);
  // Tests have no name by which Angular could make it.
  const role = facts.role === "nest" || facts.role === "plain" ? facts.role : "directive";
  return { ...facts, role, metadata: new Map(), members: new Map(members) };
}

/** A class whose instances have what `members` has. */
function baseClass(run: Run, members?: Value): Value {
  const initialise = (instance: ObjectValue): Value => {
    if (members) instance.model = (name) => get(run, members, name);
    return UNDEFINED;
  };
  return { ...native(variadic(() => UNKNOWN)), initialise, member: () => undefined };
}

/** A function that makes a class, as a mixin does, or a signal store's feature. */
export const FACTORY: SubjectKind = {
  later: true,

  matches: (candidate, checker) =>
    [...madeFacts(candidate, checker)?.members.values() ?? []]
      .some((member) => member.featured || (!member.private && ts.isFunctionLike(member.node))),

  async read(candidate, surroundings): Promise<Subject | undefined> {
    const { checker } = surroundings.naming;
    const facts = madeFacts(candidate, checker)!;
    const isFeature = facts.chain.length === 0;
    const all = parametersOf(checker, functionSignature(checker, candidate.symbol));
    const parameters = all.slice(0, all.findLastIndex(({ defaulted }) => !defaulted) + 1)
      .map(({ name, type = checker.getAnyType() }) => {
        const [made] = (checker.getBaseConstraintOfType(type) ?? type).getConstructSignatures();
        const instance = made?.getReturnType();
        const isBare = instance?.getProperties().length === 0;
        return {
          name: variableName(name),
          type: isBare ? undefined : instance ?? type,
          base: !!made,
        };
      });
    const value: Stage["value"] = (run, dependencies) => {
      const args = parameters.map(({ name, type, base }) => {
        const given = type && dependencies.given(run, name, type);
        return base ? baseClass(run, given) : given!;
      });
      const made = apply(run, symbolValue(run, candidate.symbol), ...args);
      return isFeature ? storeClass(run, [made]) : made;
    };
    const args = parameters.map(({ name, type, base }) => ({ double: type && name, base }));
    const making = { by: "new", providable: false, factory: { args, isFeature } } as const;
    const subject = await readClass(candidate, surroundings, facts, { value, making });
    // Earlier versions tested the factory alone, and such a spec stays in step.
    return subject && asOptional(subject);
  },
};
