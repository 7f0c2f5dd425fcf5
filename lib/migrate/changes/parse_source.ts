import ts from "typescript";
import { unparsable, type UserFile } from "../unparsable.ts";

/** A TypeScript file on its own: enough to say which declaration a name in it refers to. */
export interface Source extends UserFile {
  readonly ast: ts.SourceFile;
  /** Made on first use. */
  checker(): ts.TypeChecker;
}

const ALONE: ts.CompilerOptions = {
  noLib: true,
  noResolve: true,
  types: [],
  target: ts.ScriptTarget.Latest,
};

export function parseLeniently({ path, text }: UserFile): ts.SourceFile {
  const options = {
    languageVersion: ts.ScriptTarget.Latest,
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
  };
  return ts.createSourceFile(path, text, options, true);
}

/** Parses a file, and throws a `FileError` at its first syntax error. */
export function parseSource(file: UserFile): Source {
  const ast = parseLeniently(file);
  const program = ts.createProgram([file.path], ALONE, {
    getSourceFile: (path) => path === file.path ? ast : undefined,
    fileExists: (path) => path === file.path,
    readFile: () => undefined,
    writeFile: () => {},
    getDefaultLibFileName: () => "lib.d.ts",
    getCurrentDirectory: () => "/",
    getCanonicalFileName: (path) => path,
    useCaseSensitiveFileNames: () => true,
    getNewLine: () => "\n",
  });
  const [error] = program.getSyntacticDiagnostics(ast);
  if (error !== undefined) {
    throw unparsable(file, error.start, ts.flattenDiagnosticMessageText(error.messageText, " "));
  }
  return { ...file, ast, checker: () => program.getTypeChecker() };
}

/** Every node under a root that passes a test, in the order of the text. */
export function findAll<Found extends ts.Node>(
  root: ts.Node,
  test: (node: ts.Node) => node is Found,
): Found[] {
  const found: Found[] = [];
  // A long chain of `+` nests deeper than the call stack allows.
  const pending = [root];
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    if (test(node)) found.push(node);
    ts.forEachChild(node, (child) => void pending.push(child));
  }
  return found.sort((a, b) => a.pos - b.pos);
}

/** An expression without the parentheses and assertions around it. */
export function unwrapped(node: ts.Expression): ts.Expression {
  return ts.isParenthesizedExpression(node) || ts.isAssertionExpression(node) ||
      ts.isSatisfiesExpression(node) || ts.isNonNullExpression(node)
    ? unwrapped(node.expression)
    : node;
}

/** The last name of what is called: `b` in `a.b()`. */
export function calleeName({ expression }: ts.CallExpression): string {
  if (ts.isPropertyAccessExpression(expression)) return expression.name.text;
  return ts.isIdentifier(expression) ? expression.text : "";
}
