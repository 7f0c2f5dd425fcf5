import ts from "typescript";
import { reachOf } from "./suites.ts";
import { functionAround, keyOf, propertyOf, returnedBy } from "./syntax.ts";
import {
  type Declaration,
  declarationOf,
  nameOfFunction,
  receiverOf,
  resolved,
} from "./variables.ts";

/** A `setup()` function that returns an object with `build()`, as both versions of SCuri write. */
export interface Builder {
  readonly setup: Declaration;
  readonly callable: ts.SignatureDeclaration;
  readonly body: ts.Block;
  readonly literal: ts.ObjectLiteralExpression;
  /** The variable that holds the literal, which its methods return. */
  readonly variable?: string;
  readonly build: ts.ObjectLiteralElementLike;
}

export function buildersIn(nodes: readonly ts.Node[]): Builder[] {
  return nodes.filter(ts.isObjectLiteralExpression).flatMap((literal) => {
    const build = propertyOf(literal, "build");
    const callable = build && functionAround(literal);
    const setup = callable && nameOfFunction(callable);
    const { body } = (callable ?? {}) as { body?: ts.Node };
    if (!build || !callable || !setup || !body || !ts.isBlock(body)) return [];
    if (!returnedBy(callable).some((value) => resolved(value) === literal)) return [];
    return [{ setup, callable, body, literal, build, variable: receiverOf(literal)?.name.text }];
  });
}

const shared = new WeakMap<Builder, ReadonlySet<ts.Node>>();

/** What `setup().default()` runs for every test. */
export function sharedBy(builder: Builder): ReadonlySet<ts.Node> {
  const nodes = shared.get(builder) ??
    reachOf([builder.callable, propertyOf(builder.literal, "default") ?? builder.build]);
  shared.set(builder, nodes);
  return nodes;
}

/** Whether tests can take a variable of `setup()` from the builder, under its own name. */
export function exposes({ literal }: Builder, variable: Declaration): boolean {
  return literal.properties.some((property) => {
    if (keyOf(property) !== variable.name.text) return false;
    const [value] = ts.isPropertyAssignment(property)
      ? [property.initializer]
      : ts.isGetAccessor(property)
      ? returnedBy(property)
      : [property.name!];
    return value !== undefined && declarationOf(value) === variable;
  });
}
