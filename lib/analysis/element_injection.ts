/** What a class asks of its element, where no provider of a testing module is in reach. */
import ts from "typescript";
import type { ClassFacts } from "./class_facts.ts";
import { optionsOf, textOf } from "./decorators.ts";
import { libraryOf } from "./symbol_origins.ts";

/** `tone`, for `new HostAttributeToken('tone')`. */
export function attributeOf(checker: ts.TypeChecker, token: ts.Node): string | undefined {
  const isAttribute = ts.isNewExpression(token) &&
    libraryOf(checker, token.expression) === "@angular/core#HostAttributeToken";
  return isAttribute ? textOf(token.arguments?.[0]) : undefined;
}

/** Present if a class cannot be built without an element: the attributes that it asks for. */
export function elementNeeds(
  checker: ts.TypeChecker,
  { chain }: ClassFacts,
): { readonly attributes: readonly string[] } | undefined {
  const attributes = new Set<string>();
  let isNeeded = false;
  const search = (node: ts.Node): void => {
    const [token, given] = ts.isCallExpression(node) && node.arguments.length > 0 &&
        ts.isIdentifier(node.expression) && node.expression.text === "inject"
      ? node.arguments
      : [];
    const attribute = token && attributeOf(checker, token);
    const options = optionsOf(given);
    if (attribute) attributes.add(attribute);
    isNeeded ||= (!!attribute || options.has("skipSelf")) && !options.has("optional");
    ts.forEachChild(node, search);
  };
  chain.forEach(search);
  return isNeeded ? { attributes: [...attributes] } : undefined;
}
