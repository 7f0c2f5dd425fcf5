import MagicString from "magic-string";
import ts from "typescript";
import { type Census, lineageOf, type SourceClass } from "../../bench/field/census.ts";
import { specOf } from "../../bench/field/files.ts";
import { findAll, lineOf } from "../../bench/field/syntax.ts";

/** A call on an injected dependency, and the source file as it would be without it. */
export interface Mutant {
  readonly file: string;
  readonly line: number;
  /** What is called, such as `this.cart.submit`. */
  readonly callee: string;
  readonly text: string;
  /** The specs that should notice: the file's own, and those of the classes that inherit the call. */
  readonly witnesses: readonly string[];
}

/**
 * One mutant for each call on a dependency, by syntax alone. A dependency is the result of
 * `inject…()`, or a constructor parameter of one of the subjects.
 */
export function findMutants(census: Census, subjects: readonly SourceClass[]): Mutant[] {
  const lineages = census.classes.map((each) => lineageOf(each, census.classes));
  const built = new Set(
    lineages.filter(([own]) => subjects.includes(own)).flat().map(({ node }) => node),
  );
  const injected = (node: ts.ParameterDeclaration | ts.PropertyDeclaration): boolean =>
    ts.isParameter(node)
      ? built.has(node.parent.parent as ts.ClassDeclaration) && hasObjectType(node)
      : isInject(node.initializer);

  return census.sources.flatMap((source) =>
    findAll(source, ts.isCallExpression).flatMap((call) => {
      const owner = ts.findAncestor(call, ts.isClassDeclaration);
      const lineage = lineages.find(([own]) => own.node === owner) ?? [];
      const fields = lineage.flatMap(({ node }) => fieldsOf(node)).filter(injected);
      if (!callsDependency(call, new Set(fields.map((field) => field.name.getText())))) return [];
      const heirs = lineages.filter((each) => each.some(({ node }) => node === owner));
      return [{
        file: source.fileName,
        line: lineOf(call),
        callee: call.expression.getText().replace(/\s+/g, ""),
        text: withoutCall(call),
        witnesses: [...new Set([source.fileName, ...heirs.map(([own]) => own.file)])].map(specOf),
      }];
    })
  );
}

/** Splits mutants into as few groups as it can, such that no spec witnesses two of one group. */
export function batchMutants(mutants: readonly Mutant[]): Mutant[][] {
  const batches: Mutant[][] = [];
  for (const mutant of mutants) {
    const clashes = (other: Mutant): boolean =>
      other.witnesses.some((spec) => mutant.witnesses.includes(spec));
    const free = batches.find((batch) => !batch.some(clashes));
    if (free) free.push(mutant);
    else batches.push([mutant]);
  }
  return batches;
}

function fieldsOf(node: ts.ClassDeclaration): (ts.ParameterDeclaration | ts.PropertyDeclaration)[] {
  return [
    ...node.members.filter(ts.isPropertyDeclaration),
    ...node.members.filter(ts.isConstructorDeclaration).flatMap((each) => [...each.parameters]),
  ];
}

function hasObjectType({ type }: ts.ParameterDeclaration): boolean {
  return type !== undefined && !/^(string|number|boolean)\b|\[\]$/.test(type.getText());
}

function isInject(node: ts.Node | undefined): boolean {
  return node !== undefined && ts.isCallExpression(node) &&
    /^inject([A-Z]\w*)?$/.test(node.expression.getText());
}

function callsDependency(call: ts.CallExpression, fields: ReadonlySet<string>): boolean {
  let head: ts.Expression = call.expression;
  for (; ts.isPropertyAccessExpression(head) || ts.isNonNullExpression(head);) {
    if (ts.isPropertyAccessExpression(head) && head.expression.kind === ts.SyntaxKind.ThisKeyword) {
      return fields.has(head.name.text);
    }
    head = head.expression;
  }
  if (!ts.isIdentifier(head)) return isInject(head);
  const declaration = declarationOf(head);
  if (declaration === undefined) return false;
  return isInject(declaration.initializer) ||
    (ts.isConstructorDeclaration(declaration.parent) && fields.has(head.text));
}

function declarationOf(
  name: ts.Identifier,
): ts.VariableDeclaration | ts.ParameterDeclaration | undefined {
  for (let scope: ts.Node = name; scope.parent; scope = scope.parent) {
    const declared = ts.isFunctionLike(scope)
      ? [...scope.parameters]
      : ts.isBlock(scope)
      ? scope.statements.filter(ts.isVariableStatement)
        .flatMap((each) => [...each.declarationList.declarations])
      : [];
    const found = declared.find((each) => each.name.getText() === name.text);
    if (found) return found;
  }
  return undefined;
}

/**
 * The call stays in the text, on a branch that never runs, so that every type stays as it was.
 * A statement that starts with the call goes whole: `undefined.subscribe()` would be too easy to catch.
 */
function withoutCall(call: ts.CallExpression): string {
  let chain: ts.Node = call;
  while (continuesChain(chain)) chain = chain.parent;
  const whole = ts.isExpressionStatement(chain.parent) || ts.isOptionalChain(call);
  const removed = whole ? chain : call;
  const statement = ts.findAncestor(removed, ts.isExpressionStatement);
  // In code without semicolons, a leading bracket would continue the line above.
  const guard = statement?.getStart() === removed.getStart() && "statements" in statement.parent;
  return new MagicString(call.getSourceFile().text)
    .appendLeft(removed.getStart(), `${guard ? ";" : ""}((false as boolean) ? `)
    .appendRight(removed.end, " : undefined!)")
    .toString();
}

function continuesChain(node: ts.Node): boolean {
  const { parent } = node;
  return (ts.isPropertyAccessExpression(parent) || ts.isElementAccessExpression(parent) ||
    ts.isCallExpression(parent) || ts.isNonNullExpression(parent) ||
    ts.isAwaitExpression(parent) || ts.isVoidExpression(parent)) && parent.expression === node;
}
