import ts from "typescript";
import { readText } from "./files.ts";
import { hasModifier, parse } from "./syntax.ts";

/** An export of the application, as its syntax shows it. The generator has no say in this. */
export interface SourceSubject {
  readonly file: string;
  readonly name: string;
}

export interface SourceClass extends SourceSubject {
  readonly node: ts.ClassDeclaration;
  /** Whether Angular or Nest builds it. Modules, entities and the like have no behaviour to test. */
  readonly decorated: boolean;
  readonly base: string | undefined;
  /** Its own public methods and arrow-function members. */
  readonly methods: readonly string[];
}

export interface Census {
  readonly sources: readonly ts.SourceFile[];
  readonly classes: readonly SourceClass[];
  /** Reducers, selectors, effects, stores and the like, which are exported as values. */
  readonly values: readonly SourceSubject[];
}

const DECORATORS =
  /^(\w+\.)?(Component|Directive|Pipe|Injectable|Service|Controller|Resolver|WebSocketGateway|Catch)$/;

const MAKERS =
  /^(\w+\.)?(signalStore|combineReducers|create(Reducer|Feature|Selector|FeatureSelector|Effect|ParamDecorator))$/;

/** Parses the TypeScript sources among some files and lists their subjects. */
export function takeCensus(root: string, files: readonly string[]): Census {
  const sources = files
    .filter((file) => /(?<!\.(d|spec|test|stories))\.[cm]?tsx?$/.test(file))
    .map((file) => parse(file, readText(root, file)));
  return { sources, classes: sources.flatMap(classesOf), values: sources.flatMap(valuesOf) };
}

export function valuesOf(source: ts.SourceFile): SourceSubject[] {
  return source.statements
    .flatMap((statement): readonly (ts.FunctionDeclaration | ts.VariableDeclaration)[] =>
      ts.isVariableStatement(statement)
        ? statement.declarationList.declarations
        : ts.isFunctionDeclaration(statement)
        ? [statement]
        : []
    )
    .filter((node) => hasModifier(node, ts.ModifierFlags.Export) && isValueSubject(node))
    .flatMap(({ name }) =>
      name && ts.isIdentifier(name) ? [{ file: source.fileName, name: name.text }] : []
    );
}

function isValueSubject(node: ts.FunctionDeclaration | ts.VariableDeclaration): boolean {
  if (ts.isFunctionDeclaration(node)) return /reducers?$/i.test(node.name?.text ?? "");
  const made = node.initializer;
  if (made && ts.isCallExpression(made)) return MAKERS.test(made.expression.getText());
  // A factory that calls nothing is configuration.
  return !!made && ts.isNewExpression(made) && made.expression.getText() === "InjectionToken" &&
    /\bfactory\b[^]*\w\(/.test(made.arguments?.[1]?.getText() ?? "");
}

export function classesOf(source: ts.SourceFile): SourceClass[] {
  return source.statements.filter(ts.isClassDeclaration).map((node) => ({
    file: source.fileName,
    name: node.name?.text ?? "default",
    node,
    decorated: (ts.getDecorators(node) ?? []).some(({ expression }) =>
      ts.isCallExpression(expression) && DECORATORS.test(expression.expression.getText())
    ),
    base: node.heritageClauses?.find((clause) => clause.token === ts.SyntaxKind.ExtendsKeyword)
      ?.types[0].expression.getText(),
    methods: [...new Set(node.members.flatMap(publicMethodName))],
  }));
}

/** The classes that are measured: the decorated ones or, where there are none, the exported ones. */
export function subjectsOf({ classes }: Census): SourceClass[] {
  const decorated = classes.filter((each) => each.decorated);
  if (decorated.length > 0) return decorated;
  return classes.filter((each) => hasModifier(each.node, ts.ModifierFlags.Export));
}

/** A class and those that it extends, found by name, the nearest first. */
export function lineageOf(start: SourceClass, classes: readonly SourceClass[]): SourceClass[] {
  const lineage = [start];
  for (const { base } of lineage) {
    const parent = classes.find((each) => each.name === base && !lineage.includes(each));
    if (parent) lineage.push(parent);
  }
  return lineage;
}

function publicMethodName(member: ts.ClassElement): string[] {
  const value = ts.isPropertyDeclaration(member) ? member.initializer : member;
  const runs = value !== undefined &&
    (ts.isMethodDeclaration(value) || ts.isArrowFunction(value) ||
      ts.isFunctionExpression(value)) &&
    value.body !== undefined;
  const hidden = hasModifier(member, ts.ModifierFlags.NonPublicAccessibilityModifier);
  const name = member.name;
  return runs && !hidden && name && (ts.isIdentifier(name) || ts.isStringLiteral(name))
    ? [name.text]
    : [];
}
