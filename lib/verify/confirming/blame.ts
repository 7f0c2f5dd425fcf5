import ts from "typescript";
import { suitesAround, titlesDeclaredBy } from "./test_titles.ts";

/** The part of a spec that a place in its text belongs to. */
export type Blame =
  /** `fromEnd` counts the expectations after the one at fault, if one is. */
  | { readonly kind: "test"; readonly titles: readonly string[]; readonly fromEnd?: number }
  /** A member of the builder, an import or a table, which the tests with these titles use. */
  | { readonly kind: "shared"; readonly users: readonly (readonly string[])[] }
  /** The default of a double's member. */
  | { readonly kind: "default"; readonly variable: string; readonly member: string }
  | { readonly kind: "rest" };

/** Lines and columns start at 1. */
export function blame(file: ts.SourceFile, line: number, column: number): Blame {
  const starts = file.getLineStarts();
  const around = nodesAround(file, starts[Math.min(line, starts.length) - 1] + column - 1);
  const test = around.find((node) => titlesDeclaredBy(node));
  if (test && titlesOf(test).length > 1) return { kind: "shared", users: titlesOf(test) };
  if (test) {
    const body = around[around.indexOf(test) + 2];
    const statements: readonly ts.Node[] = body && ts.isBlock(body) ? body.statements : [];
    const index = statements.findIndex((statement) => around.includes(statement));
    const rest = statements.slice(index).filter((each) => /^expect\b/.test(each.getText()));
    const isExpectation = index >= 0 &&
      /^(expect\b|const actual)/.test(statements[index].getText());
    return {
      kind: "test",
      titles: titlesOf(test)[0],
      fromEnd: isExpectation ? rest.length - 1 : undefined,
    };
  }
  const name = around.find((node) => ts.isMethodDeclaration(node) || ts.isImportSpecifier(node))
    ?.name;
  const users = name ? testsIn(file).filter((each) => hasWord(each, name.getText())) : [];
  if (users.length > 0) return { kind: "shared", users: users.flatMap(titlesOf) };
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
  const titlesIn = (version: string): string[][] =>
    testsIn(parseSpec(path, version)).flatMap(titlesOf);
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
  if (titlesDeclaredBy(node)) return [node];
  const found: ts.Node[] = [];
  node.forEachChild((child) => void found.push(...testsIn(child)));
  return found;
}

function titlesOf(test: ts.Node): string[][] {
  return titlesDeclaredBy(test)!.map((title) => [...suitesAround(test), title]);
}

function hasWord(node: ts.Node, word: string): boolean {
  return node.getText().split(/[^\w$]+/).includes(word);
}
