import ts from "typescript";
import { keyOf } from "../read/syntax.ts";

/** The properties of what a call such as `anArticle({ title })` makes, if it is of a spec's factory. */
export function entriesMadeBy(node: ts.Node): ts.ObjectLiteralElementLike[] | undefined {
  if (!ts.isCallExpression(node) || !ts.isIdentifier(node.expression)) return undefined;
  const { expression: { text }, arguments: [changes] } = node;
  const factory = node.getSourceFile().statements.filter(ts.isFunctionDeclaration).find((
    { name },
  ) => name?.text === text);
  const [first] = factory?.body?.statements ?? [];
  const made = first && ts.isReturnStatement(first) ? first.expression : undefined;
  if (
    !made || !ts.isObjectLiteralExpression(made) || !made.properties.some(ts.isSpreadAssignment)
  ) return undefined;
  if (changes && !ts.isObjectLiteralExpression(changes)) return undefined;
  const all = [...made.properties, ...changes?.properties ?? []].filter(({ name }) => name);
  return [...new Map(all.map((entry) => [keyOf(entry), entry])).values()];
}
