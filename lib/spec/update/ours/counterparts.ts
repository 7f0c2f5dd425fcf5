import ts from "typescript";
import { type Piece, within } from "../../record/pieces.ts";
import { isAssignment, isValueUse, nodesOf, rootOf } from "../read/syntax.ts";
import { declarationOf } from "../read/variables.ts";
import type { StoredSpec } from "./stored_spec.ts";

/** The stored counterpart of each suite, holder and line of a new spec that has one. */
export function counterpartsOf(stored: StoredSpec, fresh: Piece): Map<Piece, Piece> {
  const found = new Map([[fresh, stored.root]]);
  const taken = new Set<Piece>();
  for (const piece of within(fresh).filter(({ kind }) => kind !== "test")) {
    const siblings = found.get(piece.parent!)?.children.filter((each) => !taken.has(each)) ?? [];
    const alike = siblings.filter(({ key }) => plain(key) === plain(piece.key));
    // A person's own hook or line may have come before ours.
    const own = piece.kind === "suite" && piece.parent === fresh
      ? stored.suiteOf(piece.title!)
      : alike.find((each) =>
        each.hash === piece.hash && stored.isOurs(each) && holdsOurs(stored, each)
      ) ??
        alike.find((each) => stored.isOurs(each) && holdsOurs(stored, each)) ??
        alike.find((each) => !isHook(each) || within(each).some((line) => stored.isOurs(line))) ??
        alike.find((each) => sharesLines(each, piece));
    if (!own || taken.has(own)) continue;
    found.set(piece, own);
    taken.add(own);
  }
  return found;
}

function plain(key: string): string {
  return key.replace(/ #\d+$/, "");
}

function holdsOurs(stored: StoredSpec, piece: Piece): boolean {
  return !isHook(piece) || !piece.body || piece.children.some((line) => stored.isOurs(line));
}

function sharesLines(a: Piece, b: Piece): boolean {
  return a.key.includes(" ") ||
    a.children.some(({ key }) => b.children.some((line) => line.key === key));
}

export function isHook({ key }: Piece): boolean {
  return /^(before|after)(Each|All)/.test(key);
}

/** The variables, function or class that a piece declares, or `.name` for a builder's property. */
export function declaredBy({ key, node }: Piece): string[] {
  if (key.startsWith(".")) return [plain(key)];
  if (!key.startsWith("const ")) return [];
  if (!ts.isVariableStatement(node)) return [plain(key).slice("const ".length)];
  return node.declarationList.declarations.flatMap(({ name }) =>
    ts.isIdentifier(name)
      ? name.text
      : nodesOf(name).filter(ts.isBindingElement).map((each) => each.name.getText())
  );
}

/** The variable that a line declares, sets or arranges. */
export function variableOf(piece: Piece): string | undefined {
  const { node, kind } = piece;
  if (kind !== "line" || piece.key.startsWith(".")) return undefined;
  if (!ts.isExpressionStatement(node)) return declaredBy(piece)[0];
  const { expression } = node;
  const isAssigned = ts.isCallExpression(expression) &&
    expression.expression.getText() === "Object.assign";
  const root = rootOf(
    isAssignment(expression) ? expression.left : isAssigned ? expression.arguments[0] : expression,
  );
  const declaration = declarationOf(root);
  return declaration && ts.isVariableDeclaration(declaration) ? root.getText() : undefined;
}

/** The names from outside that a piece uses, in the form of `declaredBy`. */
export function usedBy({ node, body }: Piece): string[] {
  const own = nodesOf(node).filter((each) => !body || each.end <= body.pos || each.pos >= body.end);
  return own.flatMap((each) => {
    if (ts.isBindingElement(each)) return `.${(each.propertyName ?? each.name).getText()}`;
    if (ts.isPropertyAccessExpression(each)) return `.${each.name.text}`;
    if (!ts.isIdentifier(each) || !(ts.isTypeNode(each.parent) || isValueUse(each))) return [];
    const declaration = declarationOf(each);
    return declaration && declaration.pos >= node.pos && declaration.end <= node.end
      ? []
      : each.text;
  });
}
