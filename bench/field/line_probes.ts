import MagicString from "magic-string";
import ts from "typescript";
import { hasModifier, lineOf } from "./syntax.ts";

/** A source file that says which of its lines run, and the lines that can say so. */
export interface Probed {
  readonly text: string;
  readonly lines: readonly number[];
}

// Angular's compiler accepts these only as the whole initialiser of a field.
const COMPILED_CALL =
  /^(input|model|output|outputFromObservable|(view|content)Child(ren)?)(\.required)?[<(]/;

/**
 * Adds a probe to each statement, expression-bodied arrow and field initialiser of some classes of
 * one file. Each records `file:line`, so every runner is measured alike and none needs a coverage package.
 */
export function addProbes(classes: readonly ts.ClassDeclaration[]): Probed {
  const source = classes[0].getSourceFile();
  const text = new MagicString(source.text);
  const lines = new Set<number>();
  const wrap = (node: ts.Node, before: string, between: string, after: string): void => {
    lines.add(lineOf(node));
    text.appendRight(node.getStart(), `${before}__line(${lineOf(node)})${between}`);
    text.prependLeft(node.end, after);
  };
  const visit = (node: ts.Node): void => {
    if (ts.isDecorator(node) || ts.isTypeNode(node)) return;
    if (isRunningStatement(node)) {
      if ("statements" in node.parent) wrap(node, "", "; ", "");
      else wrap(node, "{ ", "; ", " }");
    } else if (isRunningExpression(node)) wrap(node, "(", ", ", ")");
    ts.forEachChild(node, visit);
  };
  classes.forEach((each) => each.members.forEach(visit));
  if (lines.size > 0) text.append(probeFunction(source.fileName));
  return { text: text.toString(), lines: [...lines] };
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
function __line(line: number): void {
  const host = globalThis as any;
  const seen = host.__linesSeen || (host.__linesSeen = {});
  const mark = ${JSON.stringify(file)} + ':' + line;
  if (seen[mark]) return;
  seen[mark] = true;
  host.__scuriRecord(mark);
}
`;
}
