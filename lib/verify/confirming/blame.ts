import ts from "typescript";

/** The part of a spec that a place in its text belongs to. */
export type Blame =
  /** `fromEnd` counts the expectations after the one at fault, if one is. */
  | { readonly kind: "test"; readonly titles: readonly string[]; readonly fromEnd?: number }
  /** A member of the builder or an import, which the tests with these titles use. */
  | { readonly kind: "shared"; readonly users: readonly (readonly string[])[] }
  /** The default of a double's member. */
  | { readonly kind: "default"; readonly variable: string; readonly member: string }
  | { readonly kind: "rest" };

const TEST = /^(it|test)$/;

/** Lines and columns start at 1. */
export function blame(file: ts.SourceFile, line: number, column: number): Blame {
  const starts = file.getLineStarts();
  const around = nodesAround(file, starts[Math.min(line, starts.length) - 1] + column - 1);
  const test = around.find((node) => titleOf(node, TEST) !== undefined);
  if (test) {
    const body = around[around.indexOf(test) + 2];
    const statements: readonly ts.Node[] = body && ts.isBlock(body) ? body.statements : [];
    const index = statements.findIndex((statement) => around.includes(statement));
    const rest = statements.slice(index).filter((each) => /^expect\b/.test(each.getText()));
    const isExpectation = index >= 0 &&
      /^(expect\b|const actual)/.test(statements[index].getText());
    return {
      kind: "test",
      titles: titlesOf(test),
      fromEnd: isExpectation ? rest.length - 1 : undefined,
    };
  }
  const name = around.find((node) => ts.isMethodDeclaration(node) || ts.isImportSpecifier(node))
    ?.name;
  const users = name ? testsIn(file).filter((each) => hasWord(each, name.getText())) : [];
  if (users.length > 0) return { kind: "shared", users: users.map(titlesOf) };
  return defaultAt(around) ?? { kind: "rest" };
}

/** `api.load.mockReturnValue(…)`, or an entry of `const api = autoSpy(Api, { … })`. */
function defaultAt(around: readonly ts.Node[]): Blame | undefined {
  const declaration = around.find(ts.isVariableDeclaration);
  const entry = around.find(ts.isPropertyAssignment);
  if (declaration && entry) {
    return { kind: "default", variable: declaration.name.getText(), member: entry.name.getText() };
  }
  const statement = around.findLast(ts.isExpressionStatement)?.getText() ?? "";
  const [, variable, member] = /^([\w$]+)\s*\.([\w$]+)\s*\./.exec(statement) ?? [];
  return member === undefined ? undefined : { kind: "default", variable, member };
}

export function parseSpec(path: string, text: string): ts.SourceFile {
  return ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true);
}

/** The titles of the tests that a spec has gained, each after those of its `describe` blocks. */
export function newTitles(
  { path, text, before = "" }: { path: string; text: string; before?: string },
): string[][] {
  const titlesIn = (version: string): string[][] => testsIn(parseSpec(path, version)).map(titlesOf);
  const old = new Set(titlesIn(before).map((titles) => JSON.stringify(titles)));
  return titlesIn(text).filter((titles) => !old.has(JSON.stringify(titles)));
}

/** From the outermost. */
function nodesAround(node: ts.Node, position: number): ts.Node[] {
  const inner = node.forEachChild((child) =>
    child.getStart() <= position && position < child.end ? child : undefined
  );
  return inner ? [inner, ...nodesAround(inner, position)] : [];
}

function testsIn(node: ts.Node): ts.Node[] {
  if (titleOf(node, TEST) !== undefined) return [node];
  const found: ts.Node[] = [];
  node.forEachChild((child) => void found.push(...testsIn(child)));
  return found;
}

function titleOf(node: ts.Node, word: RegExp): string | undefined {
  if (!ts.isCallExpression(node) || !word.test(node.expression.getText())) return undefined;
  const [title] = node.arguments;
  return title && ts.isStringLiteralLike(title) ? title.text : undefined;
}

function titlesOf(node: ts.Node): string[] {
  const title = titleOf(node, /^(it|test|describe)$/);
  return [...node.parent ? titlesOf(node.parent) : [], ...title === undefined ? [] : [title]];
}

function hasWord(node: ts.Node, word: string): boolean {
  return node.getText().split(/[^\w$]+/).includes(word);
}
