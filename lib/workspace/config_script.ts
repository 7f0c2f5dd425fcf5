import ts from "typescript";

/** A JavaScript or TypeScript module as the body of a function. */
export interface ConfigScript {
  /** CommonJS that may use `await`, `__import` and `__meta`. */
  readonly body: string;
  /** What it imports before it runs. Imports of types are left out. */
  readonly imports: readonly string[];
}

/** Compiles a module. A fault in its syntax is a `SyntaxError` that gives the line. */
export function compileScript(path: string, text: string): ConfigScript {
  const imports: string[] = [];
  const script = transpile(text, /\.[cm]?ts$/.test(path) ? "config.ts" : "config.js", {
    compilerOptions: { module: ts.ModuleKind.Preserve },
  });
  const rewrite: ts.TransformerFactory<ts.SourceFile> = (context) => (source) => {
    for (const each of source.statements) {
      const isImport = ts.isImportDeclaration(each) || ts.isExportDeclaration(each);
      const specifier = isImport ? each.moduleSpecifier : undefined;
      if (specifier && ts.isStringLiteral(specifier)) imports.push(specifier.text);
    }
    // An ES module may make its own `require`, which must not hide the one that its imports use.
    const ownsRequire = /\b(const|let|var)\s+require\b/.test(script);
    const { createIdentifier, createCallExpression } = context.factory;
    const visit = (node: ts.Node): ts.Node => {
      if (ts.isMetaProperty(node) && node.name.text === "meta") return createIdentifier("__meta");
      if (ownsRequire && ts.isIdentifier(node) && node.text === "require") {
        return createIdentifier("__require");
      }
      const visited = ts.visitEachChild(node, visit, context);
      return ts.isCallExpression(visited) && visited.expression.kind === ts.SyntaxKind.ImportKeyword
        ? createCallExpression(createIdentifier("__import"), undefined, visited.arguments)
        : visited;
    };
    return ts.visitEachChild(source, visit, context);
  };
  const body = transpile(script, "config.js", {
    compilerOptions: { module: ts.ModuleKind.CommonJS },
    transformers: { before: [rewrite] },
  });
  // The block lets a module declare its own `__dirname`.
  return { body: `{${body.replace(/^#!.*/, "")}\n}`, imports };
}

function transpile(text: string, fileName: string, options: ts.TranspileOptions): string {
  const { outputText, diagnostics = [] } = ts.transpileModule(text, {
    ...options,
    fileName,
    reportDiagnostics: true,
    compilerOptions: { ...options.compilerOptions, target: ts.ScriptTarget.ES2022 },
  });
  if (diagnostics.length === 0) return outputText;
  const [{ messageText, start = 0 }] = diagnostics;
  const line = text.slice(0, start).split("\n").length;
  throw new SyntaxError(`line ${line}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`);
}
