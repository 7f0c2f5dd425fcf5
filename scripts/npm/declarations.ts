import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { posix } from "node:path";
import type TypeScript from "typescript";
import { memoize } from "../../lib/workspace/memoize.ts";

// An import would first scan all of the compiler's text for its exports.
const ts: typeof TypeScript = createRequire(import.meta.url)("typescript");

/** One name of a module: a declaration of its own, or one that it takes from elsewhere. */
interface Part {
  readonly name: string;
  readonly text: string;
  /** The names of the same module that it mentions. */
  readonly uses: readonly string[];
  readonly origin?: { readonly specifier: string; readonly name: string };
}

/**
 * The declarations of a module's exports and of the types that they reach, by path. Each file is
 * read alone, which JSR's rule of explicit types allows, and which takes no type check.
 */
export function declarations(entry: string): Record<string, string> {
  const partsOf = memoize((path: string) => declare(path).statements.flatMap(split));
  const kept = new Map<string, Set<Part>>();

  function keep(path: string, name: string): void {
    const own = kept.get(path) ?? new Set();
    kept.set(path, own);
    for (const part of partsOf(path).filter((each) => each.name === name && !own.has(each))) {
      own.add(part);
      for (const used of part.uses) keep(path, used);
      if (part.origin === undefined) continue;
      const { specifier, name } = part.origin;
      if (!specifier.startsWith(".")) {
        throw new Error(`${path}: a public type needs ${specifier}, which users may not have.`);
      }
      keep(posix.join(posix.dirname(path), specifier), name);
    }
  }

  for (const { name } of partsOf(entry)) keep(entry, name);
  return Object.fromEntries([...kept].map(([path, own]) => [
    path.replace(/\.ts$/, ".d.ts"),
    [...partsOf(path).filter((part) => own.has(part)).map(({ text }) => text), "export {};\n"]
      .join("\n"),
  ]));
}

function declare(path: string): TypeScript.SourceFile {
  const { outputText, diagnostics = [] } = ts.transpileDeclaration(readFileSync(path, "utf8"), {
    fileName: path,
    reportDiagnostics: true,
    compilerOptions: { target: ts.ScriptTarget.ES2022, strict: true },
  });
  if (diagnostics.length > 0) {
    throw new Error(`${path}: ${ts.flattenDiagnosticMessageText(diagnostics[0].messageText, " ")}`);
  }
  return ts.createSourceFile(path, outputText, ts.ScriptTarget.Latest, true);
}

function split(statement: TypeScript.Statement): Part[] {
  if (ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement)) {
    return passedOn(statement);
  }
  const declared: readonly TypeScript.Node[] = ts.isVariableStatement(statement)
    ? statement.declarationList.declarations
    : [statement];
  const uses: string[] = [];
  const visit = (node: TypeScript.Node): void => {
    if (ts.isTypeReferenceNode(node)) uses.push(node.typeName.getText().split(".")[0]);
    if (ts.isTypeQueryNode(node)) uses.push(node.exprName.getText().split(".")[0]);
    if (ts.isExpressionWithTypeArguments(node)) uses.push(node.expression.getText().split(".")[0]);
    ts.forEachChild(node, visit);
  };
  visit(statement);
  return declared.map((node) => ({
    name: ts.getNameOfDeclaration(node as TypeScript.Declaration)?.getText() ?? "",
    text: statement.getFullText().trim(),
    uses,
  }));
}

/** An import or a re-export, as one statement for each name. */
function passedOn(statement: TypeScript.ImportDeclaration | TypeScript.ExportDeclaration): Part[] {
  const specifier = statement.moduleSpecifier?.getText().slice(1, -1);
  const from = specifier === undefined ? "" : ` from "${specifier.replace(/\.ts$/, ".js")}"`;
  const isImport = ts.isImportDeclaration(statement);
  const list = isImport ? statement.importClause?.namedBindings : statement.exportClause;
  const isType = isImport ? statement.importClause?.isTypeOnly : statement.isTypeOnly;
  const keyword = (isImport ? "import" : "export") + (isType ? " type" : "");
  const whole = [isImport && statement.importClause?.name, list && "name" in list && list.name];
  return [
    ...whole.flatMap((name) =>
      name && specifier !== undefined
        ? [{ name: name.text, text: "", uses: [], origin: { specifier, name: "default" } }]
        : []
    ),
    ...(list && "elements" in list ? list.elements : []).map((element) => {
      const name = (element.propertyName ?? element.name).text;
      return {
        name: element.name.text,
        text: `${keyword} { ${element.getText()} }${from};`,
        uses: specifier === undefined ? [name] : [],
        origin: specifier === undefined ? undefined : { specifier, name },
      };
    }),
  ];
}
