import ts from "typescript";
import { libraryOf } from "./symbol_origins.ts";

export interface Decorator {
  /** Its exported name, however the file imports it. */
  readonly name: string;
  /** The package that it comes from, or an empty string for the project's own. */
  readonly from: string;
  readonly args: readonly ts.Expression[];
}

export function decoratorsOf(checker: ts.TypeChecker, node: ts.Node): Decorator[] {
  const decorators = ts.canHaveDecorators(node) ? ts.getDecorators(node) ?? [] : [];
  return decorators.map(({ expression }) => {
    const call = ts.isCallExpression(expression) ? expression : undefined;
    const callee = call?.expression ?? expression;
    const [from, name] = (libraryOf(checker, callee) ?? `#${callee.getText()}`).split("#");
    return { name, from, args: call?.arguments ?? [] };
  });
}

/** The properties of an object literal, such as a decorator's metadata. */
export function optionsOf(node: ts.Expression | undefined): Map<string, ts.Expression> {
  const options = new Map<string, ts.Expression>();
  for (const property of node && ts.isObjectLiteralExpression(node) ? node.properties : []) {
    if (ts.isShorthandPropertyAssignment(property)) options.set(property.name.text, property.name);
    if (ts.isPropertyAssignment(property) && "text" in property.name) {
      options.set(property.name.text, property.initializer);
    }
  }
  return options;
}

export function textOf(node: ts.Expression | undefined): string | undefined {
  return node && ts.isStringLiteralLike(node) ? node.text : undefined;
}

export function hasModifier(node: ts.Declaration, flag: ts.ModifierFlags): boolean {
  return (ts.getCombinedModifierFlags(node) & flag) !== 0;
}
