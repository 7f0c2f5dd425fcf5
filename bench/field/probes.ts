import MagicString from "magic-string";
import ts from "typescript";
import { hasModifier, lineOf } from "./syntax.ts";

/** A source file that says which of its lines and branches run, and those that can say so. */
export interface Probed {
  readonly text: string;
  readonly lines: readonly number[];
  /** Each as its line, `#` and its number in the file. */
  readonly branches: readonly string[];
}

// Angular's compiler accepts these only as the whole initialiser of a field.
const COMPILED_CALL =
  /^(input|model|output|outputFromObservable|(view|content)Child(ren)?)(\.required)?[<(]/;

/**
 * Adds a probe to each statement, expression-bodied arrow, field initialiser and branch of some
 * classes of one file. Each records its file and its name, so every runner is measured alike and
 * none needs a coverage package.
 */
export function addProbes(classes: readonly ts.ClassDeclaration[]): Probed {
  const source = classes[0].getSourceFile();
  const text = new MagicString(source.text);
  const lines = new Set<number>();
  const branches: string[] = [];
  const line = (node: ts.Node): string => (lines.add(lineOf(node)), `__ran('${lineOf(node)}')`);
  const branch = (node: ts.Node): string => {
    branches.push(`${lineOf(node)}#${branches.length}`);
    return `__ran('${branches.at(-1)}')`;
  };
  const wrap = (node: ts.Node, before: string, after: string): void => {
    text.appendRight(node.getStart(), before);
    text.prependLeft(node.end, after);
  };
  const visit = (node: ts.Node): void => {
    if (ts.isDecorator(node) || ts.isTypeNode(node)) return;
    if (ts.isIfStatement(node.parent) && ts.isStatement(node)) {
      const otherwise = node.parent.elseStatement ? "" : ` else { ${branch(node.parent)}; }`;
      wrap(node, `{ ${branch(node)}; `, ` }${otherwise}`);
    } else if (isOperand(node)) wrap(node, `(${branch(node)}, `, ")");
    if (isRunningStatement(node)) {
      if ("statements" in node.parent) wrap(node, `${line(node)}; `, "");
      else wrap(node, `{ ${line(node)}; `, " }");
    } else if (isRunningExpression(node)) wrap(node, `(${line(node)}, `, ")");
    if (ts.isCaseOrDefaultClause(node)) text.appendLeft(node.statements.pos, ` ${branch(node)};`);
    ts.forEachChild(node, visit);
  };
  classes.forEach((each) => each.members.forEach(visit));
  if (lines.size > 0) text.prepend("// @ts-nocheck\n").append(probeFunction(source.fileName));
  return { text: text.toString(), lines: [...lines], branches };
}

/** A branch that is an expression, as Istanbul counts them. */
function isOperand(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isConditionalExpression(parent)) {
    return node === parent.whenTrue || node === parent.whenFalse;
  }
  if (ts.isParameter(parent) || ts.isBindingElement(parent)) return node === parent.initializer;
  let inner = node;
  while (ts.isParenthesizedExpression(inner)) inner = inner.expression;
  return isLogical(parent) && node !== parent.operatorToken && !isLogical(inner);
}

function isLogical(node: ts.Node): node is ts.BinaryExpression {
  return ts.isBinaryExpression(node) && /^(&&|\|\||\?\?)$/.test(node.operatorToken.getText());
}

function isRunningStatement(node: ts.Node): boolean {
  if (!ts.isStatement(node) || ts.isLabeledStatement(node.parent)) return false;
  const declares = ts.isFunctionDeclaration(node) || ts.isInterfaceDeclaration(node) ||
    ts.isTypeAliasDeclaration(node);
  // Older compilers want `super()` to come first.
  return !declares && !ts.isBlock(node) && !ts.isEmptyStatement(node) &&
    !node.getText().startsWith("super(");
}

function isRunningExpression(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isArrowFunction(parent)) return parent.body === node && !ts.isBlock(node);
  return ts.isPropertyDeclaration(parent) && parent.initializer === node &&
    !hasModifier(parent, ts.ModifierFlags.Static) && !ts.isArrowFunction(node) &&
    !COMPILED_CALL.test(node.getText());
}

function probeFunction(file: string): string {
  return `
function __ran(place: string): void {
  const host = globalThis as any;
  const seen = host.__linesSeen || (host.__linesSeen = {});
  const mark = ${JSON.stringify(file)} + ':' + place;
  if (seen[mark]) return;
  seen[mark] = true;
  host.__scuriRecord(mark);
}
`;
}
