import ts from "typescript";
import { readText } from "./files.ts";
import { hasModifier, parse } from "./syntax.ts";

/** A class of the application, as its syntax shows it. The generator has no say in this. */
export interface SourceClass {
  readonly file: string;
  readonly name: string;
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
}

const DECORATORS =
  /^(\w+\.)?(Component|Directive|Pipe|Injectable|Service|Controller|Resolver|WebSocketGateway|Catch)$/;

/** Parses the TypeScript sources among some files and lists their classes. */
export function takeCensus(root: string, files: readonly string[]): Census {
  const sources = files
    .filter((file) => /(?<!\.(d|spec|test|stories))\.[cm]?tsx?$/.test(file))
    .map((file) => parse(file, readText(root, file)));
  return { sources, classes: sources.flatMap(classesOf) };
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
