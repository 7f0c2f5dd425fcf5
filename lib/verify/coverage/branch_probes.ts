import MagicString from "magic-string";
import ts from "typescript";

/** A source that tells the runner's scripts which of its branches run. */
export interface Instrumented {
  readonly text: string;
  /** The name of each branch, as a run reports it. */
  readonly branches: readonly string[];
}

const LOGICAL = /^(&&|\|\||\?\?)$/;

/**
 * Puts a probe on each branch as Istanbul counts them, and on the body of each function, which is
 * the only branch that many have. A probe changes no type. `id` starts the name of each branch.
 */
export function instrumented(path: string, source: string, id: string): Instrumented {
  const text = new MagicString(source);
  const branches: string[] = [];
  const probe = (): string =>
    `__scuriRan('${id}.${branches.push(`${id}.${branches.length}`) - 1}')`;
  const enclose = (node: ts.Node, [opening, closing]: readonly string[]): void => {
    text.appendRight(node.getStart(), opening).prependLeft(node.end, closing);
  };
  const visit = (node: ts.Node): void => {
    if (isLeftAlone(node)) return;
    const { parent } = node;
    if (ts.isIfStatement(parent) && parent.expression !== node) {
      const opening = `{ ${probe()}; `;
      enclose(node, [opening, parent.elseStatement ? " }" : ` } else { ${probe()}; }`]);
    } else if (ts.isBlock(node) && isCounted(parent)) {
      text.appendLeft(node.statements.pos, ` ${probe()};`);
    } else if (ts.isCaseOrDefaultClause(node)) text.appendLeft(node.statements.pos, ` ${probe()};`);
    else if (isAlternative(node)) enclose(node, [`(${probe()}, `, ")"]);
    node.forEachChild(visit);
  };
  ts.createSourceFile(path, source, ts.ScriptTarget.Latest, true).forEachChild(visit);
  // Code may also run where no test does, as in a runner's global set-up.
  const reporter = "function __scuriRan(branch: string): void {\n" +
    "  if ((globalThis as any).__scuriBranch) (globalThis as any).__scuriBranch(branch);\n}\n";
  return { text: `// @ts-nocheck\n${text.toString().replace(/^#!.*/, "")}\n${reporter}`, branches };
}

/** Angular's compiler reads these without running them, and knows no probes. */
function isLeftAlone(node: ts.Node): boolean {
  if (ts.isCallExpression(node)) return node.expression.getText() === "forwardRef";
  if (ts.isFunctionLike(node)) return /^ModuleWithProviders\b/.test(node.type?.getText() ?? "");
  return ts.isDecorator(node) || ts.isEnumDeclaration(node) ||
    (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node));
}

/** A constructor runs for every test, and older compilers want `super()` first in it. */
function isCounted(holder: ts.Node): boolean {
  return ts.isFunctionLike(holder) && !ts.isConstructorDeclaration(holder);
}

/** Whether an expression is one of several ways that the code may go. */
function isAlternative(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isArrowFunction(parent)) return parent.body === node;
  if (ts.isParameter(parent) || ts.isBindingElement(parent)) return parent.initializer === node;
  if (ts.isConditionalExpression(parent)) {
    return [parent.whenTrue, parent.whenFalse].some((each) => each === node);
  }
  const isLogical = (each: ts.Node): boolean =>
    ts.isParenthesizedExpression(each)
      ? isLogical(each.expression)
      : ts.isBinaryExpression(each) && LOGICAL.test(each.operatorToken.getText());
  return ts.isBinaryExpression(parent) && parent.operatorToken !== node && isLogical(parent) &&
    !isLogical(node);
}
